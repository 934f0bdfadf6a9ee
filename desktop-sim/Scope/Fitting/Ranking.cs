namespace NanoUpsampler.Scope;

/// <summary>Fits to the same levels, the likeliest first.</summary>
internal sealed class Ranking
{
    /// <summary>
    /// A fit this far behind is ruled out. Noise alone puts the right kernel there at five standard deviations, at worst.
    /// </summary>
    public const double Margin = 25;

    private const double DuelMargin = 10;

    // A board cannot answer before it has read. The lag is measured to a small part of an input, or more roughly by edges alone.
    private const double LeastLatencyInputs = -0.15;
    private const double LeastLatencyInputsByEdges = -0.4;

    // Twice the tolerance rules a fit out, however little else the capture shows.
    private const double PlainMisfit = 2;

    // Fits that both find the ADC's own bend agree on it more closely than this.
    private const double SameDistortion = 0.02;

    private const double LockedRepeats = 2;

    private readonly Lazy<double> _repeats;

    public Ranking(IEnumerable<Fit> fits, Lag[] equalLags)
    {
        Fits = [.. fits.OrderBy(fit => fit.Score)];
        EqualLags = equalLags;
        _repeats = new(Discount);
    }

    public Fit[] Fits { get; }

    /// <summary>The lags that suit the signal as well as the one that was fitted, the earliest first: several if it is periodic.</summary>
    public Lag[] EqualLags { get; }

    public Fit Best => Fits[0];

    /// <summary>The strength of the evidence for the leader over another fit, to set against <see cref="Margin"/>.</summary>
    public double Lead(Fit leader, Fit fit) =>
        leader.Explains && fit.Misfit.Spread > PlainMisfit ? double.PositiveInfinity
        : Math.Min((fit.Score - leader.Score) / _repeats.Value, IsStraighter(fit, leader) ? 0 : double.PositiveInfinity);

    /// <summary>The best fit that explains the capture without the bend that <paramref name="bent"/> needs; null if none does.</summary>
    public Fit? Straighter(Fit bent) => Array.Find(Fits, fit => IsStraighter(fit, bent));

    /// <summary>The shortest of the equal lags that leaves the kernel its own delay, in points; null if a board could have none.</summary>
    public double? CausalLag(Fit fit)
    {
        double least = fit.Evidence.Input.Pin.IsTwoLevel ? LeastLatencyInputsByEdges : LeastLatencyInputs;
        double fitted = EqualLags.MinBy(lag => Math.Abs(lag.Points - fit.Hypothesis.LagPoints))!.Points;
        return EqualLags.Select(lag => lag.Points - fitted)
            .Where(shift => fit.LatencyInputs + (shift / fit.PointsAnInput) is var latency
                && latency >= least && latency <= Search.MostLatencyInputs)
            .Select(shift => (double?)(fit.Hypothesis.LagPoints + shift))
            .FirstOrDefault();
    }

    // Over the few readings of a locked signal, a curve can turn a sine into another kernel's output, down to the DAC's rounding.
    // So a better score counts for nothing against a fit that does without the bend.
    private static bool IsStraighter(Fit fit, Fit bent) => fit.Distortion < bent.Distortion - SameDistortion
        && fit.Kernel.Factor >= bent.Kernel.Factor && fit.Explains && Repetition.Of(fit) > LockedRepeats;

    // The count of repeats errs on the high side, so three standard deviations settle a duel. In a crowd, some fit gets that far by luck.
    private double Discount()
    {
        double repeats = Repetition.Of(Best);
        Fit[] close = [.. Fits.Where(fit => fit.Score - Best.Score < Margin * repeats)];
        bool isDuel = close.Count(fit => !close.Any(plain => fit.Kernel.Compensates(plain.Kernel))) <= 2;
        return isDuel ? Math.Max(1, repeats * DuelMargin / Margin) : repeats;
    }
}
