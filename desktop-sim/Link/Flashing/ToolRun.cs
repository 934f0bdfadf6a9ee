using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Link.Flashing;

/// <summary>What another program printed, and how it ended.</summary>
/// <param name="Lines">Those that are not blank, from both streams, safe to print.</param>
/// <param name="ExitCode">Null if it fell silent and was stopped.</param>
internal sealed record ToolRun(IReadOnlyList<string> Lines, int? ExitCode)
{
    private const int PollMilliseconds = 50;

    // A build server that the program leaves running keeps the pipes open.
    private static readonly TimeSpan LastOutputWait = TimeSpan.FromSeconds(5);

    public string LastLine => Lines is [.., var last] ? last : "";

    /// <param name="command">The program, then its arguments. No shell sees them.</param>
    /// <param name="patience">The longest silence. Any output ends one, with or without a line end.</param>
    /// <param name="heard">Gets each line as it comes.</param>
    /// <param name="interrupt">Stops the program.</param>
    /// <exception cref="Win32Exception">It did not start.</exception>
    public static ToolRun Of(IReadOnlyList<string> command, TimeSpan patience, Action<string> heard, CancellationToken interrupt)
    {
        using Process process = Start(command);
        ToolOutput[] streams = [new(process.StandardOutput), new(process.StandardError)];
        var lines = new List<string>();
        try
        {
            while (!process.WaitForExit(PollMilliseconds))
            {
                interrupt.ThrowIfCancellationRequested();
                TakeLines();
                if (streams.All(stream => stream.Silence > patience))
                {
                    return new ToolRun(lines, null);
                }
            }

            Task.WhenAll(streams.Select(stream => stream.Reading)).Wait(LastOutputWait, interrupt);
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
            foreach (string line in streams.SelectMany(stream => stream.TakeLines()))
            {
                lines.Add(line);
                heard(line);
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
}
