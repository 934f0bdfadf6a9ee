namespace NanoUpsampler.Esp32;

/// <summary>What is wired to a virtual board. It is called on the firmware's thread, and hears only what happens while it runs.</summary>
internal abstract class Bench
{
    /// <summary>The voltage at the ADC's pin, asked once for each reading while a sampling loop runs.</summary>
    public abstract double InputVolts(long nanoseconds);

    /// <summary>The same at boot and in a pause. Null if the signal is only for the loop: the ADC then reads its middle code.</summary>
    public virtual double? PausedInputVolts(long nanoseconds) => null;

    /// <summary>A sampling loop is starting: after boot, and after each pause.</summary>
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
