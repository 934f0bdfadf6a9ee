using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Link.Flashing;

/// <summary>What another program printed, and how it ended.</summary>
/// <param name="Lines">Those that are not blank, from both streams, safe to print.</param>
/// <param name="ExitCode">Null if it fell silent and was stopped.</param>
internal sealed record ToolRun(IReadOnlyList<string> Lines, int? ExitCode)
{
    private const int MostLines = 10_000;
    private const int PollMilliseconds = 50;

    // A build server that the program leaves running keeps the pipes open.
    private static readonly TimeSpan LastOutputWait = TimeSpan.FromSeconds(5);

    public string LastLine => Lines is [.., var last] ? last : "";

    /// <param name="command">The program, then its arguments. No shell sees them.</param>
    /// <param name="patience">The longest silence.</param>
    /// <param name="heard">Gets each line as it comes.</param>
    /// <param name="interrupt">Stops the program.</param>
    /// <exception cref="Win32Exception">It did not start.</exception>
    public static ToolRun Of(IReadOnlyList<string> command, TimeSpan patience, Action<string> heard, CancellationToken interrupt)
    {
        using Process process = Start(command);
        var unread = new ConcurrentQueue<string>();
        Task reading = Task.WhenAll(ReadInto(unread, process.StandardOutput), ReadInto(unread, process.StandardError));
        var lines = new List<string>();
        var silence = Stopwatch.StartNew();
        try
        {
            while (!process.WaitForExit(PollMilliseconds))
            {
                interrupt.ThrowIfCancellationRequested();
                TakeLines();
                if (silence.Elapsed > patience)
                {
                    return new ToolRun(lines, null);
                }
            }

            reading.Wait(LastOutputWait, interrupt);
            TakeLines();
            return new ToolRun(lines, process.ExitCode);
        }
        finally
        {
            // Left running, it would hold the port.
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }

        void TakeLines()
        {
            while (lines.Count < MostLines && unread.TryDequeue(out string? line))
            {
                lines.Add(line);
                heard(line);
                silence.Restart();
            }

            if (lines.Count == MostLines)
            {
                unread.Clear();
            }
        }
    }

    private static Process Start(IReadOnlyList<string> command)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A .NET tool must find this runtime wherever it is installed, though it was built for an earlier one.
        start.Environment.TryAdd("DOTNET_ROOT", Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..")));
        start.Environment.TryAdd("DOTNET_ROLL_FORWARD", "Major");
        Process process = Process.Start(start) ?? throw new Win32Exception();
        process.StandardInput.Close();
        return process;
    }

    private static Task ReadInto(ConcurrentQueue<string> lines, StreamReader stream) => Task.Factory.StartNew(
        () =>
        {
            while (stream.ReadLine() is string line)
            {
                if (!string.IsNullOrWhiteSpace(line))
                {
                    lines.Enqueue(LineChannel.Printable(line.Trim()));
                }
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
