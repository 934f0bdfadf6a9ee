using NanoUpsampler.Scope;

namespace NanoUpsampler.Plots;

/// <summary>
/// The measured output over the expected one, with the residual; or, where nothing could be fitted, the capture as it is.
/// </summary>
internal sealed class CheckPlot(string[] names, double[][] channels, double pointsPerSecond, bool isVolts)
{
    private const string TimeLabel = "Time from the start of the capture (ms)";
    private const double CloseUpInputs = 20;
    private const int MostChannels = 4;

    private string Unit => isVolts ? "Volts" : "Share of full scale";

    public string Draw(string fileName, Verdict verdict)
    {
        var figure = new Figure($"{fileName}: {verdict.Word}");
        if (verdict is not { Overlay: Overlay overlay, Channels: var (adc, dac) })
        {
            Chart capture = figure.Add(new Chart("The capture: there is no expected output to show", TimeLabel, Unit));
            foreach (int channel in Enumerable.Range(0, Math.Min(names.Length, MostChannels)))
            {
                capture.Line(Measured(channel, names[channel]));
            }

            return figure.ToSvg();
        }

        double[] times = [.. overlay.Seconds.Select(seconds => 1e3 * seconds)];
        var whole = (From: times[0], To: times[^1]);
        double span = Math.Min(1e3 * CloseUpInputs * overlay.InputSeconds, whole.To - whole.From);
        double focus = 1e3 * verdict.Fault?.AtSeconds ?? ((whole.From + whole.To) / 2);
        double from = Math.Max(whole.From, Math.Min(focus - (span / 3), whole.To - span));
        Trace expected = Trace.Of($"Expected from {overlay.Kernel}", times, overlay.Expected) with
        {
            Colour = Palette.Vermilion,
            Weight = 0.7,
        };
        Trace output = Measured(dac, $"DAC pin ({names[dac]})") with { Colour = Palette.Sky, Weight = 1.6 };
        Trace input = Measured(adc, $"ADC pin ({names[adc]})") with { Colour = Palette.Grey, Weight = 0.6 };
        Chart[] charts =
        [
            new Chart("Close up", TimeLabel, Unit) { XRange = (from, from + span), Height = 320 }.Line(input).Line(output).Steps(expected),
            new Chart("The fitted stretch", TimeLabel, Unit) { XRange = whole }.Line(output).Steps(expected),
            new Chart($"Residual: {overlay.RmsCodes:0.00} codes rms", TimeLabel, "DAC codes") { XRange = whole, Height = 220 }
                .Steps(Trace.Of(null, times, overlay.ResidualCodes) with { Colour = Palette.Blue, Weight = 0.7 }),
        ];
        foreach (Chart chart in charts)
        {
            figure.Add(chart);
            if (verdict.Fault is Fault fault)
            {
                chart.Shade(1e3 * fault.AtSeconds, 1e3 * (fault.AtSeconds + fault.Seconds), chart == charts[0] ? fault.Word : null);
            }
        }

        return figure.ToSvg();
    }

    private Trace Measured(int channel, string name) => Trace.Sampled(name, channels[channel], 0, 1e3 / pointsPerSecond);
}
