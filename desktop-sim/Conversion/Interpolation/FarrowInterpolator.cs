using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>
/// Any ratio and any delay, with the same bits as <see cref="FarrowResampler"/>. The polynomials of a whole tile of inputs
/// are fitted in vectors, and each output then costs one pass of Horner's rule.
/// </summary>
internal sealed class FarrowInterpolator : Interpolator
{
    private const int TileOutputs = 1024;
    private const int TileInputs = 512;
    private const int RowLength = TileInputs + LagrangeKernel.MostPoints + 1;
    private const long Half = FixedPoint.One / 2;

    private readonly int _points;
    private readonly bool _centred;
    private readonly int[] _branches;
    private readonly ExactDivision _division;

    // A tick is 2^-30 / Ratio.Outputs inputs, so every position is a whole number of them.
    private readonly Int128 _firstTicks;
    private readonly long _stepTicks;

    /// <summary>The delay is <paramref name="delayNumerator"/> / <paramref name="delayDenominator"/> inputs.</summary>
    public FarrowInterpolator(int points, Ratio ratio, int gainPpm, long delayNumerator, int delayDenominator)
        : base(ratio, reachInputs: points + 1)
    {
        _points = points;
        _centred = points % 2 == 1;
        _branches = Branches(points);
        _division = new ExactDivision(gainPpm, 2 * FarrowPolynomial.Scale);
        _stepTicks = (long)ratio.Inputs << FixedPoint.Bits;

        // An odd window moves on half an input early.
        long ticksPerInput = (long)ratio.Outputs << FixedPoint.Bits;
        (long wholeDelay, long restOfDelay) = Math.DivRem(delayNumerator, delayDenominator);
        _firstTicks = ((Int128)((points / 2) - wholeDelay) * ticksPerInput)
            + (_centred ? ticksPerInput / 2 : 0)
            - FixedPoint.Ratio(restOfDelay * ratio.Outputs, delayDenominator);
    }

    public override int Render(ReadOnlySpan<short> inputs, ReadOnlySpan<short> biases, long firstOutput, Span<short> outputs)
    {
        Span<int> samples = stackalloc int[RowLength];
        Span<int> coefficients = stackalloc int[RowLength * _points];
        Span<double> twiceTheValues = stackalloc double[TileOutputs];
        int tileOutputs = (int)Math.Min(TileOutputs, OutputsWithin(TileInputs));
        long firstNewest = NewestInput(firstOutput);
        int clipped = 0;
        for (int start = 0; start < outputs.Length; start += tileOutputs)
        {
            int count = Math.Min(tileOutputs, outputs.Length - start);
            (long newest, long ticks) = Position(firstOutput + start);
            int held = (int)(NewestInput(firstOutput + start + count - 1) - newest) + ReachInputs;
            Fit(inputs.Slice((int)(newest - firstNewest), held), samples, coefficients);
            Evaluate(coefficients, ticks, twiceTheValues[..count]);
            clipped += _division.Round(twiceTheValues[..count], outputs[start..]);
        }

        return clipped;
    }

    protected override long NewestInput(long output) => Position(output).Newest;

    // For each power of μ, the weights of a window's samples, oldest first. Each sample's own polynomial is
    // Scale × Π (μ - other) / (own - other), where the oldest stands at μ = -(points - 1) / 2.
    private static int[] Branches(int points)
    {
        int[] branches = new int[points * points];
        for (int own = 0; own < points; own++)
        {
            long[] product = [FarrowPolynomial.Scale];
            long denominator = 1;
            for (int other = 0; other < points; other++)
            {
                if (other != own)
                {
                    long[] lower = product;
                    product = [0, .. lower];
                    denominator *= own - other;
                    for (int power = 0; power < lower.Length; power++)
                    {
                        product[power] -= lower[power] * (other - ((points - 1) / 2));
                    }
                }
            }

            for (int power = 0; power < points; power++)
            {
                branches[(power * points) + own] = (int)(product[power] / denominator);
            }
        }

        return branches;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ValueAt(ReadOnlySpan<int> coefficients, int points, int window, long mu)
    {
        int index = window + ((points - 1) * RowLength);
        long value = coefficients[index];
        while ((index -= RowLength) >= 0)
        {
            value = (((value * mu) + Half) >> FixedPoint.Bits) + coefficients[index];
        }

        return value;
    }

    private (long Newest, long Ticks) Position(long output)
    {
        long ticksPerInput = (long)Ratio.Outputs << FixedPoint.Bits;
        (Int128 inputs, Int128 ticks) = Int128.DivRem(_firstTicks + ((Int128)output * _stepTicks), ticksPerInput);
        return ticks < 0 ? ((long)inputs - 1, (long)ticks + ticksPerInput) : ((long)inputs, (long)ticks);
    }

    // Row p of the coefficients gets those of μ^p, for the window that starts at each input.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fit(ReadOnlySpan<short> inputs, Span<int> samples, Span<int> coefficients)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            samples[i] = inputs[i];
        }

        int windows = inputs.Length - _points + 1;
        for (int power = 0; power < _points; power++)
        {
            ReadOnlySpan<int> branch = _branches.AsSpan(power * _points, _points);
            Span<int> row = coefficients.Slice(power * RowLength, windows);
            int window = 0;
            for (; Vector.IsHardwareAccelerated && window + Vector<int>.Count <= windows; window += Vector<int>.Count)
            {
                ref int oldest = ref samples.Slice(window, branch.Length - 1 + Vector<int>.Count)[0];
                Vector<int> sums = Vector<int>.Zero;
                for (int point = 0; point < branch.Length; point++)
                {
                    sums += Vector.LoadUnsafe(ref oldest, (nuint)point) * branch[point];
                }

                sums.CopyTo(row[window..]);
            }

            for (; window < windows; window++)
            {
                row[window] = 0;
                for (int point = 0; point < branch.Length; point++)
                {
                    row[window] += samples[window + point] * branch[point];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ReadOnlySpan<int> coefficients, long ticks, Span<double> twiceTheValues)
    {
        // The position is in Q30 windows, and the ticks that are left over are carried, so nothing is divided in the loop.
        // The first output has window 1; window 0 is there for a jump.
        long ticksPerStep = Ratio.Outputs;
        (long position, long rest) = Math.DivRem(ticks + (ticksPerStep << FixedPoint.Bits), ticksPerStep);
        (long stride, long strideRest) = Math.DivRem(_stepTicks, ticksPerStep);
        (int points, long origin) = (_points, _centred ? Half : 0);
        foreach (ref double twice in twiceTheValues)
        {
            int window = (int)(position >> FixedPoint.Bits);
            long fraction = position & (FixedPoint.One - 1);
            long value = ValueAt(coefficients, points, window, fraction - origin);

            // Exactly half way, an odd kernel jumps: take the mean of both sides.
            twice = value + (origin != 0 && (fraction | rest) == 0 ? ValueAt(coefficients, points, window - 1, Half) : value);
            rest += strideRest - ticksPerStep;
            long noCarry = rest >> 63;
            rest += ticksPerStep & noCarry;
            position += stride + 1 + noCarry;
        }
    }
}
