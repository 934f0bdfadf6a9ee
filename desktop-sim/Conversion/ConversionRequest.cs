namespace NanoUpsampler.Conversion;

/// <summary>What the user asked for. Null stands for an option that was not given.</summary>
/// <param name="Factor">Outputs for each input.</param>
/// <param name="ToRateHz">The output's rate.</param>
/// <param name="DelayInputs">How much later the signal comes out; below zero, how much earlier.</param>
/// <param name="Kernel">A name or a file.</param>
/// <param name="Scaling">The bias and gain, at 16 bits in and out.</param>
/// <param name="BuildTable">Gives a kernel's table at a factor. A null kernel is the board's default.</param>
internal sealed record ConversionRequest(
    int? Factor, double? ToRateHz, double? DelayInputs, string? Kernel, Scaling Scaling, Func<string?, int, KernelTable> BuildTable)
{
    /// <summary>Whether the band-limited kernel is named, or is the default.</summary>
    public bool IsSinc => Kernel?.Equals(ConversionPlan.SincKernel, StringComparison.OrdinalIgnoreCase) ?? ToRateHz is not null;
}
