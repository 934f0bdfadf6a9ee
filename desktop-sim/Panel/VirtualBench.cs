using NanoUpsampler.Board.Serving;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Panel;

/// <summary>A virtual board with a generator at its ADC, running on a thread of its own. It is reached as a real one is.</summary>
internal sealed class VirtualBench : IDisposable
{
    private readonly ConsoleServer _console = new(0);
    private readonly CancellationTokenSource _powerOff = new();
    private readonly Task _running;

    /// <summary>Returns once the firmware has booted.</summary>
    /// <exception cref="RefusedException">The firmware gave up.</exception>
    public VirtualBench(BoardModel model, BootOptions options)
    {
        var booted = new TaskCompletionSource<FirmwareStatus>(TaskCreationOptions.RunContinuationsAsynchronously);
        var board = new ServedBoard(_console, seconds => model.VoltsAt(Generator.LevelAt(seconds)), _powerOff.Token)
        {
            Started = booted.SetResult,
        };
        _running = Task.Factory.StartNew(() => board.Run(model, options), TaskCreationOptions.LongRunning);
        if (Task.WaitAny(booted.Task, _running) != 0)
        {
            // Throws what the firmware said.
            Dispose();
        }

        BootRefusal = booted.Task.Result.BootRefusal;
    }

    public Generator Generator { get; } = new();

    public string Port => $"{TcpWire.Prefix}{_console.Address}";

    /// <summary>Why the firmware did not take its settings as they were; null if it did.</summary>
    public string? BootRefusal { get; }

    public void Dispose()
    {
        using (_console)
        using (_powerOff)
        {
            _powerOff.Cancel();
            _running.GetAwaiter().GetResult();
        }
    }
}
