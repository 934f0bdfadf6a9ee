using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>
/// Any ratio and any delay, with the same bits as <see cref="FarrowResampler"/>. The polynomials of a whole tile of inputs
/// are fitted in vectors, and each output then costs one pass of Horner's rule.
/// </summary>
internal sealed class FarrowInterpolator : Interpolator
{
    private const int TileOutputs = 1024;

    // The most windows in a tile: one for each input that it moves on by, its first, and one before that.
    private const int RowLength = 288;
    private const long Half = FixedPoint.One / 2;

    private readonly WeightedSum[] _branches;
    private readonly bool _centred;
    private readonly ExactDivision _division;

    // A position is whole inputs and ticks. An input is Ratio.Outputs × 2^30 ticks, so a step is a whole number of them.
    private readonly long _ticksPerInput;
    private readonly long _firstNewest;
    private readonly long _firstTicks;

    /// <summary>The delay is <paramref name="delayNumerator"/> / <paramref name="delayDenominator"/> inputs.</summary>
    public FarrowInterpolator(int points, Ratio ratio, int gainPpm, long delayNumerator, int delayDenominator)
        : base(ratio, reachInputs: points + 1)
    {
        _branches = Branches(points);
        _centred = points % 2 == 1;
        _division = new ExactDivision(gainPpm, 2 * FarrowPolynomial.Scale);

        // An odd window moves on half an input early. One input is lent to the ticks, to keep them above zero.
        _ticksPerInput = (long)ratio.Outputs << FixedPoint.Bits;
        _firstNewest = (points / 2) - (delayNumerator / delayDenominator) - 1;
        long delayTicks = FixedPoint.Ratio(delayNumerator % delayDenominator * ratio.Outputs, delayDenominator);
        _firstTicks = _ticksPerInput + (_centred ? _ticksPerInput / 2 : 0) - delayTicks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Render(ReadOnlySpan<short> inputs, ReadOnlySpan<short> biases, long firstOutput, Span<short> outputs)
    {
        Span<double> samples = stackalloc double[RowLength + LagrangeKernel.MostPoints];
        Span<double> coefficients = stackalloc double[RowLength * LagrangeKernel.MostPoints];
        Span<double> twiceTheValues = stackalloc double[TileOutputs];
        int tileOutputs = (int)Math.Min(TileOutputs, OutputsWithin(RowLength - 2));
        long firstNewest = NewestInput(firstOutput);
        int clipped = 0;
        for (int start = 0; start < outputs.Length; start += tileOutputs)
        {
            int count = Math.Min(tileOutputs, outputs.Length - start);
            long newest = NewestInput(firstOutput + start, out long ticks);
            int windows = (int)(NewestInput(firstOutput + start + count - 1) - newest) + 2;
            Samples.Widen(inputs.Slice((int)(newest - firstNewest), windows + _branches.Length - 1), samples);
            for (int power = 0; power < _branches.Length; power++)
            {
                _branches[power].Compute(samples, coefficients.Slice(power * RowLength, WeightedSum.WholeBatches(windows)));
            }

            Evaluate(MemoryMarshal.Cast<double, long>(coefficients), ticks, twiceTheValues[..count]);
            clipped += _division.Round(twiceTheValues[..count], outputs[start..]);
        }

        return clipped;
    }

    protected override long NewestInput(long output) => NewestInput(output, out _);

    // For each power of μ, the sum that gives its coefficient, in the low bits of a double. Each sample's own polynomial
    // is Scale × Π (μ - other) / (own - other), where the window's oldest stands at μ = -(points - 1) / 2.
    private static WeightedSum[] Branches(int points)
    {
        var branches = new WeightedSum[points];
        for (int own = 0; own < points; own++)
        {
            long[] product = new long[points];
            product[0] = FarrowPolynomial.Scale;
            long denominator = 1;
            for (int other = 0; other < points; other++)
            {
                denominator *= other == own ? 1 : own - other;
                for (int power = points - 1; power >= 0 && other != own; power--)
                {
                    product[power] = (power > 0 ? product[power - 1] : 0) - (product[power] * (other - ((points - 1) / 2)));
                }
            }

            for (int power = 0; power < points; power++)
            {
                branches[power] ??= new WeightedSum(Samples.IntegerGrid, points);
                branches[power].Add(own, product[power] / denominator);
            }
        }

        return branches;
    }

    // Horner's rule, unrolled. Each power's coefficient lies a row above the last.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ValueAt(ref long lowest, int points, long mu)
    {
        long value = (int)Unsafe.Add(ref lowest, (points - 1) * RowLength);
        if (points > 4)
        {
            value = points > 7 ? Step(value, mu, ref lowest, 6) : value;
            value = points > 6 ? Step(value, mu, ref lowest, 5) : value;
            value = points > 5 ? Step(value, mu, ref lowest, 4) : value;
            value = Step(value, mu, ref lowest, 3);
        }

        value = points > 3 ? Step(value, mu, ref lowest, 2) : value;
        value = points > 2 ? Step(value, mu, ref lowest, 1) : value;
        return Step(value, mu, ref lowest, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Step(long value, long mu, ref long lowest, int power) =>
        (((value * mu) + Half) >> FixedPoint.Bits) + (int)Unsafe.Add(ref lowest, power * RowLength);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static long EndOfWindow(ref long lowest, int points) => ValueAt(ref lowest, points, Half);

    // Whole periods of the ratio come off first, so no product passes 2^62.
    private long NewestInput(long output, out long ticks)
    {
        long steps = output % Ratio.Outputs * Ratio.Inputs;
        long allTicks = _firstTicks + ((steps % Ratio.Outputs) << FixedPoint.Bits);
        ticks = allTicks % _ticksPerInput;
        return _firstNewest + (output / Ratio.Outputs * Ratio.Inputs) + (steps / Ratio.Outputs) + (allTicks / _ticksPerInput);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Span<long> coefficients, long ticks, Span<double> twiceTheValues)
    {
        // The position is in windows and Q30. The ticks that are left over are carried, so nothing is divided in the loop.
        // The first output has window 1; window 0 is there for a jump.
        long ticksPerBit = Ratio.Outputs;
        long position = Math.DivRem(ticks + _ticksPerInput, ticksPerBit, out long rest);
        long stride = Math.DivRem((long)Ratio.Inputs << FixedPoint.Bits, ticksPerBit, out long strideRest);
        (int points, long origin) = (_branches.Length, _centred ? Half : 0);
        Span<long> firstRow = coefficients[..(RowLength * points)][..RowLength];
        foreach (ref double twice in twiceTheValues)
        {
            int window = (int)(position >> FixedPoint.Bits);
            long fraction = position & (FixedPoint.One - 1);
            long value = ValueAt(ref firstRow[window], points, fraction - origin);

            // Exactly half way, an odd kernel jumps: take the mean of both sides.
            twice = value + (origin != 0 && (fraction | rest) == 0 ? EndOfWindow(ref firstRow[window - 1], points) : value);
            rest += strideRest - ticksPerBit;
            long noCarry = rest >> 63;
            rest += ticksPerBit & noCarry;
            position += stride + 1 + noCarry;
        }
    }
}
