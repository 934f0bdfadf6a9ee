using System.Runtime.InteropServices;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli;

/// <summary>On Ctrl-C or a signal to stop: removes unfinished outputs, asks the command to end, and ends it if it does not.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>Time for a command to put a board's settings back. One blocked in a read never notices the request.</summary>
    private const int GraceMilliseconds = 2000;

    /// <summary>SIGXFSZ, which would kill the process at its file size limit. Ignored, it becomes a failed write.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration?[] registrations;

    public Interruption() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop),
        PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop),
        OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true),
    ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        // The source has no timer to release, and a handler may still be using it.
        foreach (var registration in registrations)
        {
            registration?.Dispose();
        }
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = true;
        AtomicFile.AbandonAll();
        int waitMilliseconds = source.IsCancellationRequested ? 0 : GraceMilliseconds;
        new Thread(() =>
        {
            Thread.Sleep(waitMilliseconds);
            Environment.Exit(ExitCode.Interrupted);
        })
        { IsBackground = true }.Start();
        source.Cancel();
    }
}
