namespace NanoUpsampler.Scope;

/// <summary>The two channels, taken for the ADC pin and the DAC pin.</summary>
internal sealed class PinPair(Pin adc, Pin dac, double pointsPerSecond, double nominalCode)
{
    private const int FewestCodes = 64;

    public InputTrace Input { get; } = new(adc);

    public Pin Dac => dac;

    public double PointsPerSecond => pointsPerSecond;

    /// <summary>One DAC code at its nominal size, unless the swing shows another scale. A tiny one is taken for a ×10 probe's.</summary>
    public double Code { get; } = Math.Clamp(
        nominalCode / dac.HalfSwing / (2 * dac.HalfSwing < 26 * nominalCode ? 10 : 1), 2.0 / 255, 2.0 / FewestCodes);

    /// <summary>Whether the output comes near an end of the DAC's range. With no DC in the capture, that cannot be ruled out.</summary>
    public bool MaySaturate => dac.Middle - dac.HalfSwing < 25 * nominalCode || dac.Middle + dac.HalfSwing > 240 * nominalCode;

    public bool IsFaint => 2 * dac.HalfSwing < FewestCodes * nominalCode;
}
