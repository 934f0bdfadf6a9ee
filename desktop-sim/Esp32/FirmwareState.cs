namespace NanoUpsampler.Esp32;

/// <summary>
/// Stands in for editing firmware/Settings.cs and UserKernel.cs. It is in plain types, since a metered firmware has its own copy
/// of ours.
/// </summary>
internal sealed record BootSettings(string Kernel, int Factor, int RateHz, int Bias, int GainPpm, bool UsesI2s)
{
    /// <summary>The table to play in place of a built-in one.</summary>
    public (int[] Impulse, int DelayHalves)? UserTable { get; init; }

    /// <summary>A calibration to use in place of any that is stored.</summary>
    public int[]? CalibrationKnots { get; init; }

    /// <summary>The settings that also take the place of saved ones, at boot.</summary>
    public Overrides Overrides { get; init; }
}

/// <summary>Some of a board's six settings.</summary>
[Flags]
internal enum Overrides
{
    None = 0,
    Kernel = 1,
    Factor = 2,
    Rate = 4,
    Bias = 8,
    Gain = 16,
    Output = 32,
}

/// <summary>What a debugger would read from the firmware's variables.</summary>
/// <param name="Kernel">The playing kernel's name.</param>
/// <param name="Factor">Its factor.</param>
/// <param name="RateHz">The ADC's rate.</param>
/// <param name="HighestRateHz">The highest that the firmware measured that it can hold.</param>
/// <param name="BeatsPerSecond">The rate of its loop.</param>
/// <param name="GainPpm">The gain in use.</param>
/// <param name="Late">Outputs that missed their beat.</param>
/// <param name="Clipped">Outputs that were saturated.</param>
/// <param name="BootRefusal">Why the playing kernel cannot have the boot rate, or null.</param>
internal sealed record FirmwareStatus(
    string Kernel,
    int Factor,
    int RateHz,
    int HighestRateHz,
    int BeatsPerSecond,
    int GainPpm,
    long Late,
    long Clipped,
    string? BootRefusal);
