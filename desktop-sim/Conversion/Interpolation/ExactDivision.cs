using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Interpolation;

/// <summary><see cref="FinalScaler"/> in vectors: raw × gain / rawGain, rounded with ties to even, and saturated.</summary>
internal sealed class ExactDivision
{
    // Up to this divisor, a quotient that fits 16 bits has an exact dividend, and is either a tie or at least 2^-37 from one.
    // Dividing doubles is off by at most 2^-38 there, so it rounds as dividing integers does.
    private const long LargestDivisorInDoubles = 1L << 36;

    private readonly Scaling _scaling;
    private readonly long _rawGain;
    private readonly long _multiplier;
    private readonly long _divisor;

    /// <param name="gainPpm">The gain in millionths.</param>
    /// <param name="rawGain">What the raw values are multiplied by.</param>
    public ExactDivision(int gainPpm, long rawGain)
    {
        _scaling = new Scaling(Scaling.MaxBits, Scaling.MaxBits, gainPpm: gainPpm);
        _rawGain = rawGain;
        long common = (long)BigInteger.GreatestCommonDivisor(gainPpm, rawGain * Scaling.UnitGain);
        (_multiplier, _divisor) = (gainPpm / common, rawGain * Scaling.UnitGain / common);
    }

    /// <param name="raw">Whole numbers. They are overwritten.</param>
    /// <param name="samples">Receives the results.</param>
    /// <returns>How many were saturated.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Round(Span<double> raw, Span<short> samples)
    {
        if (_divisor > LargestDivisorInDoubles)
        {
            var scaler = new FinalScaler(_scaling, _scaling.GainPpm, _rawGain);
            for (int i = 0; i < raw.Length; i++)
            {
                samples[i] = (short)(scaler.ToCode((long)raw[i]) - Interpolator.MiddleCode);
            }

            return (int)scaler.Clipped;
        }

        (double multiplier, double divisor) = (_multiplier, _divisor);
        Span<Vector<double>> vectors = Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<double, Vector<double>>(raw) : [];
        foreach (ref Vector<double> vector in vectors)
        {
            vector = vector * multiplier / divisor;
        }

        foreach (ref double value in raw[(vectors.Length * Vector<double>.Count)..])
        {
            value = value * multiplier / divisor;
        }

        return Samples.Round(raw, samples);
    }
}
