using NanoUpsampler.Scope.Measuring;

namespace NanoUpsampler.Plots;

/// <summary>A tone's spectrum, a step's shape or a frequency response, with the theory over it if there is one.</summary>
internal sealed class MeasurePlot(Theory? theory)
{
    private const string FrequencyLabel = "Frequency (Hz)";
    private const int SpursShown = 4;
    private const int TheoryPoints = 200;
    private const double SpectrumDepthDb = 90;
    private const double FewestDbShown = 2;

    public string Draw(string fileName, Measurement measurement)
    {
        var figure = new Figure($"{fileName}: {measurement.Kind}");
        Chart[] charts = measurement switch
        {
            ToneMeasurement tone => [Spectrum(tone)],
            StepMeasurement step => Edge(step),
            _ => [Gain((WidebandMeasurement)measurement), Phase((WidebandMeasurement)measurement)],
        };
        Array.ForEach(charts, chart => figure.Add(chart));
        return figure.ToSvg();
    }

    private static Chart Phase(WidebandMeasurement measured)
    {
        ResponsePoint[] points = measured.Response;
        return new Chart($"Phase: a delay of {1e3 * measured.DelaySeconds:G4} ms", FrequencyLabel, "Degrees")
        {
            XRange = Band(points),
            YRange = (-190, 190),
        }.Markers(new(null, points.Length, index => (points[index].FrequencyHz, points[index].PhaseDegrees)) { Colour = Palette.Blue });
    }

    private static (double From, double To) Band(ResponsePoint[] points) => (0, 1.05 * points[^1].FrequencyHz);

    private static Trace Lines(string? name, Spur[] spurs) =>
        new(name, spurs.Length, index => (spurs[index].FrequencyHz, spurs[index].LevelDb));

    private Chart Gain(WidebandMeasurement measured)
    {
        ResponsePoint[] points = measured.Response;
        double[] frequencies = [.. Enumerable.Range(0, TheoryPoints + 1).Select(index => Band(points).To * index / TheoryPoints)];
        double[] levels = [.. points.Select(point => point.GainDb), .. theory is null ? [] : points.Select(TheoryDb)];
        double margin = Math.Max(0.08 * (levels.Max() - levels.Min()), FewestDbShown / 2);
        var chart = new Chart("Gain from the ADC pin to the DAC pin", FrequencyLabel, "dB")
        {
            XRange = Band(points),
            YRange = (levels.Min() - margin, levels.Max() + margin),
            Height = 360,
        };
        chart.Markers(new("Measured", points.Length, index => (points[index].FrequencyHz, points[index].GainDb)) { Colour = Palette.Blue });
        return theory is null ? chart : chart.Line(AsTheory(Trace.Of(null, frequencies, Array.ConvertAll(frequencies, theory.GainDb))));

        double TheoryDb(ResponsePoint point) => theory!.GainDb(point.FrequencyHz);
    }

    private Chart Spectrum(ToneMeasurement measured)
    {
        var (tone, _, spurs, output) = measured;
        double wantedHz = 1.15 * spurs.Take(SpursShown).Select(spur => spur.FrequencyHz).Append(5 * tone.FrequencyHz).Max();
        double highestHz = Math.Min(wantedHz, output.BinHz * (output.Decibels.Length - 1));
        double topDb = output.Decibels.Max() + 5;
        string title = $"The DAC pin's spectrum: {tone.FrequencyHz:0.##} Hz, with a gain of {tone.GainDb:0.00} dB";
        var chart = new Chart(title, FrequencyLabel, "dB from the tone")
        {
            XRange = (0, highestHz),
            YRange = (topDb - SpectrumDepthDb, topDb),
            Height = 420,
        };
        chart.Line(Trace.Sampled("Measured", output.Decibels, 0, output.BinHz) with { Colour = Palette.Sky, Weight = 0.7 })
            .Markers(Lines("Spurs", [.. spurs.OrderBy(spur => spur.FrequencyHz)]) with { Colour = Palette.Blue, Weight = 1.5 });
        return theory is null ? chart : chart.Markers(AsTheory(Lines(null, [.. theory.Images(tone.FrequencyHz, highestHz)])));
    }

    // One edge, close up and then until the next.
    private Chart[] Edge(StepMeasurement measured)
    {
        EdgeResponse edge = measured.Typical;
        double msPerPoint = 1e3 / measured.PointsPerSecond;
        var (first, last) = (-edge.EdgePoint * msPerPoint, (edge.Output.Length - edge.EdgePoint) * msPerPoint);
        double delay = edge.DelayPoints * msPerPoint;
        double span = Math.Min(3 * Math.Max(edge.DelayPoints + (2 * edge.RisePoints), 10) * msPerPoint, last);
        Chart closeUp = Traces("Close up", (Math.Max(-span / 8, first), span));
        if (theory?.Step() is var (expected, firstSeconds, outputSeconds))
        {
            closeUp.Steps(AsTheory(Percent(null, expected, delay + (1e3 * firstSeconds), 1e3 * outputSeconds)) with { Weight = 0.6 });
        }

        return [closeUp, Traces("The whole step", (Math.Max(-last / 20, first), last))];

        Chart Traces(string title, (double, double) range)
        {
            Chart chart = new Chart(title, "Time from the input's edge (ms)", "% of the step") { XRange = range, Height = 320 }
                .Line(Percent("ADC pin", edge.Input, first, msPerPoint) with { Colour = Palette.Grey, Weight = 0.6 })
                .Line(Percent("DAC pin", edge.Output, first, msPerPoint) with { Colour = Palette.Sky, Weight = 1.3 })
                .MarkX(delay);
            return edge.SettlingPoints is double settling ? chart.MarkX(settling * msPerPoint, "settled") : chart;
        }

        static Trace Percent(string? name, double[] shares, double start, double step) =>
            Trace.Sampled(name, Array.ConvertAll(shares, share => 100 * share), start, step);
    }

    private Trace AsTheory(Trace trace) => trace with { Name = $"Theory: {theory!.Name}", Colour = Palette.Vermilion, Weight = 0.8 };
}
