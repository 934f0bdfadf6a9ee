using NanoUpsampler.Board.Serving;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Link;

/// <summary>A virtual board on a free loopback port, with a 50 Hz sine at its ADC, running faster than real time.</summary>
internal sealed class LiveBoard : IDisposable
{
    public const double PeakVolts = 1;
    public const double MiddleVolts = 1.65;

    private readonly SteppedTime _waiting = new();
    private readonly ConsoleServer _server;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    public LiveBoard(BoardModel? model = null, double speed = 20, Drive? drive = null, bool hasJumper = false)
    {
        _server = new ConsoleServer(0) { Time = _waiting };
        var booted = new TaskCompletionSource();
        var board = new ServedBoard(_server, seconds => MiddleVolts + (PeakVolts * double.SinPi(100 * seconds)), _stop.Token)
        {
            Speed = speed,
            Drive = drive ?? new(),
            HasJumper = hasJumper,
            Started = _ => booted.SetResult(),
        };
        Port = _server.Address.Port;
        _running = Background.Run(() => board.Run(model ?? BoardModel.Ideal, null));
        Task.WaitAny(booted.Task, _running);
    }

    public int Port { get; }

    /// <summary>From now on, a client that waits for its turn is sent away after two seconds of the board's time.</summary>
    public LiveBoard LimitWaiting()
    {
        _waiting.StepMilliseconds = 2;
        return this;
    }

    public ToolResult Device(params string[] args) => DeviceTool.Run(Port, args);

    /// <summary>One visit by a client of its own.</summary>
    public string Ask(string line)
    {
        using var client = new RawClient(Port);
        return client.Ask(line);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _running.Wait();
        _server.Dispose();
        _stop.Dispose();
    }

    // The server looks at it once in each 2 ms of the board's time, so a busy machine sends nobody away.
    private sealed class SteppedTime : TimeProvider
    {
        private long _milliseconds;

        public int StepMilliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => _milliseconds += StepMilliseconds;
    }
}

internal static class DeviceTool
{
    /// <summary>With a timeout that a loaded machine cannot run into.</summary>
    public static ToolResult Run(int port, params string[] args) =>
        Tool.Run(["device", "--port", $"tcp:127.0.0.1:{port}", "--timeout", "60", .. args]);
}

internal static class Background
{
    /// <summary>On a thread of its own, since other tests may have the pool's.</summary>
    public static Task Run(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
