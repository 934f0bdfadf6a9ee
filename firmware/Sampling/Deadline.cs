namespace NanoUpsampler.Firmware
{
    /// <summary>An output must be written within a quarter of a period after its beat. This works out which periods allow that.</summary>
    internal static class Deadline
    {
        /// <summary>The deadline is one of this many parts of a period after the beat.</summary>
        public const int Parts = 4;

        // Longer runs of slots are made of runs of this length, which must end no later than they began.
        private const int LongestRunSlots = 8;

        /// <summary>The shortest period, in microseconds, at which no output is late, nor at any longer one.</summary>
        /// <param name="slots">The worst time of each slot of a ring.</param>
        /// <param name="breaks">What else takes time.</param>
        /// <param name="slotsBetweenYields">The most that there are.</param>
        public static int ShortestPeriod(int[] slots, Breaks breaks, int slotsBetweenYields)
        {
            // At long periods the yields are too far apart to forestall a break. Those periods must have room for one.
            int withBreak = WithDelay(slots, breaks, breaks.LongestMicroseconds);
            bool yieldsInTime = (slotsBetweenYields * withBreak) + (withBreak / 2) < Breaks.ShortestSliceMicroseconds;
            return yieldsInTime ? WithDelay(slots, breaks, breaks.StrayMicroseconds) : withBreak;
        }

        // A slot may run into the next, so long as every run of slots, begun one poll and one break late, ends within the deadline.
        private static int WithDelay(int[] slots, Breaks breaks, int breakMicroseconds)
        {
            int delay = breaks.PollMicroseconds + breakMicroseconds;
            int longestRun = Profiler.Min(slots.Length, LongestRunSlots);
            int period = Parts * breaks.WithUartWakes(delay);
            for (int first = 0; first < slots.Length; first++)
            {
                int work = 0;
                for (int run = 1; run <= longestRun; run++)
                {
                    work += RateLimits.WithMargin(slots[(first + run - 1) % slots.Length]);
                    period = Profiler.Max(period, Parts * breaks.WithUartWakes(delay + work) / ((Parts * run) + 1));
                }

                period = Profiler.Max(period, breaks.WithUartLoad(work) / longestRun);
            }

            return period;
        }
    }
}
