namespace NanoUpsampler.Files;

/// <summary>Sizes past which a file is refused, so that no file can take unbounded memory.</summary>
internal static class Limits
{
    public const int Channels = 256;
    public const int Columns = 1024;
    public const int LineCharacters = 65_536;
    public const int HeaderLines = 2_000;
    public const int NameCharacters = 200;
    public const int StackedVariables = 10_000;
    public const int StackedNumbers = 5_000_000;
    public const long PipeBytes = 2L << 30;

    /// <summary>A trillion frames: eight months at 48 kHz.</summary>
    public const long Frames = 1_000_000_000_000;
}
