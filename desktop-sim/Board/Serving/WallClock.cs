using System.Diagnostics;

namespace NanoUpsampler.Board.Serving;

/// <summary>Holds virtual time to the time on the wall.</summary>
/// <param name="startNanoseconds">The virtual time now.</param>
/// <param name="speed">Virtual seconds for each real one.</param>
internal sealed class WallClock(long startNanoseconds, double speed)
{
    // Time that is lost beyond this stays lost, so that a process that was suspended does not race afterwards.
    private static readonly TimeSpan LongestDebt = TimeSpan.FromMilliseconds(50);

    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private TimeSpan _offset;

    /// <summary>Sleeps until the wall has caught up with this virtual time.</summary>
    public void WaitFor(long nanoseconds, CancellationToken stop)
    {
        TimeSpan ahead = Ahead(nanoseconds);
        if (ahead < -LongestDebt)
        {
            _offset -= ahead + LongestDebt;
        }
        else if (ahead.TotalMilliseconds >= 1)
        {
            stop.WaitHandle.WaitOne(ahead);
        }
    }

    /// <summary>Takes this virtual time as now, with no wait.</summary>
    public void SkipTo(long nanoseconds) => _offset -= Ahead(nanoseconds);

    private TimeSpan Ahead(long nanoseconds) =>
        TimeSpan.FromMicroseconds((nanoseconds - startNanoseconds) / 1e3 / speed) + _offset - _wall.Elapsed;
}
