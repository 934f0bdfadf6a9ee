using System.Runtime.InteropServices;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli;

/// <summary>On Ctrl-C or a signal to stop: removes unfinished outputs, asks the command to end, and ends it if it does not.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>Time for a command to put a board's settings back. One blocked in a read never notices the request.</summary>
    private const int GraceMilliseconds = 2000;

    // SIGXFSZ and SIG_IGN, which are the same on Linux and macOS.
    private const int FileSizeSignal = 25;
    private const nint Ignore = 1;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption()
    {
        // A write past the file size limit must fail, not kill. A registration cannot see to that: the runtime handles
        // the signal later, on another thread, and kills the process if the command has ended and unregistered by then.
        if (!OperatingSystem.IsWindows())
        {
            SetSignalAction(FileSizeSignal, Ignore);
        }

        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop),
        ];
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        // The source has no timer to release, and a handler may still be using it.
        foreach (var registration in registrations)
        {
            registration.Dispose();
        }
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalAction(int signal, nint action);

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
