using NanoUpsampler.Analysis;
using NanoUpsampler.Scope.Measuring;

namespace NanoUpsampler.Cli.Measure;

/// <summary>A measurement as text, JSON or CSV.</summary>
/// <param name="Measured">What was found.</param>
/// <param name="Figures">Its lines of text.</param>
/// <param name="Json">Its own keys.</param>
/// <param name="Headings">Those of its points.</param>
/// <param name="Points">One row for each.</param>
/// <param name="RowsShown">How many of them the text has.</param>
internal sealed record MeasureReport(
    Measurement Measured,
    (string Label, string Value)[] Figures,
    Dictionary<string, object?> Json,
    string[] Headings,
    IEnumerable<double[]> Points,
    int RowsShown)
{
    private const int SpursShown = 10;

    public static MeasureReport Of(Measurement measured, Theory? theory) => measured switch
    {
        ToneMeasurement tone => Of(tone, theory),
        StepMeasurement step => Of(step),
        _ => Of((WidebandMeasurement)measured, theory),
    };

    public string Csv() => string.Concat(
        Points.Select(row => row.Select(value => $"{value:G9}")).Prepend(Headings).Select(cells => string.Join(',', cells) + "\n"));

    public void WriteJson(Terminal terminal, string adcChannel, string dacChannel) => terminal.WriteJson(
        new Dictionary<string, object?> { ["kind"] = Measured.Kind, ["adcChannel"] = adcChannel, ["dacChannel"] = dacChannel }
            .Concat(Json).Append(new("notes", Measured.Notes)).ToDictionary());

    public void WriteText(TextWriter text, string adcChannel, string dacChannel)
    {
        text.WriteLine($"{Measured.Kind}: from the ADC pin on {adcChannel} to the DAC pin on {dacChannel}");
        foreach (var (label, value) in Figures.Concat(Measured.Notes.Select(note => ("Note", note))))
        {
            text.WriteLine($"  {label,-10} {value}");
        }

        if (RowsShown > 0)
        {
            text.WriteLine();
            TextTable.Write(text, Headings, Points.Take(RowsShown).Select(row => row.Select(value => $"{value:0.00;-0.00;0.00}")));
        }
    }

    private static MeasureReport Of(ToneMeasurement measured, Theory? theory)
    {
        var (tone, sinadDb, spurs, _) = measured;
        string expected = theory is null ? "" : $", where {theory.Name} gives {theory.GainDb(tone.FrequencyHz):0.00}";
        return new(
            measured,
            [
                ("Frequency", $"{tone.FrequencyHz:0.###} Hz"),
                ("Gain", $"{tone.GainDb:0.00} dB{expected}"),
                ("Phase", $"{tone.PhaseDegrees:0.0} degrees"),
                ("SINAD", $"{sinadDb:0.0} dB of signal to noise and distortion, with the scope's own noise"),
                ("Spurs", $"{spurs.Length} stand out of the noise. Here are the tone and the strongest of them."),
            ],
            new()
            {
                ["frequencyHz"] = tone.FrequencyHz,
                ["gainDb"] = tone.GainDb,
                ["phaseDegrees"] = tone.PhaseDegrees,
                ["sinadDb"] = sinadDb,
                ["spurs"] = spurs,
            },
            ["Frequency (Hz)", "Level (dB)"],
            spurs.Prepend(new(tone.FrequencyHz, 0)).Select(line => new[] { line.FrequencyHz, line.LevelDb }),
            1 + SpursShown);
    }

    private static MeasureReport Of(StepMeasurement step)
    {
        var (delayMs, riseMs, settlingMs) = (1e3 * step.DelaySeconds, 1e3 * step.RiseSeconds, 1e3 * step.SettlingSeconds);
        EdgeResponse edge = step.Typical;
        return new(
            step,
            [
                ("Edges", step.Edges.Length == 1 ? "1" : $"{step.Edges.Length}, of which these are the means"),
                ("Delay", $"{delayMs:G4} ms, from half way to half way"),
                ("Rise", $"{riseMs:G4} ms, from 10% to 90%"),
                ("Overshoot", $"{step.OvershootPercent:0.0}%"),
                ("Settling", settlingMs is null ? "unknown" : $"{settlingMs:G5} ms, to within {100 * StepResponse.SettledShare:0}%"),
            ],
            new()
            {
                ["delayMs"] = delayMs,
                ["riseMs"] = riseMs,
                ["overshootPercent"] = step.OvershootPercent,
                ["settlingMs"] = settlingMs,
                ["edges"] = step.Edges.Length,
            },
            ["Time (ms)", "ADC pin (%)", "DAC pin (%)"],
            edge.Output.Select((share, point) =>
                new[] { 1e3 * (point - edge.EdgePoint) / step.PointsPerSecond, 100 * edge.Input[point], 100 * share }),
            RowsShown: 0);
    }

    private static MeasureReport Of(WidebandMeasurement measured, Theory? theory)
    {
        ResponsePoint[] response = measured.Response;
        string[] theoryHeading = theory is null ? [] : ["Theory (dB)"];
        double[] TheoryDb(ResponsePoint point) => theory is null ? [] : [theory.GainDb(point.FrequencyHz)];
        return new(
            measured,
            [
                ("Delay", $"{1e3 * measured.DelaySeconds:G4} ms"),
                ("Response", $"at {response.Length} frequencies, from {response[0].FrequencyHz:0.#} to {response[^1].FrequencyHz:0.#} Hz"),
                .. theory is null ? [] : new[] { ("Theory", theory.Name) },
            ],
            new()
            {
                ["delayMs"] = 1e3 * measured.DelaySeconds,
                ["response"] = response.Select(point => new { point.FrequencyHz, point.GainDb, point.PhaseDegrees }),
            },
            ["Frequency (Hz)", "Gain (dB)", "Phase (degrees)", .. theoryHeading],
            response.Select(double[] (point) => [point.FrequencyHz, point.GainDb, point.PhaseDegrees, .. TheoryDb(point)]),
            response.Length);
    }
}
