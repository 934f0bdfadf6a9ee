namespace NanoUpsampler.Cli;

/// <summary>One line on a terminal that shows how far long work has come. It is also where that work notices Ctrl-C.</summary>
internal sealed class Progress : IDisposable
{
    private const int QuietMilliseconds = 500;
    private const int RedrawMilliseconds = 100;
    private const int BarCharacters = 30;

    private readonly Terminal terminal;
    private readonly string label;
    private readonly long total;
    private readonly TimeProvider clock;
    private readonly long started;
    private double nextDrawMilliseconds = QuietMilliseconds;
    private long done;
    private int drawnCharacters;

    private Progress(Terminal terminal, string label, long total, TimeProvider clock)
    {
        this.terminal = terminal;
        this.label = label;
        this.total = total;
        this.clock = clock;
        started = clock.GetTimestamp();
    }

    public static Progress Start(Terminal terminal, string label, long total, TimeProvider? clock = null) => new(terminal, label, total, clock ?? TimeProvider.System);

    /// <exception cref="OperationCanceledException">The user pressed Ctrl-C.</exception>
    public void Advance(long count) => MoveTo(done + count);

    /// <exception cref="OperationCanceledException">The user pressed Ctrl-C.</exception>
    public void MoveTo(long count)
    {
        terminal.Interrupt.ThrowIfCancellationRequested();
        done = count;
        if (terminal.ShowsProgress && clock.GetElapsedTime(started).TotalMilliseconds is var elapsed && elapsed >= nextDrawMilliseconds)
        {
            nextDrawMilliseconds = elapsed + RedrawMilliseconds;
            Draw();
        }
    }

    public void Dispose()
    {
        if (drawnCharacters > 0)
        {
            terminal.Error.Write($"\r{new string(' ', drawnCharacters)}\r");
            drawnCharacters = 0;
        }
    }

    private void Draw()
    {
        double part = Math.Clamp((double)done / Math.Max(total, 1), 0, 1);
        string line = $"{label} [{new string('#', (int)(part * BarCharacters)),-BarCharacters}] {(int)(part * 100),3}%";
        terminal.Error.Write($"\r{line}");
        drawnCharacters = line.Length;
    }
}
