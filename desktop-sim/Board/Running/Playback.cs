using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board.Running;

/// <summary>Hears the two converters, in order.</summary>
internal interface ICodeListener
{
    /// <summary>The firmware has booted, and no code has come yet.</summary>
    void OnStart(FirmwareStatus status);

    /// <summary>The median of the input's readings, as the desktop finds it, and the time of the middle one.</summary>
    void OnInput(int adcCode, long nanoseconds);

    /// <returns>False when it has heard enough.</returns>
    bool OnOutput(int code, long nanoseconds);
}

/// <summary>How a playback ended.</summary>
internal sealed record PlaybackResult(FirmwareStatus Status, long UnderrunFrames, long BlockedWrites, IReadOnlyList<string> Log);

/// <summary>Boots a virtual board, gives its ADC one voltage for each input, and switches it off when the listener is done.</summary>
internal sealed class Playback : Bench
{
    private readonly Func<double> _nextVolts;
    private readonly ICodeListener _listener;
    private readonly int[] _readings;
    private int _readingsTaken;
    private double _volts;
    private long _middleNanoseconds;
    private Chip? _chip;
    private bool _done;

    // The firmware refuses a median that is out of range before it takes a reading.
    private Playback(Func<double> nextVolts, ICodeListener listener, int median) =>
        (_nextVolts, _listener, _readings) = (nextVolts, listener, new int[Math.Clamp(median, 1, Settings.MaxMedian)]);

    /// <exception cref="RefusedException">The firmware gave up at boot.</exception>
    public static PlaybackResult Run(BoardModel model, BootOptions options, Func<double> nextVolts, ICodeListener listener)
    {
        var log = new List<string>();
        var chip = new Chip(model, new Playback(nextVolts, listener, options.Compiled.Settings.Median)) { Log = log.Add };
        return VirtualBoard.Run(chip, options)
            ? throw new RefusedException($"The firmware said: {log[^1]}")
            : new PlaybackResult(chip.Status, chip.I2s?.UnderrunFrames ?? 0, chip.I2s?.BlockedWrites ?? 0, log);
    }

    public override double InputVolts(long nanoseconds) => _readingsTaken == 0 ? _volts = _nextVolts() : _volts;

    public override void OnRunning(Chip chip)
    {
        if (_chip is null)
        {
            _chip = chip;
            _listener.OnStart(chip.Status);
        }
    }

    public override void OnAdcCode(int code, long nanoseconds)
    {
        _middleNanoseconds = _readingsTaken == _readings.Length / 2 ? nanoseconds : _middleNanoseconds;
        _readings[_readingsTaken++] = code;
        if (_readingsTaken == _readings.Length)
        {
            _readingsTaken = 0;
            Array.Sort(_readings);
            _listener.OnInput(_readings[_readings.Length / 2], _middleNanoseconds);
        }
    }

    public override void OnOutputCode(int code, long nanoseconds)
    {
        if (!_done && !_listener.OnOutput(code, nanoseconds))
        {
            _done = true;
            _chip!.PowerOff();
        }
    }
}
