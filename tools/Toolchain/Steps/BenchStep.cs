using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Runs tools/Nano/Bench on nanoCLR, and prints its times as a Markdown table. It never fails on a time.</summary>
internal static partial class BenchStep
{
    private const double OutputsTimed = 1000;

    public static void Run(Workbench workbench, TextWriter log)
    {
        var sources = SourceSet.ProgramWithShared("Bench", "tools/Nano/Bench");
        Report(workbench.Run(workbench.Build(sources, workbench.Library("mscorlib")), TimeSpan.FromMinutes(30)), DesktopRun.Run(sources), log);
        log.WriteLine();
        log.WriteLine($"Nanoseconds an output, on nanoCLR on {Processor()}.");
    }

    /// <summary>The program's run on the desktop serves only to say how many cases it has.</summary>
    public static void Report(IReadOnlyList<string> nanoClr, IReadOnlyList<string> desktop, TextWriter log)
    {
        Match[] cases = [.. nanoClr.Select(line => CaseLine().Match(line)).Where(match => match.Success)];
        if (cases.Length == 0 || cases.Length != desktop.Count)
        {
            throw new CheckFailedException($"nanoCLR timed {cases.Length} of {desktop.Count} cases. Its last lines:", nanoClr.TakeLast(5));
        }

        log.WriteLine("| Kernel | Variation | Ours | Baseline | Floor | Speed-up |");
        log.WriteLine("|---|---|--:|--:|--:|--:|");
        foreach (Match timed in cases)
        {
            double[] times = [.. timed.Groups["time"].Captures.Select(time => long.Parse(time.Value, CultureInfo.InvariantCulture) / OutputsTimed)];
            log.WriteLine($"| {timed.Groups["kernel"]} | {timed.Groups["variation"]} | {times[0]:F1} | {times[1]:F1} | {times[2]:F1} | {times[1] / times[0]:F2} |");
        }
    }

    private static string Processor()
    {
        const string LinuxInfo = "/proc/cpuinfo";
        string? model = File.Exists(LinuxInfo) ? File.ReadLines(LinuxInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal)) : null;
        return model?.Split(':', 2)[1].Trim() ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER") ?? $"an {RuntimeInformation.OSArchitecture} processor";
    }

    [GeneratedRegex(@"^(?<kernel>[^,]+),(?<variation>[^,]+)(,(?<time>\d+)){3}$")]
    private static partial Regex CaseLine();
}
