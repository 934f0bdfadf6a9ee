using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>Measures the pieces of the sampling loop on the board itself. Each time includes a call and one reading of the timer.</summary>
    internal static class Timing
    {
        public const int Rounds = 3;

        private const int KernelTurns = 8;

        // Runs at both rails, for the most clipping that kernels with and without negative weights can do.
        private const int KernelPattern = 0b1100_1110;

        public delegate void Work(int turn);

        /// <summary>The slowest of the turns, in microseconds. The best of three rounds counts, so that an interrupt does not.</summary>
        public static int Slowest(Work work, int turns = 1)
        {
            int best = int.MaxValue;
            for (int round = 0; round < Rounds; round++)
            {
                int slowest = 0;
                for (int turn = 0; turn < turns; turn++)
                {
                    slowest = Max(slowest, Of(work, turn));
                }

                best = Min(best, slowest);
            }

            return best;
        }

        public static int Of(Work work, int turn)
        {
            ulong start = HighResTimer.GetCurrent();
            work(turn);
            return Since(start);
        }

        public static int Since(ulong start) => (int)(HighResTimer.GetCurrent() - start);

        /// <summary>The slowest that one input can be. <paramref name="push"/> takes an ADC code.</summary>
        public static int OfKernel(Work push)
        {
            // The first input after a reset is slow, but the loop deals with it before its first beat.
            push(0);
            int[] codes = new int[KernelTurns];
            for (int turn = 0; turn < KernelTurns; turn++)
            {
                codes[turn] = ((KernelPattern >> turn) & 1) * ((1 << Settings.AdcBits) - 1);
            }

            return Slowest(turn => push(codes[turn]), KernelTurns);
        }

        public static int Max(int left, int right) => left > right ? left : right;

        public static int Min(int left, int right) => left < right ? left : right;
    }
}
