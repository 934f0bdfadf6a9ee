namespace NanoUpsampler.Files;

/// <summary>Settles what a file leaves open, and follows the first pass over a long one.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// The file's own rate. A file with uneven times is interpolated to it; any other keeps its
    /// samples and takes this rate in place of what it states.
    /// </summary>
    public double? FileRateHz { get; init; }

    /// <summary>The column of a text file that holds time, from 1; 0 if none does; null to find it.</summary>
    public int? TimeColumn { get; init; }

    /// <summary>Whether a text file's decimal mark is a comma; null to find out.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Told the part of the first pass that is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Stops the first pass.</summary>
    public CancellationToken Cancellation { get; init; }
}
