using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Benchmarks;

/// <summary>The convert command against sox and ffmpeg, as whole processes, on ten minutes of mono.</summary>
internal static partial class Race
{
    private const int Seconds = 600;
    private const int Rounds = 7;

    public static void Run(string upsampler, string folder)
    {
        (int FromHz, int ToHz, Resampler[] Runners)[] races =
        [
            (44_100, 48_000, Resampler.BandLimited(upsampler, 48_000)),
            (48_000, 16_000, Resampler.BandLimited(upsampler, 16_000)),
            (44_100, 48_001, Resampler.BandLimited(upsampler, 48_001)),
            (48_000, 192_000, [Resampler.Convert(upsampler, "--factor 4 --kernel lagrange4"), Resampler.Sox("-q 192000")]),
            (44_100, 48_000, [Resampler.Convert(upsampler, "--to-rate 48000 --kernel lagrange4"), Resampler.Sox("-q 48000")]),
        ];
        Console.WriteLine($"{Seconds} s of mono noise on {Environment.ProcessorCount} cores, in {Rounds} interleaved runs.");
        Console.WriteLine("Wall time: the median, least and most. Then the median of the processor time, user and system.");
        foreach (var (fromHz, toHz, runners) in races)
        {
            Console.WriteLine($"\n{fromHz} to {toHz} Hz");
            Resampler.WriteInput(folder, fromHz, Noise.Samples(fromHz), Seconds);
            RunRounds(folder, toHz, Array.FindAll(runners, runner => runner.IsInstalled));
        }
    }

    private static void RunRounds(string folder, int toHz, Resampler[] runners)
    {
        // The first round fills the caches, and does not count.
        var times = Enumerable.Repeat(runners, 1 + Rounds)
            .SelectMany(round => round)
            .Select(runner => (Runner: runner, Time: Time(folder, toHz, runner)))
            .ToArray()[runners.Length..];
        foreach (var runs in times.GroupBy(run => run.Runner, run => run.Time))
        {
            double[] wall = [.. runs.Select(time => time.Wall).Order()];
            double processor = runs.Select(time => time.Processor).Order().ElementAt(Rounds / 2);
            Console.WriteLine($"{wall[Rounds / 2]:F3} s ({wall[0]:F3} to {wall[^1]:F3}), processor {processor:F3} s  {runs.Key}");
        }
    }

    private static (double Wall, double Processor) Time(string folder, int toHz, Resampler runner)
    {
        double processorBefore = ChildrenProcessorSeconds();
        long started = Stopwatch.GetTimestamp();
        runner.Run(folder);
        var time = (Stopwatch.GetElapsedTime(started).TotalSeconds, ChildrenProcessorSeconds() - processorBefore);
        return runner.TakeOutput(folder, (long)Seconds * toHz, _ => time);
    }

    // .NET cannot tell a process's times once it has ended. Linux's struct rusage starts with two of seconds and microseconds.
    private static double ChildrenProcessorSeconds()
    {
        const int Children = -1;
        Span<nint> usage = stackalloc nint[18];
        return OperatingSystem.IsLinux() && ResourceUsage(Children, usage) == 0
            ? usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6)
            : double.NaN;
    }

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static partial int ResourceUsage(int who, Span<nint> usage);
}
