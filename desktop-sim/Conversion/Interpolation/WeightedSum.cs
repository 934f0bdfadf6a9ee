using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>sums[i] = constant + Σ weight × values[i + offset], for many i at once.</summary>
/// <remarks>Its users keep every product and sum exact in a double, so neither the order nor a fused multiply-add changes a bit.</remarks>
internal sealed class WeightedSum(double constant, int mostTerms)
{
    private readonly int[] _offsets = new int[mostTerms];
    private readonly double[] _weights = new double[mostTerms];
    private int _terms;
    private int _farthestOffset;

    /// <summary>Rounds a count up to one that leaves nothing to the scalar loop, on vectors of up to 512 bits.</summary>
    public static int WholeBatches(int sums) => (sums + 31) & ~31;

    /// <summary>Adds a term, unless its weight is zero.</summary>
    public void Add(int offset, double weight)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        if (weight != 0)
        {
            (_offsets[_terms], _weights[_terms]) = (offset, weight);
            _terms++;
            _farthestOffset = Math.Max(_farthestOffset, offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<double> values, Span<double> sums)
    {
        // The slice is the bounds check for every load below.
        ref double firstValue = ref MemoryMarshal.GetReference(values[..(_farthestOffset + sums.Length)]);
        ReadOnlySpan<int> offsets = _offsets.AsSpan(0, _terms);
        ReadOnlySpan<double> weights = _weights.AsSpan(0, _terms);
        nuint lanes = (nuint)Vector<double>.Count;
        int done = 0;

        // Four sums at a time, so that none waits for its last multiply-add.
        for (; Vector.IsHardwareAccelerated && done + (4 * Vector<double>.Count) <= sums.Length; done += 4 * Vector<double>.Count)
        {
            Vector<double> a = new(constant), b = a, c = a, d = a;
            for (int term = 0; term < offsets.Length; term++)
            {
                var weight = new Vector<double>(weights[term]);
                ref double value = ref Unsafe.Add(ref firstValue, done + offsets[term]);
                a = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref value), a);
                b = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref value, lanes), b);
                c = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref value, 2 * lanes), c);
                d = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref value, 3 * lanes), d);
            }

            ref double sum = ref sums[done];
            a.StoreUnsafe(ref sum);
            b.StoreUnsafe(ref sum, lanes);
            c.StoreUnsafe(ref sum, 2 * lanes);
            d.StoreUnsafe(ref sum, 3 * lanes);
        }

        for (; done < sums.Length; done++)
        {
            double sum = constant;
            for (int term = 0; term < offsets.Length; term++)
            {
                sum += weights[term] * values[done + offsets[term]];
            }

            sums[done] = sum;
        }
    }
}
