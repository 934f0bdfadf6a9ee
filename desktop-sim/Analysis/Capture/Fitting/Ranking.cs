namespace NanoUpsampler.Analysis.Capture;

/// <summary>Fits to the same levels, the likeliest first.</summary>
internal sealed class Ranking
{
    /// <summary>A fit this far behind is ruled out. Noise alone puts the right kernel there at five standard deviations, at worst.</summary>
    public const double Margin = 25;

    // The count of repeats errs on the high side, so three standard deviations are enough there.
    private const double RepeatedMargin = 10;

    // Twice the tolerance rules a fit out, however little else the capture shows.
    private const double PlainMisfit = 2;

    private readonly Lazy<double> _repeats;

    public Ranking(IEnumerable<Fit> fits, Lag[] equalLags)
    {
        Fits = [.. fits.OrderBy(fit => fit.Score)];
        EqualLags = equalLags;
        _repeats = new(() => Math.Max(1, RepeatedMargin / Margin * Repetition.Of(Best)));
    }

    public Fit[] Fits { get; }

    /// <summary>The lags that suit the signal as well as the one that was fitted, the earliest first: several if it is periodic.</summary>
    public Lag[] EqualLags { get; }

    public Fit Best => Fits[0];

    /// <summary>The strength of the evidence for <paramref name="leader"/> over <paramref name="fit"/>, to set against <see cref="Margin"/>.</summary>
    public double Lead(Fit leader, Fit fit) =>
        leader.Explains && fit.Misfit.Spread > PlainMisfit ? double.PositiveInfinity : (fit.Score - leader.Score) / _repeats.Value;
}
