using NanoUpsampler.Analysis;

namespace NanoUpsampler.Plots;

/// <summary>Figures of what kernels make of one signal.</summary>
/// <param name="reference">The signal.</param>
/// <param name="rateHz">The input rate; without one, time is counted in inputs.</param>
internal sealed class SignalPlots(ReferenceSignal reference, double? rateHz)
{
    private const int UsualInputsShown = 16;
    private const int MostOutputsShown = 400;
    private const int SpectrumPoints = 300;
    private const double SpectrumDepthDb = 120;

    public Figure Waveforms(string title, Score[] kernels)
    {
        int factor = reference.Factor;
        int inputsShown = reference.SineFrequency is double frequency ? (int)Math.Clamp(2 / frequency, 8, 40) : UsualInputsShown;
        int count = Math.Min(Math.Min(inputsShown, MostOutputsShown / factor) * factor, reference.Count - 1) + 1;
        int peak = reference.Wanted().ToArray().Index().MaxBy(sample => Math.Round(Math.Abs(sample.Item), 9)).Index;
        int start = Math.Clamp(peak - (count / 2), 0, reference.Count - count);
        double step = (1000 / rateHz ?? 1) / factor;
        string timeLabel = rateHz is null ? "Time (inputs)" : "Time (ms)";

        double[] original = reference.Wanted().Slice(start, count).ToArray();
        int firstKept = (factor - ((reference.First + start) % factor)) % factor;
        double[] kept = [.. original.Where((_, index) => index % factor == firstKept)];
        var inputs = Trace.Sampled("inputs", kept, firstKept * step, factor * step);
        var figure = new Figure(title) { Columns = 2, ShowsTitle = false };
        foreach (Score kernel in kernels)
        {
            double[] output = reference.Interpolate(kernel.Table)[start..(start + count)];
            double[] truth = reference.Wanted(kernel.HasHalfDelay).Slice(start, count).ToArray();
            double[] error = [.. output.Zip(truth, (made, wanted) => made - wanted)];
            double offset = kernel.HasHalfDelay ? step / 2 : 0;
            figure.Add(new Chart(kernel.Name, timeLabel, "Value less bias") { Height = 230 })
                .Line(Trace.Sampled("original", original, 0, step) with { Colour = Palette.Orange, Weight = 2 })
                .Line(Trace.Sampled("output", output, offset, step) with { Colour = Palette.Blue })
                .Markers(inputs with { Colour = Palette.Ink });

            // Small errors get a unit of their own, or their tick labels would not fit.
            double largest = error.Max(Math.Abs);
            int exponent = largest is 0 or (>= 0.01 and < 1000) ? 0 : (int)Math.Floor(Math.Log10(largest));
            double[] scaled = Array.ConvertAll(error, value => value / Math.Pow(10, exponent));
            figure.Add(new Chart($"{kernel.Name}: error", timeLabel, exponent == 0 ? "Error" : $"Error (× 1e{exponent})") { Height = 230 })
                .Line(Trace.Sampled(null, scaled, offset, step) with { Colour = Palette.Vermilion });
        }

        return figure;
    }

    public Figure Spectra(string title, Score[] kernels)
    {
        double inputHz = rateHz ?? 1;
        Trace[] traces = reference.SineFrequency is double frequency and < 0.5
            ? [.. kernels.Select(kernel => Lines(kernel, frequency, inputHz))]
            : [.. kernels.Select(kernel => Continuum(kernel, inputHz))];
        double top = 10 * Math.Ceiling((traces.Max(trace => Enumerable.Range(0, trace.Count).Max(index => trace.At(index).Y)) + 5) / 10);
        var figure = new Figure(title) { Columns = 2, ShowsTitle = false };
        foreach (var (kernel, trace) in kernels.Zip(traces))
        {
            string label = rateHz is null ? "Frequency (cycles per input sample)" : "Frequency (Hz)";
            var band = (0, inputHz * reference.Factor / 2);
            var levels = (top - SpectrumDepthDb, top);
            Chart chart = figure.Add(new Chart(kernel.Name, label, "Level (dB)") { XRange = band, YRange = levels, Height = 230 });
            _ = reference.SineFrequency < 0.5 ? chart.Stems(trace, Spectrum.FloorDb) : chart.Line(trace);
            chart.MarkX(inputHz / 2);
        }

        return figure;
    }

    // A tone comes out as itself, and as an image on each side of each multiple of the input rate.
    private Trace Lines(Score kernel, double frequency, double inputHz)
    {
        var response = new FrequencyResponse(kernel.Table);
        double Folded(int multiple) => Math.Min(multiple + frequency, reference.Factor - multiple - frequency);
        double[] lines = [.. Enumerable.Range(0, reference.Factor).Select(Folded).Order()];
        return Trace.Of(null, Array.ConvertAll(lines, line => line * inputHz), Array.ConvertAll(lines, response.GainDb));
    }

    private Trace Continuum(Score kernel, double inputHz)
    {
        var spectrum = Spectrum.Of(reference.Interpolate(kernel.Table), inputHz * reference.Factor);
        Spectrum shown = spectrum.NarrowedTo(SpectrumPoints);
        return Trace.Sampled(null, shown.Decibels, (shown.BinHz - spectrum.BinHz) / 2, shown.BinHz);
    }
}
