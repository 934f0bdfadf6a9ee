namespace NanoUpsampler.Esp32;

/// <summary>
/// What the interpreter charges, in units of one IL instruction. The figures are those of an emulated ESP32 in a sampling loop,
/// where most of the time goes to misses in the flash cache; docs/performance.md has them.
/// </summary>
internal static class Cost
{
    /// <summary>Each method has code and tables of its own to fetch from the flash.</summary>
    public const int Call = 64;

    /// <summary>One that is seldom made, such as Array.Copy.</summary>
    public const int NativeCall = 58;

    public const int Allocation = 5;

    /// <summary>GpioPin.Write, which takes a lock.</summary>
    public const int LockedDriverCall = 120;

    /// <summary>These three are called directly, as the image does, and the first two so often that they stay in the cache.</summary>
    public const int TimerRead = 12, DacWrite = 88, AdcRead = 85;

    /// <summary>SerialPort.BytesToRead.</summary>
    public const int SerialCount = 18;

    /// <summary>I2sDevice.Write, with the copy of its SpanByte.</summary>
    public const int I2sWrite = 125;

    /// <summary>The interpreter leaves the thread for FreeRTOS's timer commands, a yield and a poll of events.</summary>
    public const int Break = 132;

    /// <summary>The UART's task moves what has come into the receive ring.</summary>
    public const int UartWake = 120;

    /// <summary>Either of those two, after a time in which its code has left the cache.</summary>
    public const int ColdInterruption = 390;

    /// <summary>As long as 13,000 instructions that are in the cache, which is what it takes on a 32-bit desktop nanoCLR.</summary>
    public const int Collection = 6100;
}
