namespace NanoUpsampler.Esp32;

/// <summary>When the processor is taken from the firmware: at the end of the interpreter's time slice, and by the UART's task.</summary>
internal sealed class Interruptions
{
    private const long TickNanoseconds = 10_000_000;
    private const int TicksInTimeSlice = 2;

    // ESP-IDF's defaults: the task wakes when the receive FIFO holds this many bytes, or the line has been idle for this many.
    private const int FifoThresholdBytes = 120;
    private const int IdleBytes = 10;

    // Code that has not run for this long has left the cache.
    private const long ColdNanoseconds = 50_000_000;

    private readonly Queue<long> _wakes = new();
    private long _lastYieldAt = -ColdNanoseconds;
    private long _lastWakeAt = -ColdNanoseconds;
    private long _sliceEndsAt = TicksInTimeSlice * TickNanoseconds;

    // The wake for the bytes now in the FIFO, which another byte would put off.
    private long _idleWakeAt = long.MaxValue;
    private int _fifoBytes;

    /// <summary>The time of the next one.</summary>
    public long NextAt { get; private set; } = TicksInTimeSlice * TickNanoseconds;

    /// <summary>Time slices that ran out, because the firmware did not yield in time.</summary>
    public long SlicesExpired { get; private set; }

    public long Yields { get; private set; }

    public long UartWakes { get; private set; }

    /// <summary>What those wakes have cost, in instructions.</summary>
    public long UartInstructions { get; private set; }

    /// <returns>Its cost, in instructions.</returns>
    public int TakeYield(long now)
    {
        Yields++;
        return CostAt(now, ref _lastYieldAt, Cost.Break);
    }

    /// <summary>A new slice ends on the second tick from now, so it lasts from 10 to 20 ms.</summary>
    public void StartTimeSlice(long now)
    {
        _sliceEndsAt = ((now / TickNanoseconds) + TicksInTimeSlice) * TickNanoseconds;
        FindNext();
    }

    /// <summary>A byte is on the wire from one time to the other.</summary>
    public void ReceiveByte(long startsAt, long endsAt)
    {
        if (_idleWakeAt <= startsAt)
        {
            Wake(_idleWakeAt);
        }

        _idleWakeAt = endsAt + (IdleBytes * (endsAt - startsAt));
        if (++_fifoBytes == FifoThresholdBytes)
        {
            Wake(endsAt);
        }

        FindNext();
    }

    /// <summary>Passes the one at <see cref="NextAt"/>.</summary>
    /// <returns>Its cost, in instructions.</returns>
    public int TakeNext()
    {
        if (NextAt == _sliceEndsAt)
        {
            SlicesExpired++;
            StartTimeSlice(NextAt);
            return Cost.Break;
        }

        if (_wakes.Count == 0)
        {
            Wake(_idleWakeAt);
        }

        int cost = CostAt(_wakes.Dequeue(), ref _lastWakeAt, Cost.UartWake);
        (UartWakes, UartInstructions) = (UartWakes + 1, UartInstructions + cost);
        FindNext();
        return cost;
    }

    private static int CostAt(long now, ref long lastAt, int warmCost)
    {
        bool isCold = now - lastAt >= ColdNanoseconds;
        lastAt = now;
        return isCold ? Cost.ColdInterruption : warmCost;
    }

    private void Wake(long at)
    {
        _wakes.Enqueue(at);
        (_idleWakeAt, _fifoBytes) = (long.MaxValue, 0);
    }

    private void FindNext() => NextAt = Math.Min(_sliceEndsAt, _wakes.TryPeek(out long wakeAt) ? wakeAt : _idleWakeAt);
}
