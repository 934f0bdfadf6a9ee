namespace NanoUpsampler.Files;

/// <summary>What is known of a file once it is open, and before any of it is read.</summary>
/// <param name="ChannelNames">One name for each channel, in the file's order.</param>
/// <param name="Frames">At least 1.</param>
/// <param name="RateHz">Null if the file has no times, or uneven ones.</param>
/// <param name="IsVolts">False where values are fractions of full scale.</param>
/// <param name="Interpretation">How the file was understood.</param>
/// <param name="Warnings">What was wrong with it.</param>
internal sealed record Contents(
    IReadOnlyList<string> ChannelNames, long Frames, double? RateHz, bool IsVolts,
    Interpretation Interpretation, IReadOnlyList<string> Warnings)
{
    /// <summary>From the first frame to the last, where times are uneven.</summary>
    public double? UnevenSeconds { get; init; }

    /// <summary>The first frame's time, where the file has a column of times that are not times of day.</summary>
    public double? StartSeconds { get; init; }
}
