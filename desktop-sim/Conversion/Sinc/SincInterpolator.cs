using System.Numerics;
using NanoUpsampler.Conversion.Interpolation;

namespace NanoUpsampler.Conversion.Sinc;

/// <summary>Band-limited conversion at any ratio and delay. It sums in floats, which round far more finely than 16 bits do.</summary>
internal abstract class SincInterpolator : Interpolator, IFullPrecision
{
    /// <summary>The filter's length, and so the memory, grows with the number of inputs for each output.</summary>
    public const int MostInputsPerOutput = 1024;

    // A table of every phase may take this many floats. Past that, the phases come from a smaller table.
    private const int MostPeriodicWeights = 1 << 19;

    // A thread keeps its buffers from block to block. What is left in the first is always finite.
    [ThreadStatic]
    private static float[]? t_values;

    [ThreadStatic]
    private static float[]? t_sums;

    // An output lies at whole inputs and ticks, and an input is Ratio.Outputs ticks. Only the delay leaves part of a tick.
    private readonly long _firstNewest;
    private readonly long _firstTicks;
    private readonly double _partOfTick;

    protected SincInterpolator(WindowedSinc filter, Ratio ratio, double delayInputs)
        : base(ratio, filter.Taps)
    {
        double wholeLead = Math.Floor(-delayInputs);
        double ticks = (-delayInputs - wholeLead) * ratio.Outputs;
        Filter = filter;
        _firstNewest = (long)wholeLead + (filter.Taps / 2);
        _firstTicks = (long)ticks;
        _partOfTick = ticks - _firstTicks;
    }

    public WindowedSinc Filter { get; }

    /// <summary>The gain in use, in millionths.</summary>
    public int GainPpm { get; private set; }

    /// <summary>How far <see cref="Convolve"/> may read before and after the inputs.</summary>
    protected int MarginInputs { get; init; }

    /// <summary>How far <see cref="Convolve"/> may write before and after the outputs.</summary>
    protected int MarginOutputs { get; init; }

    /// <summary>The gain may be <see cref="Scaling.FitGain"/>.</summary>
    public static SincInterpolator Create(Ratio ratio, double delayInputs, int gainPpm)
    {
        var filter = new WindowedSinc(ratio);
        SincInterpolator sinc = PeriodicSinc.WeightCount(filter, ratio) <= MostPeriodicWeights
            ? new PeriodicSinc(filter, ratio, delayInputs)
            : new AnyPhaseSinc(filter, ratio, delayInputs);
        double fittingGain = short.MaxValue / (MiddleCode * filter.Overshoot);
        sinc.GainPpm = gainPpm == Scaling.FitGain ? (int)(fittingGain * Scaling.UnitGain) : gainPpm;
        return sinc;
    }

    public override int Render(ReadOnlySpan<short> inputs, ReadOnlySpan<short> biases, long firstOutput, Span<short> outputs)
    {
        float[] values = AtLeast(ref t_values, inputs.Length + (2 * MarginInputs));
        FloatSamples.Widen(inputs, values.AsSpan(MarginInputs));
        return Render(values, firstOutput, outputs);
    }

    public int Render(Span<double> inputs, long firstOutput, Span<short> outputs)
    {
        float[] values = AtLeast(ref t_values, inputs.Length + (2 * MarginInputs));
        FloatSamples.Narrow(inputs, values.AsSpan(MarginInputs));
        return Render(values, firstOutput, outputs);
    }

    /// <param name="values">The inputs, between margins of finite values.</param>
    /// <param name="firstOutput">Where the outputs start in the whole output.</param>
    /// <param name="outputs">How many there are.</param>
    /// <param name="sums">Receives them, between margins.</param>
    protected abstract void Convolve(ReadOnlySpan<float> values, long firstOutput, int outputs, Span<float> sums);

    protected override long NewestInput(long output) => NewestInput(output, out _);

    // Whole periods of the ratio come off first, so no product passes 2^62.
    protected long NewestInput(long output, out long ticks)
    {
        long allTicks = _firstTicks + (output % Ratio.Outputs * Ratio.Inputs);
        ticks = allTicks % Ratio.Outputs;
        return _firstNewest + (output / Ratio.Outputs * Ratio.Inputs) + (allTicks / Ratio.Outputs);
    }

    protected double FractionAt(long ticks) => (ticks + _partOfTick) / Ratio.Outputs;

    private static float[] AtLeast(ref float[]? buffer, int length) =>
        buffer?.Length >= length ? buffer : buffer = new float[BitOperations.RoundUpToPowerOf2((uint)length)];

    private int Render(float[] values, long firstOutput, Span<short> outputs)
    {
        float[] sums = AtLeast(ref t_sums, outputs.Length + (2 * MarginOutputs));
        Convolve(values, firstOutput, outputs.Length, sums);
        return FloatSamples.Round(sums.AsSpan(MarginOutputs, outputs.Length), (float)GainPpm / Scaling.UnitGain, outputs);
    }
}
