using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Times the pieces of the sampling loop on the board itself, in microseconds. Each time includes the call of a delegate,
    /// which stands for the few instructions with which the loop gets to that piece.
    /// </summary>
    internal static class Profiler
    {
        public const int Rounds = 3;

        private const int Low = 0;
        private const int Middle = 1 << (Settings.AdcBits - 1);
        private const int High = Settings.TopAdcCode;

        public delegate void Work(int argument);

        /// <summary>The slowest of the cases, numbered from 0. <paramref name="prepare"/> comes before each, and is not timed.</summary>
        public static int Slowest(Work work, int cases = 1, Work prepare = null) => Slowest(work, prepare, cases, null);

        /// <summary>The slowest that one input can be. Both delegates take an ADC code.</summary>
        public static int OfKernel(Work work, Work prepare = null)
        {
            // The first input after a reset is slow, but the loop deals with it before its first beat.
            (prepare ?? work)(Middle);

            // A level that cannot clip, and then runs at both rails, for the most clipping with and without negative weights.
            int[] codes = { Middle, Middle, Middle, Middle, Low, High, High, High, Low, Low, High, High };
            return Slowest(work, prepare, codes.Length, codes);
        }

        public static int Since(ulong start) => (int)(HighResTimer.GetCurrent() - start);

        /// <summary>Takes off what <see cref="Since"/> itself adds to a time.</summary>
        public static int LessTimer(int microseconds)
        {
            int timer = microseconds;
            for (int round = 0; round < Rounds; round++)
            {
                timer = Min(timer, Since(HighResTimer.GetCurrent()));
            }

            return microseconds - timer;
        }

        public static int Max(int left, int right) => left > right ? left : right;

        public static int Min(int left, int right) => left < right ? left : right;

        // Each case counts with its best of three rounds, so that a break or an interrupt does not.
        private static int Slowest(Work work, Work prepare, int cases, int[] arguments)
        {
            int[] best = new int[cases];
            int slowest = 0;
            for (int round = 0; round < Rounds; round++)
            {
                slowest = 0;
                for (int index = 0; index < cases; index++)
                {
                    int argument = arguments == null ? index : arguments[index];
                    prepare?.Invoke(argument);
                    ulong start = HighResTimer.GetCurrent();
                    work(argument);
                    int time = Since(start);
                    best[index] = round == 0 ? time : Min(time, best[index]);
                    slowest = Max(slowest, best[index]);
                }
            }

            return LessTimer(slowest);
        }
    }
}
