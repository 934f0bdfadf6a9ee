namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Works out the periods at which a ring of slots keeps time. An output is due within a quarter of a period after its beat.
    /// The background's interrupts come at any moment and can last longer than that, so while it is busy an output may be delayed.
    /// It must still be written before the next beat.
    /// </summary>
    internal static class Deadline
    {
        /// <summary>An output is due within one of this many parts of a period.</summary>
        public const int Parts = 4;

        // Longer runs of slots are made of runs of this length, which must end no later than they began.
        private const int LongestRunSlots = 10;

        /// <summary>The shortest period, in microseconds. A slot may run into the next, so every run of slots is tried.</summary>
        /// <param name="slots">The worst time of each slot, with the background idle.</param>
        /// <param name="steps">What a step of the background adds to each. A run has one at most, since another needs a wait.</param>
        /// <param name="breaks">What else takes time.</param>
        /// <param name="isEverIdle">False if the background is known to be busy.</param>
        public static int ShortestPeriod(int[] slots, int[] steps, Breaks breaks, bool isEverIdle)
        {
            int longestRun = Profiler.Min(slots.Length, LongestRunSlots);
            int[] idle = new int[longestRun + 1];
            int[] busy = new int[longestRun + 1];
            for (int first = 0; first < slots.Length; first++)
            {
                for (int run = 1, work = 0, step = 0; run <= longestRun; run++)
                {
                    int slot = (first + run - 1) % slots.Length;
                    work += slots[slot];
                    step = step == 0 ? steps[slot] : step;
                    idle[run] = work > idle[run] ? work : idle[run];
                    busy[run] = work + step > busy[run] ? work + step : busy[run];
                }
            }

            // A run may begin late: a beat goes unnoticed for a poll, one that has passed takes two, and a stray break may come.
            int delay = (2 * breaks.PollMicroseconds) + breaks.StrayMicroseconds;
            int period = breaks.WithInterruptLoad(RateLimits.WithMargin(idle[longestRun])) / longestRun;
            for (int run = 0; run <= longestRun; run++)
            {
                period = Profiler.Max(period, breaks.WithInterrupts(delay + RateLimits.WithMargin(busy[run])) / (run + 1));
                period = Profiler.Max(period, isEverIdle ? Parts * (delay + RateLimits.WithMargin(idle[run])) / ((Parts * run) + 1) : 0);
            }

            return period;
        }
    }
}
