using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Sinc;

/// <summary>Between samples and floats. Each scalar loop finishes a span, or does all of it where there are no vectors.</summary>
internal static class FloatSamples
{
    // Far past what the lowest gain could bring back, and far enough below a float's limit that no sum overflows.
    private const double LargestValue = 1e30;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<short> samples, Span<float> values)
    {
        ref float first = ref MemoryMarshal.GetReference(values[..samples.Length]);
        int done = 0;
        for (; Vector.IsHardwareAccelerated && done + Vector<short>.Count <= samples.Length; done += Vector<short>.Count)
        {
            Vector<short> some = Vector.LoadUnsafe(in samples[done]);
            Vector.ConvertToSingle(Vector.WidenLower(some)).StoreUnsafe(ref first, (nuint)done);
            Vector.ConvertToSingle(Vector.WidenUpper(some)).StoreUnsafe(ref first, (nuint)(done + Vector<float>.Count));
        }

        for (; done < samples.Length; done++)
        {
            values[done] = samples[done];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(ReadOnlySpan<double> samples, Span<float> values)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            values[i] = (float)double.ClampNative(samples[i], -LargestValue, LargestValue);
        }
    }

    /// <summary>Applies the gain, rounds to the nearest sample with ties to even, and saturates.</summary>
    /// <returns>How many were saturated.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Round(ReadOnlySpan<float> values, float gain, Span<short> samples)
    {
        ref short first = ref MemoryMarshal.GetReference(samples[..values.Length]);
        Vector<int> minusOnePerFit = Vector<int>.Zero;
        int done = 0;
        for (; Vector.IsHardwareAccelerated && done + Vector<short>.Count <= values.Length; done += Vector<short>.Count)
        {
            Vector<int> low = Nearest(Vector.LoadUnsafe(in values[done]) * gain, ref minusOnePerFit);
            Vector<int> high = Nearest(Vector.LoadUnsafe(in values[done + Vector<float>.Count]) * gain, ref minusOnePerFit);
            Vector.Narrow(low, high).StoreUnsafe(ref first, (nuint)done);
        }

        int clipped = done + Vector.Sum(minusOnePerFit);
        for (; done < values.Length; done++)
        {
            float nearest = MathF.Round(values[done] * gain);
            samples[done] = (short)float.ClampNative(nearest, short.MinValue, short.MaxValue);
            clipped += samples[done] == nearest ? 0 : 1;
        }

        return clipped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Nearest(Vector<float> values, ref Vector<int> minusOnePerFit)
    {
        Vector<float> nearest = Vector.Round(values);
        Vector<float> saturated = Vector.MinNative(Vector.MaxNative(nearest, new(short.MinValue)), new(short.MaxValue));
        minusOnePerFit += Vector.Equals(nearest, saturated);
        return Vector.ConvertToInt32Native(saturated);
    }
}
