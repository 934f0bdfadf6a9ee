using NanoUpsampler.Analysis;

namespace NanoUpsampler.Plots;

/// <summary>One frame of a running board. The axes depend on the settings alone, so they stand still as a scope's do.</summary>
/// <param name="inputs">ADC codes.</param>
/// <param name="kernels">The board's own and any other, each with its codes for those inputs, and its delay still in.</param>
/// <param name="scaling">The codes' widths.</param>
/// <param name="rateHz">Of the inputs.</param>
internal sealed class LivePlot(int[] inputs, IReadOnlyList<(KernelTable Table, int[] Outputs)> kernels, Scaling scaling, double rateHz)
{
    // Of the DAC's range, so that a clipped step is not hidden by the frame.
    private const double Headroom = 0.03;

    // Above the foot of the spectrum, and so clear of the noise of the codes' rounding.
    private const double LeastPeakDb = 25;
    private const int MostPeaks = 16;

    public required int Width { get; init; }

    public required int Height { get; init; }

    private int Factor => kernels[0].Table.Factor;

    /// <param name="firstInput">The input at time 0. It may lie between two.</param>
    /// <param name="spanInputs">The length of the time axis.</param>
    public string Traces(double firstInput, int spanInputs)
    {
        var (unit, perInput) = TimeAxis.Unit(spanInputs / rateHz, rateHz);
        double fullScale = 1 << scaling.OutBits;
        var chart = new Chart("", $"time ({unit})", "DAC code")
        {
            Height = Height,
            XRange = (0, spanInputs * perInput),
            YRange = (-Headroom * fullScale, (1 + Headroom) * fullScale),
        };
        foreach (var (index, (table, outputs)) in kernels.Index())
        {
            double firstOutput = (firstInput * Factor) + table.DelayOutputs();
            Trace steps = Part(outputs, firstOutput, spanInputs * Factor, perInput / Factor, shift: 0);
            chart.Steps(Styled(index, steps) with { Name = index == 0 ? $"{table.Name} (board)" : table.Name });
        }

        Trace samples = Part(inputs, firstInput, spanInputs, perInput, shift: scaling.OutBits - scaling.InBits);
        chart.Markers(samples with { Name = "ADC samples", Colour = Palette.Ink, Weight = 1.2 });
        return Draw("The ADC's samples and the DAC's steps", chart);
    }

    public string Spectra()
    {
        double floorDb = scaling.OutBits == 8 ? -80 : -120;
        var chart = new Chart("", "frequency (Hz)", "dB of full scale")
        {
            Height = Height,
            XRange = (0, rateHz * Factor / 2),
            YRange = (floorDb, 5),
        };
        chart.Shade(rateHz / 2, rateHz * Factor / 2);
        foreach (var (index, (_, outputs)) in kernels.Index())
        {
            Spectrum spectrum = SpectrumByPixel(outputs);
            chart.Line(Styled(index, Trace.Sampled(null, spectrum.Decibels, 0, spectrum.BinHz)));
            chart.Markers(Styled(index, Peaks(spectrum, floorDb + LeastPeakDb)));
        }

        return Draw("The spectrum of the DAC's codes, with the images shaded", chart);
    }

    private Spectrum SpectrumByPixel(int[] outputs) =>
        Spectrum.Of(Array.ConvertAll(outputs, code => double.ScaleB(code, 1 - scaling.OutBits)), rateHz * Factor).NarrowedTo(Width);

    // The codes that a span shows, and one beyond each end.
    private static Trace Part(int[] codes, double first, int span, double step, int shift)
    {
        int start = Math.Min((int)first, codes.Length);
        int end = Math.Min(start + span + 2, codes.Length);
        return Trace.Sampled(null, Array.ConvertAll(codes[start..end], code => double.ScaleB(code, shift)), (start - first) * step, step);
    }

    // Two kernels' images lie at the same frequencies, where only a dot shows how high the lower one goes.
    private static Trace Peaks(Spectrum spectrum, double leastDb)
    {
        double[] levels = spectrum.Decibels;
        var innerBins = Enumerable.Range(1, levels.Length - 2);
        int[] peaks = [.. innerBins.Where(IsPeak).OrderBy(bin => -levels[bin]).Take(MostPeaks).Order()];
        return new(null, peaks.Length, index => (peaks[index] * spectrum.BinHz, levels[peaks[index]]));

        bool IsPeak(int bin) => levels[bin] > leastDb && levels[bin] > levels[bin - 1] && levels[bin] >= levels[bin + 1];
    }

    // The board's line is the wider, so that it still shows where the other lies on it.
    private static Trace Styled(int kernel, Trace trace) =>
        kernel == 0 ? trace with { Colour = Palette.Vermilion, Weight = 1.6 } : trace with { Colour = Palette.Blue, Weight = 0.9 };

    private string Draw(string title, Chart chart)
    {
        var figure = new Figure(title) { Width = Width, ShowsTitle = false };
        figure.Add(chart);
        return figure.ToSvg();
    }
}
