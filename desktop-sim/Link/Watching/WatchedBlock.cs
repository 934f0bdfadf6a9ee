namespace NanoUpsampler.Link.Watching;

/// <summary>An unbroken run of a watched board's readings, with the desktop's outputs for them.</summary>
/// <param name="FirstInput">How many readings came before these, lost ones too.</param>
/// <param name="AdcCodes">As the ADC gave them.</param>
/// <param name="KernelInputs">The same after the board's calibration, if it has one.</param>
/// <param name="Outputs">The factor's worth for each reading, with the kernel's delay still in.</param>
/// <param name="FollowsGap">Readings were lost just before these, so the first few outputs are not the board's.</param>
internal sealed record WatchedBlock(long FirstInput, int[] AdcCodes, int[] KernelInputs, int[] Outputs, bool FollowsGap)
{
    /// <summary>The block as the board sent it.</summary>
    public string Line { get; init; } = "";
}
