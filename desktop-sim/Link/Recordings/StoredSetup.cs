namespace NanoUpsampler.Link.Recordings;

// A board's setup, as both kinds of recording hold it.
internal sealed record StoredSettings(string Kernel, int Factor, int RateHz, string Bias, string Gain, string Output, int? Median = null)
{
    public static StoredSettings Of(Settings settings) =>
        new(settings.Kernel, settings.Factor, settings.RateHz, settings.BiasText, settings.GainText, settings.OutputText)
        {
            // The codes are those after the median, so a release that knows of none still replays them rightly.
            Median = settings.Median == 1 ? null : settings.Median,
        };

    public Settings Parse() => Settings.ParseWithMedian($"{Kernel},{Factor},{Output},{Bias},{Gain},{RateHz};{Median ?? 1}");
}

internal sealed record StoredTable(int DelayHalves, int[] Impulse)
{
    public static StoredTable? Of(KernelTable? table) => table is null ? null : new(table.DelayHalves, RemoteBoard.Weights(table));

    public KernelTable Build(int factor) => new(Settings.UserKernel, factor, Impulse, DelayHalves);
}

internal sealed record StoredCalibration(int[] Knots)
{
    public static StoredCalibration? Of(AdcCorrection? correction) => correction is null ? null : new(correction.Knots());

    public AdcCorrection Build() => new(Knots);
}
