namespace NanoUpsampler.Esp32;

/// <summary>What a debugger would read from the firmware's variables.</summary>
/// <param name="Kernel">The playing kernel's name.</param>
/// <param name="Factor">Its factor.</param>
/// <param name="RateHz">The ADC's rate.</param>
/// <param name="HighestRateHz">The highest that the firmware measured that it can hold.</param>
/// <param name="StepMicroseconds">What that rate allows for a step of the console.</param>
/// <param name="GainPpm">The gain in use.</param>
/// <param name="Late">Outputs that missed their beat.</param>
/// <param name="Delayed">Beats that were served more than a quarter of a period after their time.</param>
/// <param name="Clipped">Outputs that were saturated.</param>
/// <param name="BootRefusal">Why the playing kernel cannot have the boot rate, or null.</param>
internal sealed record FirmwareStatus(
    string Kernel,
    int Factor,
    int RateHz,
    int HighestRateHz,
    int StepMicroseconds,
    int GainPpm,
    long Late,
    long Delayed,
    long Clipped,
    string? BootRefusal);
