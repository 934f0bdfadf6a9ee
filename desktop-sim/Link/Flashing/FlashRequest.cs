namespace NanoUpsampler.Link.Flashing;

/// <summary>What to put on which board, and with which programs.</summary>
/// <param name="Port">The board's own USB port.</param>
/// <param name="ImagePath">Made by <see cref="Build"/>, if there is one.</param>
internal sealed record FlashRequest(string Port, string ImagePath)
{
    public ImageBuild? Build { get; init; }

    /// <summary>The build of the runtime; null for the one that suits the chip.</summary>
    public string? Target { get; init; }

    /// <summary>Null for the newest that fits the image.</summary>
    public string? RuntimeVersion { get; init; }

    /// <summary>The longest silence from any step; null for each step's own.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Null for the pinned version, which is installed in <see cref="ToolFolder"/> when it is first needed.</summary>
    public string? NanoffProgram { get; init; }

    /// <summary>A folder of runtime packages to choose from; null for nanoFramework's server and nanoff's cache.</summary>
    public string? RuntimeFolder { get; init; }

    public string DotnetProgram { get; init; } = "dotnet";

    public string ToolFolder { get; init; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "NanoUpsampler",
        $"nanoff-{Nanoff.Version}");
}
