namespace NanoUpsampler.Esp32;

/// <summary>What is wired to a virtual board. It is called on the firmware's thread, and only while the running pin is high.</summary>
internal abstract class Bench
{
    /// <summary>The voltage at the ADC's pin, asked once for each reading.</summary>
    public abstract double InputVolts(long nanoseconds);

    /// <summary>The running pin has gone high: after boot, and after each pause.</summary>
    public virtual void OnRunning(Chip chip)
    {
    }

    public virtual void OnAdcCode(int code, long nanoseconds)
    {
    }

    /// <summary>An unsigned code has reached the DAC's pin, or the external DAC.</summary>
    public virtual void OnOutputCode(int code, long nanoseconds)
    {
    }
}
