using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// What takes the processor from the loop, in microseconds, as measured at boot. The interpreter takes a break whenever its
    /// time slice ends, which could be just before a beat. So the loops yield: they take the break early, where there is room for
    /// it, and that starts a new slice.
    /// </summary>
    internal sealed class Breaks
    {
        /// <summary>A slice ends on the second tick of 10 ms after it began, so it always lasts this long.</summary>
        public const int ShortestSliceMicroseconds = 10_000;

        /// <summary>The longest break of a loop that yields in time: an interrupt, or another task such as Wi-Fi.</summary>
        public readonly int StrayMicroseconds;

        /// <summary>The longest yield, of some that are spaced as a loop's are.</summary>
        public readonly int YieldMicroseconds;

        /// <summary>
        /// What the UART's task takes when bytes arrive after a quiet time. It cannot be timed, since none need be arriving. It is at
        /// least as long as the first yield: both are a trip through the operating system, with little of its code in the cache.
        /// </summary>
        public readonly int ColdInterruptMicroseconds;

        /// <summary>One turn of a loop that polls the timer: how long a beat can go unnoticed.</summary>
        public readonly int PollMicroseconds;

        private const int WatchMicroseconds = 120_000;
        private const int PollsTimed = 64;

        // After a yield, the first turns of a loop are slow by their own cache misses.
        private const int ColdTurns = 2;

        // The UART's task wakes when the line has been idle for ten bytes, so at most once in eleven, at 115,200 baud.
        private const int InterruptPeriodMicroseconds = 11 * 10 * 1_000_000 / 115_200;

        // On an emulated ESP32, with the misses that follow it.
        private const int UsualColdInterruptMicroseconds = 280;

        // Every 50th yield is longer: the runtime then leaves its scheduler too.
        private const int YieldsTimed = 60;

        public Breaks()
        {
            PollMicroseconds = (Profiler.Slowest(Poll) + PollsTimed - 1) / PollsTimed;
            int timer = Profiler.TimerMicroseconds();
            int firstYield = TimeYield() - timer;
            ColdInterruptMicroseconds = firstYield <= 0 ? 0 : Profiler.Max(firstYield, UsualColdInterruptMicroseconds);
            for (int turn = 0; turn < YieldsTimed; turn++)
            {
                YieldMicroseconds = Profiler.Max(YieldMicroseconds, TimeYield() - timer);
                StrayMicroseconds = Profiler.Max(StrayMicroseconds, LongestGap(WatchMicroseconds / YieldsTimed));
            }
        }

        /// <summary>False on a simulated board that takes no breaks.</summary>
        public bool IsWorthYielding => YieldMicroseconds > 0;

        // One that follows another closely finds its code in the cache.
        private int WarmInterruptMicroseconds => Profiler.Min(ColdInterruptMicroseconds, InterruptPeriodMicroseconds) / 3;

        /// <summary>The longest that one stretch of work can take, with the UART's task waking as often as it can.</summary>
        public int WithInterrupts(int microseconds) => microseconds + ColdInterruptMicroseconds
            + (microseconds / (InterruptPeriodMicroseconds - WarmInterruptMicroseconds) * WarmInterruptMicroseconds);

        /// <summary>The same on average, for work that goes on without end.</summary>
        public int WithInterruptLoad(int microseconds) =>
            (int)((long)microseconds * InterruptPeriodMicroseconds / (InterruptPeriodMicroseconds - WarmInterruptMicroseconds));

        private static int TimeYield()
        {
            ulong start = HighResTimer.GetCurrent();
            Thread.Sleep(0);
            return Profiler.Since(start);
        }

        // A turn has as many instructions as one of the wait in DacOutput.Loop.
        private static void Poll(int index)
        {
            int left = PollsTimed;
            do
            {
                HighResTimer.GetCurrent();
                left--;
            }
            while (left > index);
        }

        // How much longer the longest turn is than the mean. A simulated timer may stand still, so the turns are limited too.
        private static int LongestGap(int microseconds)
        {
            int mostTurns = microseconds / 2;
            int turns = 0;
            int longest = 0;
            int elapsed = 0;
            ulong start = HighResTimer.GetCurrent();
            while (elapsed < microseconds && turns < mostTurns)
            {
                int gap = (int)(HighResTimer.GetCurrent() - start) - elapsed;
                longest = turns >= ColdTurns && gap > longest ? gap : longest;
                elapsed += gap;
                turns++;
            }

            return Profiler.Max(longest - ((elapsed + turns - 1) / turns), 0);
        }
    }
}
