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
        var program = workbench.Build(sources, workbench.Library("mscorlib"));
        Report(workbench.Run(program, TimeSpan.FromMinutes(30)), DesktopRun.Run(sources), log);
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

        log.WriteLine("| Kernel | Variation | Ours | Baseline | Floor | Speed-up | Two-tap loop | Speed-up over that |");
        log.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|");
        foreach (Match timed in cases)
        {
            double[] times = [.. timed.Groups["time"].Captures.Select(time => Nanoseconds(time.Value))];
            var (ours, baseline, floor) = (times[0], times[1], times[2]);
            string twoTaps = times is [_, _, _, double byHand] ? $"{byHand:F1} | {byHand / ours:F2}" : " | ";
            log.Write($"| {timed.Groups["kernel"]} | {timed.Groups["variation"]} ");
            log.WriteLine($"| {ours:F1} | {baseline:F1} | {floor:F1} | {baseline / ours:F2} | {twoTaps} |");
        }
    }

    private static double Nanoseconds(string time) => long.Parse(time, CultureInfo.InvariantCulture) / OutputsTimed;

    private static string Processor()
    {
        const string LinuxInfo = "/proc/cpuinfo";
        IEnumerable<string> info = File.Exists(LinuxInfo) ? File.ReadLines(LinuxInfo) : [];
        string? model = info.FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
        return model?.Split(':', 2)[1].Trim()
            ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
            ?? $"an {RuntimeInformation.OSArchitecture} processor";
    }

    [GeneratedRegex(@"^(?<kernel>[^,]+),(?<variation>[^,]+)(,(?<time>\d+)){3,4}$")]
    private static partial Regex CaseLine();
}
