namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>
/// Computes any stretch of one channel's outputs from the inputs around it.
/// It keeps no state, so threads can share it and take a stretch each.
/// </summary>
internal abstract class Interpolator(Ratio ratio, int reachInputs)
{
    /// <summary>A signed sample plus this is the unsigned code that the board's code takes.</summary>
    public const int MiddleCode = 32768;

    public Ratio Ratio => ratio;

    /// <summary>How many inputs one output depends on.</summary>
    public int ReachInputs => reachInputs;

    /// <summary>Whether <see cref="Render"/> needs the tracked bias beside each input.</summary>
    public virtual bool TracksBias => false;

    /// <summary>The inputs that a stretch of outputs depends on. They may start before the signal does, or end after it.</summary>
    public (long First, int Count) InputsFor(long firstOutput, int outputs)
    {
        long first = NewestInput(firstOutput) - reachInputs + 1;
        return (first, (int)(NewestInput(firstOutput + outputs - 1) - first + 1));
    }

    /// <summary>The most outputs that, wherever they start, depend on at most so many inputs plus <see cref="ReachInputs"/>.</summary>
    public long OutputsWithin(int inputs) => Math.Max(1, (long)inputs * ratio.Outputs / ratio.Inputs);

    /// <param name="inputs">The samples that <see cref="InputsFor"/> names.</param>
    /// <param name="biases">The bias at each of them, as a sample, if it is tracked.</param>
    /// <param name="firstOutput">Where the stretch starts in the whole output.</param>
    /// <param name="outputs">Receives the stretch.</param>
    /// <returns>How many of the outputs were saturated.</returns>
    public abstract int Render(ReadOnlySpan<short> inputs, ReadOnlySpan<short> biases, long firstOutput, Span<short> outputs);

    protected abstract long NewestInput(long output);
}
