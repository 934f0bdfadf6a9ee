using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board.Serving;

/// <summary>A virtual board that runs in real time, with a generator at its ADC and its console on a TCP port.</summary>
/// <param name="server">The port.</param>
/// <param name="voltsAtSeconds">The generator, by the time since power-up.</param>
/// <param name="stop">Switches the board off.</param>
internal sealed class ServedBoard(ConsoleServer server, Func<double, double> voltsAtSeconds, CancellationToken stop) : Bench
{
    private const long BusyPumpNanoseconds = 2_000_000;
    private const long IdlePumpNanoseconds = 20_000_000;

    // The ideal board would otherwise jump from beat to beat, and leave its console no spare time.
    private const int LongestSkipMicroseconds = 50;

    private bool _hasBooted;

    /// <summary>Called once the firmware has booted and clients are served. It may refuse to go on by throwing.</summary>
    public Action<FirmwareStatus>? Started { get; init; }

    /// <summary>Gets each line that the firmware prints.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>A jumper joins the DAC's pin to the ADC's, in place of the generator.</summary>
    public bool HasJumper { get; init; }

    /// <summary>The board's I:\.</summary>
    public Drive Drive { get; init; } = new();

    /// <summary>Virtual seconds for each real one.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Runs on the calling thread until it is stopped.</summary>
    /// <exception cref="RefusedException">The firmware gave up.</exception>
    public void Run(BoardModel model, BootOptions? options)
    {
        string lastLine = "";
        var chip = new Chip(model, this)
        {
            Drive = Drive,
            HasJumper = HasJumper,
            Log = line =>
            {
                lastLine = line;
                Log?.Invoke(line);
            },
        };
        chip.Clock.LongestSkipMicroseconds = LongestSkipMicroseconds;
        if (VirtualBoard.Run(chip, options))
        {
            throw new RefusedException($"The firmware said: {lastLine}");
        }
    }

    public override double InputVolts(long nanoseconds) => voltsAtSeconds(nanoseconds / 1e9);

    public override double? PausedInputVolts(long nanoseconds) => InputVolts(nanoseconds);

    public override void OnRunning(Chip chip)
    {
        if (!_hasBooted)
        {
            _hasBooted = true;
            Started?.Invoke(chip.Status);
            Pump(chip, new WallClock(chip.Clock.Now, Speed));
        }
    }

    // The wait comes first, so that a reply which took the board long reaches the client no sooner.
    private void Pump(Chip chip, WallClock wall)
    {
        if (server.IsHandingOver)
        {
            wall.SkipTo(chip.Clock.Now);
        }

        wall.WaitFor(chip.Clock.Now, stop);
        if (stop.IsCancellationRequested)
        {
            chip.PowerOff();
            return;
        }

        server.Pump(chip.Uart);
        chip.Clock.At(chip.Clock.Now + (server.HasClient ? BusyPumpNanoseconds : IdlePumpNanoseconds), () => Pump(chip, wall));
    }
}
