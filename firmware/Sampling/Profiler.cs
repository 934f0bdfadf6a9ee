using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Times work on the board itself, in microseconds. Each time includes the call of a delegate, which stands for the few
    /// instructions with which a loop gets to that work.
    /// </summary>
    internal static class Profiler
    {
        public const int Rounds = 3;

        public delegate void Work(int argument);

        /// <summary>
        /// The slowest of the cases, numbered from 0. Each counts with its best of a few rounds, so that a break or an interrupt
        /// does not. <paramref name="prepare"/> comes before each, and is not timed.
        /// </summary>
        public static int Slowest(Work work, int cases = 1, Work prepare = null)
        {
            int[] best = new int[cases];
            int slowest = 0;
            for (int round = 0; round < Rounds; round++)
            {
                slowest = 0;
                for (int index = 0; index < cases; index++)
                {
                    prepare?.Invoke(index);
                    ulong start = HighResTimer.GetCurrent();
                    work(index);
                    int time = Since(start);
                    best[index] = round == 0 ? time : Min(time, best[index]);
                    slowest = Max(slowest, best[index]);
                }
            }

            return Max(slowest - TimerMicroseconds(), 0);
        }

        public static int Since(ulong start) => (int)(HighResTimer.GetCurrent() - start);

        /// <summary>What reading the timer adds to a time.</summary>
        public static int TimerMicroseconds()
        {
            int timer = int.MaxValue;
            for (int round = 0; round < Rounds; round++)
            {
                timer = Min(timer, Since(HighResTimer.GetCurrent()));
            }

            return timer;
        }

        public static int Max(int left, int right) => left > right ? left : right;

        public static int Min(int left, int right) => left < right ? left : right;
    }
}
