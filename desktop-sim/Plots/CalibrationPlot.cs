namespace NanoUpsampler.Plots;

/// <summary>The ADC's curve against the DAC, and its error before and after the correction.</summary>
internal static class CalibrationPlot
{
    private const string DacLabel = "DAC code";
    private const int AdcCodesPerDacCode = 16;

    // Two steps of the DAC. Where the ADC is saturated, the error runs off the chart.
    private const int ErrorShownAfter = 2 * AdcCodesPerDacCode;

    /// <param name="levels">The mean ADC code at each DAC code.</param>
    /// <param name="correction">Null if the calibration failed: the curve alone is drawn.</param>
    public static string Draw(double[] levels, AdcCorrection? correction)
    {
        var figure = new Figure(correction is null ? "The calibration failed" : "The ADC, measured against the DAC");
        double[] ideal = [.. levels.Select((_, dacCode) => (double)AdcCodesPerDacCode * dacCode)];
        Chart curve = figure.Add(new Chart("What the ADC reads", DacLabel, "ADC code") { Height = 340 })
            .Line(Trace.Sampled("ideal", ideal) with { Colour = Palette.Grey, Weight = 0.6 })
            .Line(Before(levels));
        if (correction is not null)
        {
            double[] corrected = [.. levels.Select(level => (double)correction.Apply((int)Math.Round(level)))];
            curve.Line(After(corrected));
            figure.Add(new Chart("Error, from the ideal", DacLabel, "ADC codes")).Line(Before(Error(levels))).Line(After(Error(corrected)));
            figure.Add(new Chart("Error after, enlarged", DacLabel, "ADC codes") { YRange = (-ErrorShownAfter, ErrorShownAfter) })
                .Line(After(Error(corrected)) with { Name = null });
        }

        return figure.ToSvg();

        double[] Error(double[] codes) => [.. codes.Zip(ideal, (code, wanted) => code - wanted)];
    }

    private static Trace Before(double[] values) => Trace.Sampled("before", values) with { Colour = Palette.Vermilion };

    private static Trace After(double[] values) => Trace.Sampled("after", values) with { Colour = Palette.Blue };
}
