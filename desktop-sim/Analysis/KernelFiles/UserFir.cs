namespace NanoUpsampler.Analysis;

/// <summary>A user's own FIR filter at the output rate.</summary>
/// <param name="coefficients">In time order.</param>
/// <param name="factor">Outputs for each input.</param>
/// <param name="afterHold">True if it is meant for repeated inputs, false for inputs with zeros between them.</param>
internal sealed class UserFir(Coefficient[] coefficients, int factor, bool afterHold)
{
    private const double FarFromUnitGain = 0.05;

    // A sum further off than this is taken as meant, however few digits were printed.
    private const double LargestMiss = 0.02;

    // Under half a 16-bit code at the largest gain, so the user's own numbers still serve as the exact formula.
    private const double InvisibleMiss = 1.5e-6;

    // After a hold, every output meets every coefficient.
    private int Phases => afterHold ? 1 : factor;

    private double DcGain => coefficients.Sum(coefficient => coefficient.Value) / Phases;

    public UserFir Normalized()
    {
        double gain = DcGain;
        double phaseMagnitude = coefficients.Sum(coefficient => Math.Abs(coefficient.Value)) / factor;
        return double.IsFinite(gain) && Math.Abs(gain) * KernelTable.MaxPhaseGain >= phaseMagnitude && gain != 0
            ? new([.. coefficients.Select(given => new Coefficient(given.Value / gain, given.Doubt / Math.Abs(gain)))], factor, afterHold)
            : throw new RefusedException("Its coefficients sum to too much, or to nearly 0 as those of a high-pass or band-pass filter do. "
                + "So --normalize cannot scale them to a gain of 1 at DC.");
    }

    public Kernel ToKernel(string name, Action<string> warn)
    {
        double[] given = [.. coefficients.Select(coefficient => coefficient.Value)];
        double? miss = MissWithinPrintedPrecision();
        double[] used = miss is null ? given : WithPhasesSummingToOne(given);
        KernelTable table;
        try
        {
            // Clamping only keeps the conversion from wrapping: anything that large is refused.
            const double Bound = 2 * KernelTable.MaxPhaseGain;
            long[] weights = [.. used.Select(value => (long)Math.Round(Math.Clamp(value, -Bound, Bound) * FirKernel.One))];
            table = FirKernel.Build(name, factor, weights, afterHold);
        }
        catch (RefusedException refusal) when (Math.Abs(DcGain) > KernelTable.MaxPhaseGain)
        {
            throw new RefusedException($"{refusal.Message} Its gain at DC is {DcGain:G4}; --normalize scales that to 1.");
        }

        if (Math.Abs(DcGain - 1) > FarFromUnitGain)
        {
            bool suitsHold = !afterHold && Math.Abs((DcGain * factor) - 1) <= FarFromUnitGain;
            warn($"the coefficients are used as given, and at factor {factor} their gain at DC is {DcGain:G4}. "
                + "That scales the swing about the bias. The bias passes at unit gain, "
                + "so a constant keeps its level unless the kernel runs with --bias mid. "
                + $"Add --normalize to scale it to 1{(suitsHold ? ", or --fold-hold if it is meant to follow a hold" : "")}.");
        }

        if (miss > InvisibleMiss)
        {
            warn($"its phases sum to 1 within the digits given (off by up to {miss:G2}), and are made to sum to exactly 1. "
                + "Write more digits to keep them as they are.");
        }

        double[] exact = miss > InvisibleMiss ? used : given;
        return new Kernel(table, () => afterHold ? ReferenceKernels.Convolve(exact, [.. Enumerable.Repeat(1.0, factor)]) : exact);
    }

    /// <summary>How far the worst phase's sum is from 1, if rounding for print explains that of every phase.</summary>
    private double? MissWithinPrintedPrecision()
    {
        var phases = Enumerable.Range(0, Phases)
            .Select(Phase)
            .Select(phase => (Miss: Math.Abs(phase.Sum(each => each.Value) - 1), Doubt: phase.Sum(each => each.Doubt)))
            .ToArray();
        return phases.All(phase => phase.Miss <= Math.Min(phase.Doubt, LargestMiss)) ? phases.Max(phase => phase.Miss) : null;
    }

    // In proportion to size, so that zeros stay zero. Sorted sums are the same for mirror phases, which keeps symmetry.
    private double[] WithPhasesSummingToOne(double[] given)
    {
        double[] shares = [.. Enumerable.Range(0, Phases)
            .Select(phase => Phase(phase).Select(each => each.Value).Order().ToArray())
            .Select(values => (1 - values.Sum()) / values.Sum(Math.Abs))];
        return [.. given.Select((value, index) => value + (Math.Abs(value) * shares[index % Phases]))];
    }

    private Coefficient[] Phase(int phase) => [.. coefficients.Where((_, index) => index % Phases == phase)];
}
