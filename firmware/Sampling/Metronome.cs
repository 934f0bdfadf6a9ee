using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The beats of a sampling loop. Time is counted in ticks of 1/rate microseconds, so a beat is exactly a million ticks
    /// at any rate, and nothing is rounded that could drift. Beats fall on whole multiples of that since the timer started.
    /// </summary>
    /// <remarks>In every product with the timer the signed operand is on the left, since on the board its type is the result's.</remarks>
    internal sealed class Metronome
    {
        public const int Beat = 1_000_000;

        /// <summary>In place of a beat: the loop must return.</summary>
        public const long Stop = 0;

        /// <summary>Beats a second, which is also ticks a microsecond.</summary>
        public readonly long Rate;

        /// <summary>How long after its time a beat is still punctual. It is never less than the timer's resolution.</summary>
        public readonly long Tolerance;

        /// <summary>How long after its time a beat may still be played, and counted as delayed. Any later, it is missed.</summary>
        public readonly long Grace;

        /// <summary>A negative lateness: from here on, the beat is too near for a step of background work or a yield.</summary>
        public readonly long AlmostDue;

        private readonly Output _output;
        private readonly Counts _counts;
        private readonly Background _background;
        private readonly int _outputsPerBeat;
        private readonly long _ticksBetweenYields;
        private long _yieldAt;

        /// <param name="output">Covers missed beats. Its background work gets the spare time.</param>
        /// <param name="pipeline">Gives the rate, and counts missed beats.</param>
        /// <param name="graceMicroseconds">Added to the grace, for an output that is buffered.</param>
        public Metronome(Output output, Pipeline pipeline, int graceMicroseconds = 0)
        {
            _output = output;
            _counts = pipeline.Counts;
            _background = output.Background;
            _outputsPerBeat = pipeline.OutputsPerBeat;
            Breaks breaks = output.Breaks;
            Rate = pipeline.BeatsPerSecond;
            Tolerance = Profiler.Max(Beat / Deadline.Parts, pipeline.BeatsPerSecond);
            long interrupted = Tolerance + (Rate * (_background.LongestStepMicroseconds + breaks.ColdInterruptMicroseconds));
            Grace = (interrupted < Beat ? interrupted : Beat) + (Rate * graceMicroseconds);
            int longestJob = Profiler.Max(_background.LongestStepMicroseconds, breaks.YieldMicroseconds);
            AlmostDue = -1 - (Rate * (longestJob + (2 * breaks.PollMicroseconds)));
            _ticksBetweenYields = Rate * (Breaks.ShortestSliceMicroseconds / 4);
            _yieldAt = breaks.IsWorthYielding ? 0 : long.MaxValue;
        }

        private Metronome() => Tolerance = -1;

        /// <summary>One for which it is always time, so that a loop runs flat out.</summary>
        public static Metronome Unpaced() => new();

        /// <summary>The first beat after a wait, with time left to enter the loop.</summary>
        public long FirstBeat(int waitMicroseconds = 0)
        {
            // The old time slice could end before the loop comes to its first yield.
            Thread.Sleep(0);
            long earliest = (Rate * (long)HighResTimer.GetCurrent()) + (Rate * waitMicroseconds) - AlmostDue;
            return (earliest + Beat - 1) / Beat * Beat;
        }

        /// <summary>Waits for a beat, and uses the spare time. Beats that have gone by are counted and skipped.</summary>
        /// <returns>The beat that is now due, or <see cref="Stop"/>.</returns>
        public long WaitFor(long due)
        {
            long rate = Rate, almostDue = AlmostDue;
            Background background = _background;
            while (true)
            {
                long lateness;
                do
                {
                    lateness = (rate * (long)HighResTimer.GetCurrent()) - due;
                }
                while ((ulong)lateness >= (ulong)almostDue);

                if (lateness < 0 && due + lateness < _yieldAt)
                {
                    background.IsRested = true;
                    if (background.Step())
                    {
                        return Stop;
                    }
                }
                else if (lateness < 0)
                {
                    _yieldAt = due + lateness + _ticksBetweenYields;
                    Thread.Sleep(0);
                }
                else if (lateness <= Tolerance)
                {
                    background.IsRested = true;
                    return due;
                }
                else if (lateness <= Grace)
                {
                    _counts.Delayed++;
                    return due;
                }
                else
                {
                    long missed = (lateness / Beat) + 1;
                    due += missed * Beat;
                    _counts.AddLate(missed * _outputsPerBeat);
                    if (!_output.CoverGap(missed * _outputsPerBeat))
                    {
                        return Stop;
                    }
                }
            }
        }
    }
}
