using NanoUpsampler.Esp32;

namespace NanoUpsampler.Firmware;

/// <summary>In the firmware's own namespace, so that it hides the desktop's Thread there.</summary>
internal static class Thread
{
    /// <summary>Even a sleep of 0 leaves the interpreter's loop, which is a break, and comes back to a new time slice.</summary>
    public static void Sleep(int milliseconds)
    {
        Clock clock = Chip.Current.Clock;
        clock.Charge(clock.Interruptions.TakeYield(clock.Now));
        clock.Wait(milliseconds * 1_000_000L);
        clock.Interruptions.StartTimeSlice(clock.Now);
        if (milliseconds > 0)
        {
            clock.RunDueEvents();
        }
    }
}
