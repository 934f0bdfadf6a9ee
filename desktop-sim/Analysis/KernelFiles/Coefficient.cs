namespace NanoUpsampler.Analysis;

/// <summary>A number as it was printed.</summary>
/// <param name="Value">What it says.</param>
/// <param name="Doubt">The most that rounding it for print can have changed it.</param>
internal readonly record struct Coefficient(double Value, double Doubt);
