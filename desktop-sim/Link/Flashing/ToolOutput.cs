using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace NanoUpsampler.Link.Flashing;

/// <summary>One of another program's output streams, read as it comes.</summary>
internal sealed class ToolOutput
{
    // What follows is dropped and counts as silence, so that a program that babbles is stopped too.
    private const int MostCharacters = 1 << 20;

    private readonly ConcurrentQueue<string> _lines = new();
    private long _lastHeard = Stopwatch.GetTimestamp();

    public ToolOutput(TextReader stream) =>
        Reading = Task.Factory.StartNew(() => Read(stream), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public Task Reading { get; }

    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref _lastHeard));

    /// <summary>Those since the last call that are not blank, safe to print.</summary>
    public IEnumerable<string> TakeLines()
    {
        while (_lines.TryDequeue(out string? line))
        {
            yield return line;
        }
    }

    private void Read(TextReader stream)
    {
        var line = new StringBuilder();
        for (long count = 0; stream.Read() is >= 0 and int next; count++)
        {
            if (count < MostCharacters)
            {
                Volatile.Write(ref _lastHeard, Stopwatch.GetTimestamp());
                line.Append((char)next);
            }

            if (next is '\r' or '\n')
            {
                Finish(line);
            }
        }

        Finish(line);
    }

    private void Finish(StringBuilder line)
    {
        if (line.ToString().Trim() is { Length: > 0 } text)
        {
            _lines.Enqueue(LineChannel.Printable(text));
        }

        line.Clear();
    }
}
