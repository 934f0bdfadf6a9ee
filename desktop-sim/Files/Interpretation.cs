namespace NanoUpsampler.Files;

/// <summary>How a file was understood, in words for the user.</summary>
public sealed class Interpretation
{
    internal Interpretation(string format, string time, string units, string rate)
    {
        Format = format;
        Time = time;
        Units = units;
        Rate = rate;
    }

    /// <summary>The container and encoding, or the text's encoding and separators.</summary>
    public string Format { get; }

    /// <summary>What was taken for time.</summary>
    public string Time { get; }

    /// <summary>What the values were taken to be in.</summary>
    public string Units { get; }

    /// <summary>Where the rate came from, or why there is none.</summary>
    public string Rate { get; internal set; }

    /// <summary>The lines, columns and chunks that were not read as signal.</summary>
    public IReadOnlyList<string> Skipped { get; internal init; } = [];
}
