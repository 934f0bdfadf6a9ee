using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>A whole factor. A tile of inputs goes through one phase at a time, in vectors, and the phases are interleaved.</summary>
/// <remarks>The integer sums stay below 2^51, so doubles hold them exactly, with a bit to spare for a half.</remarks>
internal sealed class PolyphaseInterpolator : Interpolator
{
    // Small enough for a tile's values to stay in the first-level cache.
    private const int TileInputs = 256;

    // A tile's values are three rows: its inputs, their biases, and their tie bits.
    private const int RowLength = TileInputs + KernelTable.MaxTaps;
    private const int BiasRow = RowLength;
    private const int TieRow = 2 * RowLength;

    private readonly WeightedSum[] _phases;
    private readonly long _leadOutputs;
    private readonly ScaledWeights? _scaled;
    private readonly ExactDivision? _division;

    private PolyphaseInterpolator(
        KernelTable table, long delayOutputs, WeightedSum[] phases, ScaledWeights? scaled, ExactDivision? division)
        : base(new Ratio(table.Factor, 1), table.Taps) =>
        (_leadOutputs, _phases, _scaled, _division) = (table.LeadOutputs - delayOutputs, phases, scaled, division);

    public override bool TracksBias => _scaled is { TracksBias: true };

    /// <summary>The same bits as <see cref="PlainUpsampler"/>.</summary>
    public static PolyphaseInterpolator OfTable(KernelTable table, Scaling scaling, long delayOutputs)
    {
        var scaled = new ScaledWeights(table, scaling);
        double step = 1.0 / (1L << scaled.FractionBits);
        int newest = table.Taps - 1;
        var phases = new WeightedSum[table.Factor];
        for (int phase = 0; phase < phases.Length; phase++)
        {
            // Σ weight × (code - bias) + Unit × bias leaves the bias with a weight of its own.
            long[] weights = scaled.Phase(phase);
            long biasWeight = scaled.Unit - weights.Sum();
            long offset = scaled.Offset(MiddleCode, newestCode: 0) + (biasWeight * (scaled.FixedBias - MiddleCode));

            // The board shifts, which rounds down. Half a step more and half a code less, rounding to the nearest does the same.
            phases[phase] = new WeightedSum(((offset + 0.5) * step) - 0.5 - MiddleCode, table.Taps + 2);
            phases[phase].Add(BiasRow + newest, scaled.TracksBias ? biasWeight * step : 0);
            phases[phase].Add(TieRow + newest, -step / scaled.TieBit);
            for (int age = 0; age < weights.Length; age++)
            {
                phases[phase].Add(newest - age, weights[age] * step);
            }
        }

        return new(table, delayOutputs, phases, scaled, division: null);
    }

    /// <summary>The same bits as <see cref="CicUpsampler"/>, whose combs and integrators come to these whole weights.</summary>
    public static PolyphaseInterpolator OfDirectCic(KernelTable table, int gainPpm, long delayOutputs)
    {
        long[] impulse = [1];
        for (int stage = 0; stage < table.Order; stage++)
        {
            impulse = Convolution.WithHold(impulse, table.Factor);
        }

        var phases = new WeightedSum[table.Factor];
        for (int phase = 0; phase < phases.Length; phase++)
        {
            phases[phase] = new WeightedSum(0, table.Taps);
            for (int index = phase; index < impulse.Length; index += table.Factor)
            {
                phases[phase].Add(table.Taps - 1 - (index / table.Factor), impulse[index]);
            }
        }

        return new(table, delayOutputs, phases, scaled: null, new ExactDivision(gainPpm, CicKernel.RawGain(table.Order, table.Factor)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Render(ReadOnlySpan<short> inputs, ReadOnlySpan<short> biases, long firstOutput, Span<short> outputs)
    {
        int factor = _phases.Length;
        int firstPhase = (int)(firstOutput + _leadOutputs - (NewestInput(firstOutput) * factor));
        Span<double> values = stackalloc double[3 * RowLength];
        Span<double> sums = stackalloc double[TileInputs];
        Span<short> planes = stackalloc short[TileInputs * factor];
        int clipped = 0;
        for (int start = 0; start * factor < outputs.Length; start += TileInputs)
        {
            int held = Math.Min(RowLength, inputs.Length - start);
            Load(inputs.Slice(start, held), TracksBias ? biases.Slice(start, held) : [], values);
            Span<short> tile = outputs.Slice(start * factor, Math.Min(TileInputs * factor, outputs.Length - (start * factor)));
            for (int plane = 0; plane < factor && plane < tile.Length; plane++)
            {
                // Where the stretch starts between two inputs, its later planes belong to the next one.
                (int inputsLater, int phase) = Math.DivRem(firstPhase + plane, factor);
                Span<double> planeSums = sums[..((tile.Length - plane + factor - 1) / factor)];
                _phases[phase].Compute(values[inputsLater..], planeSums);
                Span<short> rounded = planes[(plane * TileInputs)..];
                clipped += _division?.Round(planeSums, rounded) ?? Samples.Round(planeSums, rounded);
            }

            Planes.Interleave(planes, factor, tile);
        }

        return clipped;
    }

    protected override long NewestInput(long output)
    {
        (long input, long phase) = Math.DivRem(output + _leadOutputs, _phases.Length);
        return phase < 0 ? input - 1 : input;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<short> inputs, ReadOnlySpan<short> biases, Span<double> values)
    {
        Samples.Widen(inputs, values);
        Samples.Widen(biases, values[BiasRow..]);
        if (_scaled is null)
        {
            return;
        }

        // Whole vectors, so this runs on into values that no output uses.
        var bit = new Vector<int>(_scaled.TieBit);
        var samples = MemoryMarshal.Cast<double, Vector<double>>(values[..RowLength]);
        var ties = MemoryMarshal.Cast<double, Vector<double>>(values[TieRow..]);
        for (int i = 0; i + 1 < samples.Length; i += 2)
        {
            Vector<int> codes = Vector.ConvertToInt32Native(Vector.Narrow(samples[i], samples[i + 1])) + new Vector<int>(MiddleCode);
            Vector.Widen(Vector.ConvertToSingle(codes & bit), out ties[i], out ties[i + 1]);
        }
    }
}
