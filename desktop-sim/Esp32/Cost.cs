namespace NanoUpsampler.Esp32;

/// <summary>What the interpreter charges, in units of one IL instruction. The ratios come from nanoCLR on a desktop.</summary>
internal static class Cost
{
    public const int Call = 8;
    public const int NativeCall = 25;
    public const int Lock = 80;

    /// <summary>Not measured: taken to be as dear as a lock, which allocates too.</summary>
    public const int Allocation = Lock;

    /// <summary>DacChannel.WriteValue and AdcChannel.ReadValue: a dozen instructions around a lock and a native call.</summary>
    public const int LockedDriverCall = Call + 12 + Lock + NativeCall;

    /// <summary>HighResTimer.GetCurrent, a wrapper around a native call.</summary>
    public const int TimerRead = Call + 2 + NativeCall;

    /// <summary>Assumed: the interpreter leaves the thread for FreeRTOS's timer commands, a yield and a poll of events.</summary>
    public const int Break = 120;

    /// <summary>Assumed: the UART's task moves what has come into the receive ring.</summary>
    public const int UartWake = 60;

    /// <summary>Assumed: marking the firmware's objects, and sweeping a heap that is full of dead ones.</summary>
    public const int Collection = 2000;
}
