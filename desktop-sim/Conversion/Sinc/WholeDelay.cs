using NanoUpsampler.Conversion.Interpolation;

namespace NanoUpsampler.Conversion.Sinc;

/// <summary>At ratio 1 with a delay of whole samples there is nothing to filter: each sample only takes the gain, and is rounded.</summary>
internal sealed class WholeDelay(long delayInputs, int gainPpm) : Interpolator(new Ratio(1, 1), reachInputs: 1), IFullPrecision
{
    private const int TileSamples = 1024;

    private readonly ExactDivision _gain = new(gainPpm, rawGain: 1);

    public override int Render(ReadOnlySpan<short> inputs, ReadOnlySpan<short> biases, long firstOutput, Span<short> outputs)
    {
        Span<double> values = stackalloc double[TileSamples];
        int clipped = 0;
        for (int start = 0; start < inputs.Length; start += TileSamples)
        {
            int count = Math.Min(TileSamples, inputs.Length - start);
            Samples.Widen(inputs.Slice(start, count), values);
            clipped += _gain.Round(values[..count], outputs[start..]);
        }

        return clipped;
    }

    public int Render(Span<double> inputs, long firstOutput, Span<short> outputs) => _gain.Round(inputs, outputs);

    protected override long NewestInput(long output) => output - delayInputs;
}
