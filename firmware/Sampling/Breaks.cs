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

        /// <summary>The longest break of a loop that never yields: the interpreter's own and a stray one may come together.</summary>
        public readonly int LongestMicroseconds;

        /// <summary>The longest break of a loop that yields in time: an interrupt, or another task such as Wi-Fi.</summary>
        public readonly int StrayMicroseconds;

        /// <summary>The longest yield, of some that are spaced as a loop's are.</summary>
        public readonly int YieldMicroseconds;

        /// <summary>One wake of the UART's task. Nothing need be arriving at boot, so it is taken to be half of a break.</summary>
        public readonly int UartWakeMicroseconds;

        /// <summary>One turn of a loop that polls the timer: how long a beat can go unnoticed.</summary>
        public readonly int PollMicroseconds;

        /// <summary>False on a simulated board that takes no breaks.</summary>
        public readonly bool IsWorthYielding;

        private const int WatchMicroseconds = 120_000;
        private const int PollsTimed = 64;

        // Every 50th yield is longer: the runtime then leaves its scheduler too.
        private const int YieldsTimed = 60;

        // The UART's task wakes when the line has been idle for ten bytes, so at most once in eleven, at 115,200 baud.
        private const int UartWakePeriodMicroseconds = 11 * 10 * 1_000_000 / 115_200;

        public Breaks()
        {
            PollMicroseconds = (Profiler.Slowest(Poll) + PollsTimed - 1) / PollsTimed;
            YieldMicroseconds = Profiler.Slowest(_ => Thread.Sleep(0));
            int longestSeen = LongestGap(WatchMicroseconds);

            // The interpreter's own break is no longer than a quick yield. Anything longer was a stray one.
            int ownBreak = Profiler.Min(longestSeen, YieldMicroseconds);
            IsWorthYielding = ownBreak > 0;
            UartWakeMicroseconds = Profiler.Min(ownBreak, UartWakePeriodMicroseconds) / 2;
            for (int turn = 0; turn < YieldsTimed; turn++)
            {
                ulong start = HighResTimer.GetCurrent();
                Thread.Sleep(0);
                YieldMicroseconds = Profiler.Max(YieldMicroseconds, Profiler.LessTimer(Profiler.Since(start)));
                StrayMicroseconds = Profiler.Max(StrayMicroseconds, LongestGap(WatchMicroseconds / YieldsTimed));
            }

            LongestMicroseconds = Profiler.Max(longestSeen, ownBreak + StrayMicroseconds);
        }

        /// <summary>The longest that one stretch of work can take, with the UART's task waking as often as it can.</summary>
        public int WithUartWakes(int microseconds) =>
            microseconds + ((1 + (microseconds / (UartWakePeriodMicroseconds - UartWakeMicroseconds))) * UartWakeMicroseconds);

        /// <summary>The same on average, for work that goes on without end.</summary>
        public int WithUartLoad(int microseconds) =>
            (int)((long)microseconds * UartWakePeriodMicroseconds / (UartWakePeriodMicroseconds - UartWakeMicroseconds));

        // A turn has as many instructions as one of the wait in DacOutput.Play.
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
                longest = gap > longest ? gap : longest;
                elapsed += gap;
                turns++;
            }

            return longest - ((elapsed + turns - 1) / turns);
        }
    }
}
