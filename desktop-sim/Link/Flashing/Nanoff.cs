using System.Text.RegularExpressions;

namespace NanoUpsampler.Link.Flashing;

/// <summary>The command lines of nanoff, nanoFramework's flasher, and what its failures mean.</summary>
/// <param name="program">The nanoff to run.</param>
/// <param name="port">The board's own USB port.</param>
internal sealed partial class Nanoff(string program, string port)
{
    /// <summary>Version 3 has another syntax.</summary>
    public const string Version = "2.5.162";

    /// <summary>
    /// The most blank flash to write at once. It packs into a single block, and nanoff gives up 3 s after its last block,
    /// by when a slow flash chip has erased and written little more than twice this.
    /// </summary>
    public const int MostBlankBytes = 128 * 1024;

    // nanoff's own 1,500,000 baud is more than a CP2102 is rated for. It calls a PICO picky at all but that and 115,200.
    private const string SafeBaud = "115200";
    private const string FastBaud = "460800";

    /// <summary>Where it looks for a target's runtime packages before it would download one.</summary>
    public static string CacheOf(string target) => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify),
        ".nanoFramework",
        "fw_cache",
        target);

    /// <summary>Given a folder of packages, it would still prefer a file of the same name in its cache.</summary>
    public static void ForgetOtherCopy(string package, string cache)
    {
        string cached = Path.Combine(cache, Path.GetFileName(package));
        if (File.Exists(cached) && !File.ReadAllBytes(cached).AsSpan().SequenceEqual(File.ReadAllBytes(package)))
        {
            File.Delete(cached);
        }
    }

    /// <summary>Whether a line of nanoff's asks the user to do something now.</summary>
    public static bool IsRequest(string line) => line.Contains("Hold down the BOOT", StringComparison.Ordinal);

    /// <summary>
    /// The exit code does not tell. nanoff exits with 0 after it has understood nothing, and fails after it has written
    /// a runtime, as it moves the cursor of a terminal that it does not have.
    /// </summary>
    public static bool HasWritten(ToolRun run) => run.Lines.Contains("Flash write complete.");

    public string[] ReadChip() => Command(SafeBaud, "--devicedetails");

    // Without --nobackupconfig, nanoff erases the board's storage and writes it back, so a pulled cable would lose it.
    public string[] WriteRuntime(string target, string? version, string? folder, bool isPico)
    {
        string[] versionOption = version is null ? [] : ["--fwversion", version];
        string[] folderOptions = folder is null ? [] : ["--fromarchive", "--archivepath", folder];
        return Command(Baud(isPico), ["--target", target, "--update", .. versionOption, .. folderOptions, "--nobackupconfig"]);
    }

    /// <summary>Erases only the sectors that it writes. With no address, nanoff would write inside the runtime.</summary>
    public string[] Write(string path, int address, string target, bool isPico) =>
        Command(Baud(isPico), "--target", target, "--deploy", "--image", path, "--address", $"0x{address:X}");

    /// <summary>Why a run did not succeed, and what to do.</summary>
    public string Explain(ToolRun run)
    {
        if (run.ExitCode is null)
        {
            return "nanoff hung, and was stopped. Plug the board in afresh and flash again, or raise --timeout.";
        }

        // The exit code is the error's number too, but Unix keeps only its low byte.
        string? error = run.Lines.LastOrDefault(ErrorLine().IsMatch);
        string advice = ErrorLine().Match(error ?? "").Groups["number"].Value switch
        {
            "9006" => "It cannot write its cache. Check the folder .nanoFramework in your home folder.",
            "4005" or "6000" or "6002" => $"It cannot open {port}. Close any terminal or Visual Studio that has the port.",
            "4000" or "4003" or "4004" =>
                "Check that the port is the board's own USB port, and try another cable. Some boards need BOOT held down throughout.",
            _ => $"Check that it is version {Version}, and flash again.",
        };
        return $"nanoff failed with exit code {run.ExitCode}, saying \"{error ?? run.LastLine}\". {advice}";
    }

    private static string Baud(bool isPico) => isPico ? SafeBaud : FastBaud;

    // Each goes through the chip's own loader. nanoff's other way, through the runtime's debugger, often fails to connect.
    private string[] Command(string baud, params string[] options) =>
        [program, "--serialport", port, "--platform", "esp32", "--baud", baud, .. options, "--suppressnanoffversioncheck"];

    [GeneratedRegex(@"\bError E(?<number>[0-9]{4})\b")]
    private static partial Regex ErrorLine();
}
