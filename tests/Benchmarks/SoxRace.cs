using System.ComponentModel;
using System.Diagnostics;
using NanoUpsampler.Files;

namespace NanoUpsampler.Benchmarks;

/// <summary>The convert command against sox's quickest resampler, as whole processes, on ten minutes of mono.</summary>
internal static class SoxRace
{
    private const int Seconds = 600;
    private const int Rounds = 7;

    private static readonly (int FromHz, int ToHz, string Options)[] Races =
    [
        (48_000, 192_000, "--factor 4 --kernel lagrange4"),
        (44_100, 48_000, "--to-rate 48000 --kernel lagrange4"),
    ];

    public static int Run(string upsampler)
    {
        string folder = Directory.CreateTempSubdirectory("upsampler-race-").FullName;
        Console.CancelKeyPress += (_, _) => Directory.Delete(folder, recursive: true);
        try
        {
            if (!Starts("sox"))
            {
                Console.WriteLine("sox is not installed, so the race is skipped.");
                return 0;
            }

            if (!Starts(upsampler))
            {
                Console.Error.WriteLine($"Cannot start '{upsampler}'. Give the path of the upsampler command.");
                return 2;
            }

            Console.WriteLine($"Wall time for {Seconds} s of mono noise on {Environment.ProcessorCount} cores: the median, least and most of {Rounds} interleaved runs.");
            foreach (var (fromHz, toHz, options) in Races)
            {
                WriteInput(Path.Combine(folder, "in.wav"), fromHz);
                Race(folder, toHz, (upsampler, $"convert in.wav -o out.wav {options}"), ("sox", $"-D in.wav out.wav rate -q {toHz}"));
            }

            return 0;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Race(string folder, int toHz, params (string Program, string Arguments)[] runners)
    {
        // The first round fills the caches, and does not count.
        double[][] rounds = [.. Enumerable.Range(0, 1 + Rounds).Select(_ => Array.ConvertAll(runners, runner => Time(folder, toHz, runner.Program, runner.Arguments)))];
        double[][] sorted = [.. runners.Select((_, index) => rounds[1..].Select(round => round[index]).Order().ToArray())];
        Console.WriteLine();
        foreach (var (runner, seconds) in runners.Zip(sorted))
        {
            Console.WriteLine($"{seconds[Rounds / 2]:F3} s ({seconds[0]:F3} to {seconds[^1]:F3})  {Path.GetFileName(runner.Program)} {runner.Arguments}");
        }

        Console.WriteLine($"convert takes {sorted[0][Rounds / 2] / sorted[1][Rounds / 2]:F2} of sox's time");
    }

    private static double Time(string folder, int toHz, string program, string arguments)
    {
        long started = Stopwatch.GetTimestamp();
        int exitCode = Execute(program, arguments, folder);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        string output = Path.Combine(folder, "out.wav");
        using (var file = exitCode == 0 ? SignalFile.Open(output) : null)
        {
            if (file?.Frames != (long)Seconds * toHz)
            {
                throw new InvalidOperationException($"'{program} {arguments}' exited with {exitCode} and did not write {Seconds} s at {toHz} Hz.");
            }
        }

        File.Delete(output);
        return seconds;
    }

    private static bool Starts(string program)
    {
        try
        {
            return Execute(program, "--version", "") == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static int Execute(string program, string arguments, string folder)
    {
        using var process = new Process { StartInfo = new(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true } };
        process.Start();
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode;
    }

    private static void WriteInput(string path, int rateHz)
    {
        short[] second = Noise.Samples(rateHz);
        using var file = AtomicFile.Create(path);
        var writer = SignalWriter.Create(file, ["noise"], rateHz, (long)Seconds * rateHz);
        for (int count = 0; count < Seconds; count++)
        {
            writer.Write(second);
        }

        writer.Complete();
        file.Commit();
    }
}
