using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board.Running;

/// <summary>Hears the two converters, in order.</summary>
internal interface ICodeListener
{
    /// <summary>The firmware has booted, and no code has come yet.</summary>
    void OnStart(FirmwareStatus status);

    void OnInput(int adcCode);

    /// <returns>False when it has heard enough.</returns>
    bool OnOutput(int code);
}

/// <summary>How a playback ended.</summary>
internal sealed record PlaybackResult(FirmwareStatus Status, long UnderrunFrames, long BlockedWrites, IReadOnlyList<string> Log);

/// <summary>Boots a virtual board, gives its ADC one voltage for each reading, and switches it off when the listener is done.</summary>
internal sealed class Playback : Bench
{
    private readonly Func<double> _nextVolts;
    private readonly ICodeListener _listener;
    private Chip? _chip;
    private bool _done;

    private Playback(Func<double> nextVolts, ICodeListener listener) => (_nextVolts, _listener) = (nextVolts, listener);

    /// <exception cref="RefusedException">The firmware gave up at boot.</exception>
    public static PlaybackResult Run(BoardModel model, BootSettings settings, Func<double> nextVolts, ICodeListener listener)
    {
        var log = new List<string>();
        var chip = new Chip(model, new Playback(nextVolts, listener)) { BootSettings = settings, Log = log.Add };
        return VirtualBoard.Run(chip)
            ? throw new RefusedException($"The firmware said: {log[^1]}")
            : new PlaybackResult(chip.Status, chip.I2s?.UnderrunFrames ?? 0, chip.I2s?.BlockedWrites ?? 0, log);
    }

    public override double InputVolts(long nanoseconds) => _nextVolts();

    public override void OnRunning(Chip chip)
    {
        if (_chip is null)
        {
            _chip = chip;
            _listener.OnStart(chip.Status);
        }
    }

    public override void OnAdcCode(int code, long nanoseconds) => _listener.OnInput(code);

    public override void OnOutputCode(int code, long nanoseconds)
    {
        if (!_done && !_listener.OnOutput(code))
        {
            _done = true;
            _chip!.PowerOff();
        }
    }
}
