namespace NanoUpsampler.Esp32;

/// <summary>Virtual time, in nanoseconds since power-up, and what is to happen in it. It is the same on every run.</summary>
internal sealed class Clock(BoardModel model, Meter meter)
{
    private const int IdlePollsBeforeMoving = 2;

    private readonly int _nanosecondsPerInstruction = model.NanosecondsPerInstruction;
    private readonly PriorityQueue<Action, (long Time, long Order)> _agenda = new();
    private long _nextEventAt = long.MaxValue;
    private long _eventsScheduled;
    private long _waited;
    private long _unservedBeats;
    private int _idlePolls;

    public long Now => _waited + ((meter.Instructions + meter.Surcharge) * _nanosecondsPerInstruction);

    public Interruptions Interruptions { get; } = new();

    /// <summary>The rate of the firmware's loop while it runs, or 0. A board that takes no time skips from beat to beat.</summary>
    public int BeatsPerSecond { get; set; }

    /// <summary>The most that one such skip may be. Short skips give the console its spare time, and make the simulation slower.</summary>
    public int LongestSkipMicroseconds { get; set; } = int.MaxValue;

    /// <summary>
    /// Runs <paramref name="action"/> on the firmware's thread, when the firmware next reads the timer or sleeps, from that time on.
    /// </summary>
    public void At(long nanoseconds, Action action)
    {
        _agenda.Enqueue(action, (nanoseconds, _eventsScheduled++));
        _nextEventAt = Math.Min(_nextEventAt, nanoseconds);
    }

    /// <summary>The cost of a driver call, and of the interruptions that have come since the last one.</summary>
    public void Charge(int instructions)
    {
        _waited += instructions * _nanosecondsPerInstruction;
        while (Now >= Interruptions.NextAt)
        {
            _waited += Interruptions.TakeNext() * _nanosecondsPerInstruction;
        }
    }

    /// <summary>Time in which the interpreter does nothing: a blocking call, or a stall.</summary>
    public void Wait(long nanoseconds) => _waited += Math.Max(nanoseconds, 0);

    /// <summary>Tells the clock that the firmware has written a beat's output.</summary>
    public void BeatServed() => (_unservedBeats, _idlePolls) = (Math.Max(_unservedBeats - 1, 0), 0);

    /// <summary>The firmware reads the timer.</summary>
    public long PollMicroseconds()
    {
        Charge(Cost.TimerRead);
        if (_nanosecondsPerInstruction == 0 && BeatsPerSecond > 0 && (_unservedBeats == 0 || ++_idlePolls > IdlePollsBeforeMoving))
        {
            Skip();
        }

        RunDueEvents();
        return Now / 1000;
    }

    public void RunDueEvents()
    {
        while (Now >= _nextEventAt)
        {
            Action due = _agenda.Dequeue();
            _nextEventAt = _agenda.TryPeek(out _, out var next) ? next.Time : long.MaxValue;
            due();
        }
    }

    // Waiting is all that moves this clock. It stays on a beat until that is served, unless the firmware is plainly waiting for a
    // later one.
    private void Skip()
    {
        const long Million = 1_000_000;
        long microseconds = _waited / 1000;
        long intoBeat = microseconds % Million * BeatsPerSecond % Million;
        long skip = Math.Min((Million - intoBeat + BeatsPerSecond - 1) / BeatsPerSecond, LongestSkipMicroseconds);
        _waited = (microseconds + skip) * 1000;
        _unservedBeats = (intoBeat + (skip * BeatsPerSecond)) / Million;
        _idlePolls = 0;
    }
}
