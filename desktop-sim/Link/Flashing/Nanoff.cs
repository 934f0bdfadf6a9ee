using System.Text.RegularExpressions;

namespace NanoUpsampler.Link.Flashing;

/// <summary>The command lines of nanoff, nanoFramework's flasher, and what its failures mean.</summary>
/// <param name="program">The nanoff to run.</param>
/// <param name="port">The board's own USB port.</param>
internal sealed partial class Nanoff(string program, string port)
{
    /// <summary>Version 3 has another syntax.</summary>
    public const string Version = "2.5.162";

    // The same with every size of flash. Left to itself, nanoff would write at 0x1B0000, inside the runtime.
    private const string DeploymentAddress = "0x1E0000";

    // nanoff's own 1,500,000 baud is more than a CP2102 is rated for. It calls a PICO picky at all but that and 115,200.
    private const string SafeBaud = "115200";
    private const string FastBaud = "460800";

    public string[] ReadChip() => ThroughLoader(SafeBaud, "--devicedetails");

    // Without --nobackupconfig, nanoff erases the board's storage and writes it back, so a pulled cable would lose it.
    // At its normal verbosity it moves the cursor, which throws when its output is not a terminal.
    public string[] WriteRuntime(string target, string? version, bool isPico)
    {
        string[] versionOption = version is null ? [] : ["--fwversion", version];
        return ThroughLoader(
            isPico ? SafeBaud : FastBaud,
            ["--target", target, "--update", .. versionOption, "--nobackupconfig", "--verbosity", "minimal"]);
    }

    public string[] ReadRuntime() => ThroughDebugger("--devicedetails");

    // This way erases the whole deployment area first. The loader's way does not, and the runtime searches all of it,
    // so it could load what an earlier, longer image left behind.
    public string[] Deploy(string imagePath) => ThroughDebugger("--deploy", "--image", imagePath);

    /// <summary>Works whatever the board is running.</summary>
    public string[] OverwriteDeployment(string target, string path) =>
        ThroughLoader(SafeBaud, "--target", target, "--deploy", "--image", path, "--address", DeploymentAddress);

    /// <summary>Whether a line of nanoff's asks the user to do something now.</summary>
    public static bool IsRequest(string line) => line.Contains("Hold down the BOOT", StringComparison.Ordinal);

    // nanoff exits with 0 after it has understood nothing.
    public static bool Succeeded(ToolRun run) =>
        run.ExitCode == 0 && !run.Lines.Any(line => line.StartsWith("No operation was performed", StringComparison.Ordinal));

    /// <summary>Why a run did not succeed, and what to do.</summary>
    public string Explain(ToolRun run)
    {
        if (run.ExitCode is null)
        {
            return "nanoff hung, and was stopped. Plug the board in afresh and flash again; on a slow network, raise --timeout.";
        }

        // The exit code is the error's number too, but Unix keeps only its low byte.
        string? error = run.Lines.LastOrDefault(ErrorLine().IsMatch);
        string advice = ErrorLine().Match(error ?? "").Groups["number"].Value switch
        {
            "9007" => "It could not download the runtime. Check the network; after one download it works from its cache.",
            "9005" => "There is no such runtime. Check --target and --runtime against 'nanoff --listtargets --platform esp32'.",
            "9006" => "It cannot write its cache. Check the folder .nanoFramework in your home folder.",
            "4005" or "6000" or "6002" => $"It cannot open {port}. Close any terminal or Visual Studio that has the port.",
            "4000" or "4003" or "4004" =>
                "Check that the port is the board's own USB port, and try another cable. Some boards need BOOT held as each step starts.",
            "4001" => "There is no runtime for this size of flash. Use a board with 4, 8 or 16 MB.",
            "2000" or "2001" or "2002" =>
                "The runtime does not answer. Press EN and flash again; if that fails, check that --target suits the board.",
            _ => $"Check that it is version {Version}, and flash again.",
        };
        return $"nanoff failed with exit code {run.ExitCode}, saying \"{error ?? run.LastLine}\". {advice}";
    }

    private string[] ThroughLoader(string baud, params string[] options) => Command(["--platform", "esp32", "--baud", baud, .. options]);

    private string[] ThroughDebugger(params string[] options) => Command(["--nanodevice", .. options]);

    private string[] Command(string[] options) => [program, "--serialport", port, .. options, "--suppressnanoffversioncheck"];

    [GeneratedRegex(@"\bError E(?<number>[0-9]{4})\b|\bE(?<number>[0-9]{4})$")]
    private static partial Regex ErrorLine();
}
