using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The beats of a sampling loop. Time is counted in ticks of 1/rate microseconds, so a beat is exactly a million ticks
    /// at any rate, and nothing is rounded that could drift. Beats fall on whole multiples of that since the timer started.
    /// </summary>
    internal sealed class Metronome
    {
        public const int Beat = 1_000_000;

        public Metronome(int beatsPerSecond, int consoleStepMicroseconds)
        {
            TicksPerMicrosecond = beatsPerSecond;
            Tolerance = Timing.Max(Beat / 4, beatsPerSecond);
            ConsoleStep = TicksPerMicrosecond * consoleStepMicroseconds;
        }

        public long TicksPerMicrosecond { get; }

        /// <summary>How long after its time a beat may still be played: a quarter of a beat, or the timer's resolution.</summary>
        public long Tolerance { get; }

        /// <summary>With more than this to wait, a step of the console fits in.</summary>
        public long ConsoleStep { get; }

        /// <summary>The beats that have gone by, for a beat that is this late.</summary>
        public static long Missed(long lateness) => (lateness / Beat) + 1;

        /// <summary>The first beat after a wait, with time left to enter the loop.</summary>
        public long FirstBeat(int waitMicroseconds = 0)
        {
            // The signed operand goes on the left, since on the board its type is the result's.
            long earliest = (TicksPerMicrosecond * (long)HighResTimer.GetCurrent()) + (TicksPerMicrosecond * waitMicroseconds) + ConsoleStep;
            return ((earliest / Beat) + 1) * Beat;
        }
    }
}
