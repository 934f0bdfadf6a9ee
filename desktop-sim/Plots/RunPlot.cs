using NanoUpsampler.Analysis;

namespace NanoUpsampler.Plots;

/// <summary>A run in three charts: the whole input, the DAC's steps up close, and the spectrum with its images.</summary>
internal sealed class RunPlot(int factor, Scaling scaling, double rateHz)
{
    private const int CloseUpOutputs = 120;
    private const int FewestCloseUpInputs = 8;
    private const int MostImagesMarked = 8;
    private const int FewestCodesShown = 4;

    public string Draw(string title, Excerpt excerpt)
    {
        Excerpt.Block block = excerpt.Loudest;
        int count = Math.Min(Math.Max(CloseUpOutputs / factor, FewestCloseUpInputs), block.Inputs.Count);
        int first = BusiestStart(block.Inputs, count);
        var (unit, perInput) = TimeAxis.Unit(excerpt.InputCount / rateHz, rateHz);

        var figure = new Figure(title);
        var outline = excerpt.Outline;
        var range = CodeRange(outline.Select(point => (double)point.Code));
        figure.Add(new Chart("Input, with the close-up shaded", $"time ({unit})", "ADC code") { Height = 200, YRange = range })
            .Line(new Trace(null, outline.Count, index => (outline[index].Input * perInput, outline[index].Code)) { Weight = 0.6 })
            .Shade((block.FirstInput + first) * perInput, (block.FirstInput + first + count) * perInput);
        figure.Add(CloseUp(block, first, count));
        figure.Add(Images(block));
        return figure.ToSvg();
    }

    private Chart CloseUp(Excerpt.Block block, int first, int count)
    {
        var (unit, perInput) = TimeAxis.Unit(count / rateHz, rateHz);
        double[] inputs = [.. block.Inputs.GetRange(first, count).Select(code => double.ScaleB(code, scaling.OutBits - scaling.InBits))];
        List<double> outputs = block.Outputs.GetRange(first * factor, count * factor);
        List<double> exact = block.Exact.GetRange(first * factor, count * factor);
        string timeLabel = $"time from input {block.FirstInput + first} ({unit})";
        return new Chart("Close-up, with the kernel's delay taken out", timeLabel, "DAC code") { YRange = CodeRange(outputs) }
            .Line(Trace.Sampled("exact formula", exact, 0, perInput / factor) with { Colour = Palette.Grey, Weight = 0.6 })
            .Steps(Trace.Sampled("DAC output", outputs, 0, perInput / factor) with { Colour = Palette.Vermilion })
            .Markers(Trace.Sampled("ADC samples", inputs, 0, perInput) with { Colour = Palette.Blue });
    }

    // Zeros between the inputs leave every image at full strength, which shows what the kernel took away.
    private Chart Images(Excerpt.Block block)
    {
        double mean = block.Inputs.Average();
        var levels = block.Inputs.Select(code => double.ScaleB(factor * (code - mean), 1 - scaling.InBits));
        double[] stuffed = [.. levels.SelectMany(level => Enumerable.Repeat(0.0, factor - 1).Prepend(level))];
        var before = Spectrum.Of(stuffed, rateHz * factor);
        var after = Spectrum.Of([.. block.Outputs.Select(code => double.ScaleB(code, 1 - scaling.OutBits))], rateHz * factor);

        double topDb = Math.Max(10 * Math.Ceiling(before.Decibels.Concat(after.Decibels).Max() / 10), -100) + 10;
        var chart = new Chart("Spectrum: all that lies above half the input rate (shaded) is images", "frequency (Hz)", "dB of full scale")
        {
            Height = 320,
            XRange = (0, rateHz * factor / 2),
            YRange = (topDb - (scaling.OutBits == 8 ? 90 : 130), topDb),
        };
        var unfiltered = Trace.Sampled("input, and its images with no kernel", before.Decibels, 0, before.BinHz);
        chart.Shade(rateHz / 2, rateHz * factor / 2)
            .Line(unfiltered with { Colour = Palette.Sky, Weight = 0.7 })
            .Line(Trace.Sampled("DAC output", after.Decibels, 0, after.BinHz) with { Colour = Palette.Vermilion, Weight = 0.7 });
        for (int image = 1; 2 * image < factor && image <= MostImagesMarked; image++)
        {
            chart.MarkX(image * rateHz, image == 1 ? "input rate" : null);
        }

        return chart;
    }

    // Where the inputs move most. A later block must be clearly busier, so that a steady tone is shown from its start.
    private static int BusiestStart(List<double> inputs, int count)
    {
        var (best, bestSwing) = (0, 0.0);
        for (int start = 0; start + count <= inputs.Count; start += Math.Max(count / 4, 1))
        {
            List<double> window = inputs.GetRange(start, count);
            double swing = window.Zip(window.Skip(1), (earlier, later) => Math.Abs(later - earlier)).Sum();
            (best, bestSwing) = swing > 1.2 * bestSwing ? (start, swing) : (best, bestSwing);
        }

        return best;
    }

    // A nearly flat trace gets some codes of room, or its rounding would fill the chart and look like a fault.
    private static (double From, double To)? CodeRange(IEnumerable<double> codes) =>
        codes.Max() - codes.Min() < FewestCodesShown ? (codes.Average() - FewestCodesShown, codes.Average() + FewestCodesShown) : null;
}
