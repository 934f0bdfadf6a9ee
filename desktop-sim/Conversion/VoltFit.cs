using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>Chooses what a 16-bit sample stands for when the input is in volts, and so has no full scale of its own.</summary>
internal static class VoltFit
{
    // A little under 2^15, for rounding the centre and the samples.
    private const double StepsEachWay = 32760;

    // Below this a WAV at its usual scale would leave more than four bits unused.
    private const double FaintVolts = 1.0 / 16;

    private const int FewSteps = 256;

    /// <summary>The finest scale at which no output can clip. Steps are 1, 2 or 5 × 10^n V, so short decimals pass unchanged.</summary>
    /// <param name="channels">They share the scale.</param>
    /// <param name="overshoot">As in <see cref="ConversionPlan"/>.</param>
    /// <param name="forWav">A WAV has nowhere to keep an offset, so its zero is 0 V; its full scale is 1 V if that suits.</param>
    /// <param name="outputSwingVolts">How far the output goes from the centre, if that has been measured.</param>
    public static VoltScale Choose(IReadOnlyList<ChannelSummary> channels, double overshoot, bool forWav, double outputSwingVolts = 0)
    {
        (double lowest, double highest) = (channels.Min(channel => channel.Min), channels.Max(channel => channel.Max));
        bool ridesOnAnOffset = Math.Max(lowest, -highest) > highest - lowest;
        double centre = ridesOnAnOffset && !forWav ? (lowest / 2) + (highest / 2) : 0;
        double swing = Math.Max(highest - centre, centre - lowest);
        double neededStep = Math.Max(swing / StepsEachWay * Math.Max(1, overshoot), outputSwingVolts / StepsEachWay);
        if (!double.IsNormal(neededStep) || (forWav && swing >= FaintVolts && neededStep <= VoltScale.FullScale.VoltsPerUnit))
        {
            return VoltScale.FullScale with { OffsetVolts = centre };
        }

        double decade = Math.Pow(10, Math.Floor(Math.Log10(neededStep)));
        double step = decade * Array.Find([1, 2, 5, 10, 20], multiple => decade * multiple >= neededStep);
        return new VoltScale(Math.Round(centre / step) * step, step);
    }

    /// <summary>Names each channel that the shared scale leaves with less than 8 bits.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<ChannelSummary> channels, VoltScale scale, bool forWav) =>
        from channel in channels
        let steps = (channel.Max - channel.Min) / scale.VoltsPerUnit
        where steps is > 0 and < FewSteps
        select $"{channel.Name} spans only {steps:G3} of the 16-bit steps of {scale.VoltsPerUnit:G6} V, so it loses detail. "
            + $"It gets a scale of its own with --channel{(forWav ? " and a .csv output" : "")}.";
}
