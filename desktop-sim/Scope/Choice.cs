namespace NanoUpsampler.Scope;

/// <summary>The fit to report out of some of a ranking, and the others that come too close to rule out.</summary>
internal sealed class Choice
{
    private readonly Ranking _ranking;

    /// <param name="ranking">All the fits.</param>
    /// <param name="eligible">Those to choose from, the best first.</param>
    public Choice(Ranking ranking, Fit[] eligible)
    {
        _ranking = ranking;
        Fit[] close = [.. eligible.Where(fit => ranking.Lead(eligible[0], fit) < Ranking.Margin)];

        // A slow signal through a short kernel looks like a long one, but that would need more time than the lag gives it.
        if (close.Any(fit => ranking.CausalLag(fit) is not null && fit.HasCycles))
        {
            close = [.. close.Where(fit => ranking.CausalLag(fit) is not null)];
        }

        // One tone cannot show droop compensation, so that is an option which has to prove itself.
        var uncompensated = close.Where(fit => !close.Any(plain => fit.Kernel.Compensates(plain.Kernel)));
        close = [.. uncompensated.DistinctBy(fit => (fit.Kernel.Name, fit.Kernel.Factor))];
        (Fit, Rivals) = (close[0], close[1..]);
    }

    public Fit Fit { get; }

    public Fit[] Rivals { get; }

    /// <summary>Why the fit is no evidence of a board, however close it is; null if it is evidence.</summary>
    public string? Objection => Plausibility.Objection(_ranking, Fit);

    public bool KnowsKernel => Rivals.All(rival => rival.Kernel.Name == Fit.Kernel.Name);

    public bool KnowsFactor => Rivals.All(rival => rival.Kernel.Factor == Fit.Kernel.Factor);

    /// <summary>For a periodic signal, the shortest that leaves the kernel its own delay.</summary>
    public double DelaySeconds => (_ranking.CausalLag(Fit) ?? Fit.Hypothesis.LagPoints) / Fit.Evidence.Pins.PointsPerSecond;

    public static Choice OfAll(Ranking ranking) => new(ranking, ranking.Fits);

    public static string Describe(Fit fit) => fit.Kernel.Factor == 1 ? fit.Kernel.Name : $"{fit.Kernel.Name} at factor {fit.Kernel.Factor}";

    /// <summary>The first few by name.</summary>
    public override string ToString() =>
        string.Join(" or ", Rivals.Prepend(Fit).Take(3).Select(Describe)) + (Rivals.Length > 2 ? ", among others" : "");
}
