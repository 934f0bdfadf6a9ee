namespace NanoUpsampler.Cli;

/// <summary>One line on a terminal that shows how far long work has come. It is also where that work notices Ctrl-C.</summary>
internal sealed class Progress : IDisposable
{
    private const int QuietMilliseconds = 500;
    private const int RedrawMilliseconds = 100;
    private const int BarCharacters = 30;

    private readonly Terminal _terminal;
    private readonly string _label;
    private readonly long _total;
    private readonly TimeProvider _clock;
    private readonly long _started;
    private double _nextDrawMilliseconds = QuietMilliseconds;
    private long _done;
    private int _drawnCharacters;

    private Progress(Terminal terminal, string label, long total, TimeProvider clock)
    {
        _terminal = terminal;
        _label = label;
        _total = total;
        _clock = clock;
        _started = clock.GetTimestamp();
    }

    public static Progress Start(Terminal terminal, string label, long total, TimeProvider? clock = null) =>
        new(terminal, label, total, clock ?? TimeProvider.System);

    /// <exception cref="OperationCanceledException">The user pressed Ctrl-C.</exception>
    public void Advance(long count) => MoveTo(_done + count);

    /// <exception cref="OperationCanceledException">The user pressed Ctrl-C.</exception>
    public void MoveTo(long count)
    {
        _done = count;
        Show(Bar);
    }

    /// <summary>Shows a line of the caller's in place of the bar, for work with no known end.</summary>
    /// <exception cref="OperationCanceledException">The user pressed Ctrl-C.</exception>
    public void Show(Func<string> describe)
    {
        _terminal.Interrupt.ThrowIfCancellationRequested();
        if (_terminal.ShowsProgress && _clock.GetElapsedTime(_started).TotalMilliseconds is var elapsed && elapsed >= _nextDrawMilliseconds)
        {
            _nextDrawMilliseconds = elapsed + RedrawMilliseconds;
            string line = $"{_label} {describe()}".PadRight(_drawnCharacters);
            _terminal.Error.Write($"\r{line}");
            _drawnCharacters = line.Length;
        }
    }

    public void Dispose()
    {
        if (_drawnCharacters > 0)
        {
            _terminal.Error.Write($"\r{new string(' ', _drawnCharacters)}\r");
            _drawnCharacters = 0;
        }
    }

    private string Bar()
    {
        double part = Math.Clamp((double)_done / Math.Max(_total, 1), 0, 1);
        return $"[{new string('#', (int)(part * BarCharacters)),-BarCharacters}] {(int)(part * 100),3}%";
    }
}
