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

        /// <summary>How long after its time a beat may still be played: a quarter of a beat, or the timer's resolution.</summary>
        public readonly long Tolerance;

        private readonly Pipeline _pipeline;
        private readonly SerialConsole _console;
        private readonly long _consoleStep;

        public Metronome(Pipeline pipeline, SerialConsole console)
        {
            _pipeline = pipeline;
            _console = console;
            Rate = pipeline.BeatsPerSecond;
            Tolerance = Timing.Max(Beat / 4, pipeline.BeatsPerSecond);
            _consoleStep = Rate * pipeline.ConsoleStepMicroseconds;
        }

        /// <summary>The first beat after a wait, with time left to enter the loop.</summary>
        public long FirstBeat(int waitMicroseconds = 0)
        {
            long earliest = (Rate * (long)HighResTimer.GetCurrent()) + (Rate * waitMicroseconds) + _consoleStep;
            return ((earliest / Beat) + 1) * Beat;
        }

        /// <summary>Waits for a beat, and gives the spare time to the console. Beats that have gone by are counted and skipped.</summary>
        /// <returns>The beat that is now due, or <see cref="Stop"/>.</returns>
        public long WaitFor(long due)
        {
            while (true)
            {
                long lateness = (Rate * (long)HighResTimer.GetCurrent()) - due;
                if (lateness < 0)
                {
                    if (-lateness > _consoleStep && _console.Step())
                    {
                        return Stop;
                    }
                }
                else if (lateness <= Tolerance)
                {
                    return due;
                }
                else
                {
                    long missed = (lateness / Beat) + 1;
                    due += missed * Beat;
                    if (!_pipeline.Miss(missed))
                    {
                        return Stop;
                    }
                }
            }
        }
    }
}
