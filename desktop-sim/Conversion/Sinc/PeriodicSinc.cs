using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Sinc;

/// <summary>For a ratio whose phases soon repeat, as they do between all the usual rates. A table holds every phase exactly.</summary>
/// <remarks>
/// The work is laid out as a product of matrices. A group of neighbouring outputs fills two vectors, and each input is multiplied
/// into both. The same group of six periods shares those weights, so eight loads feed twelve multiply-adds, and no sum crosses lanes.
/// </remarks>
internal sealed class PeriodicSinc : SincInterpolator
{
    private const int TilePeriods = 6;

    private readonly int _periodOutputs;
    private readonly int _periodInputs;

    // For each group: where its band of inputs starts in the period, and then for each of those inputs a weight for each output.
    private readonly int[] _bandStarts;
    private readonly int _bandInputs;
    private readonly float[] _weights;

    public PeriodicSinc(WindowedSinc filter, Ratio ratio, double delayInputs)
        : base(filter, ratio, delayInputs)
    {
        _periodOutputs = PeriodOutputs(ratio);
        _periodInputs = _periodOutputs / ratio.Outputs * ratio.Inputs;
        _bandStarts = new int[Groups(ratio)];
        _bandInputs = (int)BandInputs(filter, ratio);
        _weights = new float[(int)WeightCount(filter, ratio)];
        MarginInputs = (TilePeriods * _periodInputs) + _bandInputs;
        MarginOutputs = (TilePeriods * _periodOutputs) + GroupOutputs;
        for (int output = 0; output < _periodOutputs; output++)
        {
            int group = output / GroupOutputs;
            int lane = output % GroupOutputs;
            int start = (int)(NewestInput(output, out long ticks) - NewestInput(0));
            _bandStarts[group] = lane == 0 ? start : _bandStarts[group];
            int row = (group * _bandInputs) + start - _bandStarts[group];
            filter.WritePhase(FractionAt(ticks), _weights.AsSpan((row * GroupOutputs) + lane), GroupOutputs);
        }
    }

    private static int GroupOutputs => 2 * Vector<float>.Count;

    public static double WeightCount(WindowedSinc filter, Ratio ratio) => BandInputs(filter, ratio) * Groups(ratio) * GroupOutputs;

    protected override void Convolve(ReadOnlySpan<float> values, long firstOutput, int outputs, Span<float> sums)
    {
        // Tiles start with a period, so the first and the last run into the margins. An input outside an output's taps has no weight.
        int early = (int)(firstOutput % _periodOutputs);
        int input = MarginInputs - (int)(NewestInput(firstOutput) - NewestInput(firstOutput - early));
        for (int output = MarginOutputs - early; output < MarginOutputs + outputs; output += TilePeriods * _periodOutputs)
        {
            ConvolveTile(values[input..], sums[output..]);
            input += TilePeriods * _periodInputs;
        }
    }

    // A short period is repeated until it fills whole groups.
    private static int PeriodOutputs(Ratio ratio)
    {
        int outputs = ratio.Outputs;
        while (ratio.Outputs < 4 * GroupOutputs && outputs % GroupOutputs != 0)
        {
            outputs += ratio.Outputs;
        }

        return outputs;
    }

    private static int Groups(Ratio ratio) => (PeriodOutputs(ratio) + GroupOutputs - 1) / GroupOutputs;

    private static double BandInputs(WindowedSinc filter, Ratio ratio) =>
        filter.Taps + Math.Ceiling((GroupOutputs - 1.0) * ratio.Inputs / ratio.Outputs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(float input, Vector<float> lowWeights, Vector<float> highWeights, ref Vector<float> low, ref Vector<float> high)
    {
        var inputs = new Vector<float>(input);
        low = Vector.MultiplyAddEstimate(inputs, lowWeights, low);
        high = Vector.MultiplyAddEstimate(inputs, highWeights, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<float> low, Vector<float> high, ref float sums, nint offset)
    {
        low.StoreUnsafe(ref sums, (nuint)offset);
        high.StoreUnsafe(ref sums, (nuint)(offset + Vector<float>.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConvolveTile(ReadOnlySpan<float> values, Span<float> sums)
    {
        // The last group goes first: if it is not full, it spills over the next period's start.
        for (int group = _bandStarts.Length - 1; group >= 0; group--)
        {
            // The slices are the bounds checks for every load and store below.
            ReadOnlySpan<float> bands = values.Slice(_bandStarts[group], ((TilePeriods - 1) * _periodInputs) + _bandInputs);
            ref float input = ref MemoryMarshal.GetReference(bands);
            ref float sum = ref sums.Slice(group * GroupOutputs, ((TilePeriods - 1) * _periodOutputs) + GroupOutputs)[0];
            ref float weight = ref _weights.AsSpan(group * _bandInputs * GroupOutputs, _bandInputs * GroupOutputs)[0];
            nint period = _periodInputs;
            ref float later = ref Unsafe.Add(ref input, 3 * period);
            Vector<float> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default;
            Vector<float> d0 = default, d1 = default, e0 = default, e1 = default, f0 = default, f1 = default;
            for (int left = _bandInputs; left > 0; left--)
            {
                Vector<float> low = Vector.LoadUnsafe(ref weight);
                Vector<float> high = Vector.LoadUnsafe(ref weight, (nuint)Vector<float>.Count);
                Add(input, low, high, ref a0, ref a1);
                Add(Unsafe.Add(ref input, period), low, high, ref b0, ref b1);
                Add(Unsafe.Add(ref input, 2 * period), low, high, ref c0, ref c1);
                Add(later, low, high, ref d0, ref d1);
                Add(Unsafe.Add(ref later, period), low, high, ref e0, ref e1);
                Add(Unsafe.Add(ref later, 2 * period), low, high, ref f0, ref f1);
                input = ref Unsafe.Add(ref input, 1);
                later = ref Unsafe.Add(ref later, 1);
                weight = ref Unsafe.Add(ref weight, GroupOutputs);
            }

            nint stride = _periodOutputs;
            Store(a0, a1, ref sum, 0);
            Store(b0, b1, ref sum, stride);
            Store(c0, c1, ref sum, 2 * stride);
            Store(d0, d1, ref sum, 3 * stride);
            Store(e0, e1, ref sum, 4 * stride);
            Store(f0, f1, ref sum, 5 * stride);
        }
    }
}
