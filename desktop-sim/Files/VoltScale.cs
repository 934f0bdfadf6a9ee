namespace NanoUpsampler.Files;

/// <summary>What a CSV file holds for a 16-bit sample: <c>OffsetVolts + sample × VoltsPerUnit</c>.</summary>
public sealed record VoltScale(double OffsetVolts, double VoltsPerUnit)
{
    /// <summary>Full scale is ±1 V, so a CSV file holds the values that a WAV file reads as.</summary>
    public static VoltScale FullScale { get; } = new(0, 1.0 / 32768);
}
