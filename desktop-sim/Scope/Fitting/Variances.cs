using System.Collections.ObjectModel;

namespace NanoUpsampler.Scope;

/// <summary>The noise in a capture, as far as a fit has learnt it.</summary>
/// <param name="Level">Of a level about the kernel's shape.</param>
/// <param name="Reading">Of the ADC's reading about its pin.</param>
/// <param name="Jitter">Of the reading's instant, in input periods.</param>
/// <param name="Bend">Of the transfer curve's change of slope at a knot.</param>
internal readonly record struct Variances(double Level, double Reading, double Jitter, double Bend)
{
    /// <summary>What each stray reading adds to its variance, by input.</summary>
    public IReadOnlyDictionary<int, double> Strays { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    public double OfInput(int input, double slope) => OfReading(slope) + Strays.GetValueOrDefault(input);

    public double OfReading(double slope) => Reading + (Jitter * slope * slope);
}
