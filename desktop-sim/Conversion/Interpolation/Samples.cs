using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>Between 16-bit samples and doubles. Each scalar loop finishes a span, or does all of it where there are no vectors.</summary>
/// <remarks>Hot loops here and beside it skip tiered compilation: a conversion is over before the JIT would come back to them.</remarks>
internal static class Samples
{
    /// <summary>Doubles near 1.5 × 2^52 are 1 apart. Adding it rounds to an integer, and leaves that in the low bits.</summary>
    public const double IntegerGrid = 3L << 51;

    private const double FarOutOfRange = 1 << 20;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<short> samples, Span<double> values)
    {
        var from = MemoryMarshal.Cast<short, Vector<short>>(samples);
        var to = MemoryMarshal.Cast<double, Vector<double>>(values);
        int done = 0;
        for (; Vector.IsHardwareAccelerated && done < from.Length; done++)
        {
            Vector.Widen(from[done], out Vector<int> low, out Vector<int> high);
            Vector.Widen(Vector.ConvertToSingle(low), out to[4 * done], out to[(4 * done) + 1]);
            Vector.Widen(Vector.ConvertToSingle(high), out to[(4 * done) + 2], out to[(4 * done) + 3]);
        }

        for (int i = done * Vector<short>.Count; i < samples.Length; i++)
        {
            values[i] = samples[i];
        }
    }

    /// <summary>Rounds to the nearest sample, ties to even, and saturates.</summary>
    /// <returns>How many were saturated.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Round(ReadOnlySpan<double> values, Span<short> samples)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(values);
        var to = MemoryMarshal.Cast<short, Vector<short>>(samples[..values.Length]);
        Vector<int> minusOnePerFit = Vector<int>.Zero;
        int done = 0;
        for (; Vector.IsHardwareAccelerated && done < to.Length; done++)
        {
            var four = from.Slice(4 * done, 4);
            Vector<int> low = Vector.Narrow(Nearest(four[0]), Nearest(four[1]));
            Vector<int> high = Vector.Narrow(Nearest(four[2]), Nearest(four[3]));
            to[done] = Vector.Narrow(Saturate(low), Saturate(high));
            minusOnePerFit += Vector.Equals(low, Saturate(low)) + Vector.Equals(high, Saturate(high));
        }

        int clipped = (done * Vector<short>.Count) + Vector.Sum(minusOnePerFit);
        for (int i = done * Vector<short>.Count; i < values.Length; i++)
        {
            double nearest = Math.Round(values[i]);
            samples[i] = (short)Math.Clamp(nearest, short.MinValue, short.MaxValue);
            clipped += samples[i] == nearest ? 0 : 1;
        }

        return clipped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Nearest(Vector<double> values) => Vector.AsVectorInt64(
        Vector.MinNative(Vector.MaxNative(values, new(-FarOutOfRange)), new(FarOutOfRange)) + new Vector<double>(IntegerGrid));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Saturate(Vector<int> values) => Vector.Min(Vector.Max(values, new(short.MinValue)), new(short.MaxValue));
}
