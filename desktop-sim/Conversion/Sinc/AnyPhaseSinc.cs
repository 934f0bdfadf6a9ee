using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Sinc;

/// <summary>For any ratio. A table holds evenly spaced phases, and each output blends the results of the two nearest.</summary>
internal sealed class AnyPhaseSinc : SincInterpolator
{
    // A straight line between so many phases misses a tone at the band's edge by (0.9π / 512)² / 8, which is 108 dB down.
    private const int PhasesAtLowerRate = 512;

    private readonly int _phases;
    private readonly int _rowLength;
    private readonly float[] _weights;

    public AnyPhaseSinc(WindowedSinc filter, Ratio ratio, double delayInputs)
        : base(filter, ratio, delayInputs)
    {
        MarginInputs = BatchTaps;
        _phases = (int)Math.Ceiling(PhasesAtLowerRate * Math.Min(1, (double)ratio.Outputs / ratio.Inputs));
        _rowLength = (filter.Taps + BatchTaps - 1) / BatchTaps * BatchTaps;
        _weights = new float[(_phases + 1) * _rowLength];
        for (int phase = 0; phase <= _phases; phase++)
        {
            filter.WritePhase((double)phase / _phases, _weights.AsSpan(phase * _rowLength), stride: 1);
        }
    }

    private static int BatchTaps => 2 * Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Convolve(ReadOnlySpan<float> values, long firstOutput, int outputs, Span<float> sums)
    {
        NewestInput(firstOutput, out long ticks);
        int ticksPerInput = Ratio.Outputs;
        int strideInputs = Ratio.Inputs / ticksPerInput;
        int strideTicks = Ratio.Inputs % ticksPerInput;
        int input = MarginInputs;
        foreach (ref float sum in sums[..outputs])
        {
            double position = FractionAt(ticks) * _phases;
            int phase = Math.Min(double.ConvertToIntegerNative<int>(position), _phases - 1);
            sum = Blend(values.Slice(input, _rowLength), _weights.AsSpan(phase * _rowLength, 2 * _rowLength), (float)(position - phase));
            ticks += strideTicks;
            int carry = ticks >= ticksPerInput ? 1 : 0;
            ticks -= carry * ticksPerInput;
            input += strideInputs + carry;
        }
    }

    // Four sums at a time, so that none waits for its last multiply-add.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Blend(ReadOnlySpan<float> values, ReadOnlySpan<float> twoRows, float shareOfSecond)
    {
        ref float value = ref MemoryMarshal.GetReference(values);
        ref float firstRow = ref MemoryMarshal.GetReference(twoRows);
        ref float secondRow = ref Unsafe.Add(ref firstRow, values.Length);
        nuint lanes = (nuint)Vector<float>.Count;
        Vector<float> first = default, firstOdd = default, second = default, secondOdd = default;
        for (nuint tap = 0; tap < (nuint)values.Length; tap += 2 * lanes)
        {
            Vector<float> even = Vector.LoadUnsafe(ref value, tap);
            Vector<float> odd = Vector.LoadUnsafe(ref value, tap + lanes);
            first = Vector.MultiplyAddEstimate(even, Vector.LoadUnsafe(ref firstRow, tap), first);
            firstOdd = Vector.MultiplyAddEstimate(odd, Vector.LoadUnsafe(ref firstRow, tap + lanes), firstOdd);
            second = Vector.MultiplyAddEstimate(even, Vector.LoadUnsafe(ref secondRow, tap), second);
            secondOdd = Vector.MultiplyAddEstimate(odd, Vector.LoadUnsafe(ref secondRow, tap + lanes), secondOdd);
        }

        first += firstOdd;
        second += secondOdd;
        return Vector.Sum(first + ((second - first) * shareOfSecond));
    }
}
