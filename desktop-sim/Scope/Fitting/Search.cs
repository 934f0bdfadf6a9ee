namespace NanoUpsampler.Scope;

/// <summary>Ranks the kernels and factors that could have made one staircase.</summary>
internal sealed class Search
{
    /// <summary>A main tone past this, in cycles an input, is at the Nyquist limit or beyond.</summary>
    public const double NyquistLimit = 0.48;

    public const double MostLatencyInputs = 16;

    private const double AliasedLimit = 1.5;
    private const int FewestInputs = 3;
    private const int FactorsScreenedTwice = 12;
    private const int FactorsFitted = 4;
    private const int Finalists = 12;

    private readonly Evidence _evidence;
    private readonly Claims _claims;
    private readonly double _mainPeriod;
    private readonly Lag[] _lags;

    public Search(Evidence evidence, Claims claims)
    {
        (_evidence, _claims) = (evidence, claims);
        _mainPeriod = evidence.Input.Pin.MainPeriod(evidence.Stairs.Stretch);
        _lags = Lags.Peaks(evidence, _mainPeriod);
    }

    public Lag? Lag => Lags.Likeliest(_lags);

    /// <summary>A quick guess at the kernel, from the screen alone.</summary>
    public Candidate? Guess() => Lag is Lag lag
        ? Screened(_evidence, lag.Points, lag.Line, Factors(aliased: false)).Select(trial => trial.Hypothesis.Kernel).FirstOrDefault()
        : null;

    /// <summary>Null if the output does not follow the input at any lag.</summary>
    public Ranking? Run()
    {
        if (Lag is not Lag lag)
        {
            return null;
        }

        Ranking? ranking = RunAt(lag);
        return (ranking is not null && BetterLag(ranking, lag) is Lag better ? RunAt(better) : null) ?? ranking;
    }

    // A narrow band correlates almost as well a cycle away, or half a cycle away and inverted. The full fit can tell.
    private Lag? BetterLag(Ranking ranking, Lag lag)
    {
        (Evidence evidence, Hypothesis best) = (ranking.Best.Evidence, ranking.Best.Hypothesis);
        double longestLag = Lags.Longest * evidence.Stairs.Stretch.Length;
        Evidence common = evidence.Only(level => evidence.Counts[level] && evidence.Stairs.Middle(level) > longestLag);
        Fit found = Fitter.Fit(common, best);
        return _lags.Except(ranking.EqualLags)
            .Where(peak => peak.Unexplained < lag.Unexplained + 0.2)
            .OrderBy(peak => peak.Unexplained).Take(4)
            .Select(peak => (Peak: peak, Fit: Fitter.Fit(common, best with { LagPoints = peak.Points, Curve = peak.Line })))
            .Where(trial => ranking.Lead(trial.Fit, found) > 2 * Ranking.Margin)
            .OrderBy(trial => trial.Fit.Score).Select(trial => trial.Peak).FirstOrDefault();
    }

    // A signal at or past the Nyquist limit is the last resort: the classic test through linear is also such a signal at twice the factor.
    private Ranking? RunAt(Lag lag)
    {
        Ranking? sampled = RunAt(lag, aliased: false);
        return sampled?.Best.Explains == true || Factors(aliased: true).Length == Factors(aliased: false).Length ? sampled
            : RunAt(lag, aliased: true) is Ranking aliased && (sampled is null || aliased.Best.Score < sampled.Best.Score) ? aliased
            : sampled;
    }

    // Saturation would excuse any kernel's overshoot, so it is supposed only where it makes a real difference.
    private Ranking? RunAt(Lag lag, bool aliased)
    {
        if (Rank(_evidence, lag, aliased) is not Ranking plain)
        {
            return null;
        }

        // The edge of a square wave is also a longer one of a higher factor, cut short by saturation.
        if (_evidence.Input.Pin.IsTwoLevel && !_evidence.Pins.MaySaturate)
        {
            return plain;
        }

        // Hold's curve can soak up saturation, and then the true kernel may be far down the list.
        Evidence railed = _evidence.WithRails();
        var leaders = plain.Fits.Take(plain.Best.Kernel.Factor == 1 ? Finalists : 5);
        var trial = new Ranking(leaders.Select(fit => Fitter.Fit(railed, fit.Hypothesis)), []);
        bool isWorthRanking = trial.Lead(trial.Best, plain.Best) > Ranking.Margin
            || (!plain.Best.Explains && (trial.Best.Explains || railed.Counted.Count(railed.IsAtRail) > 0.1 * railed.Counts.Length));
        return isWorthRanking && Rank(railed, lag, aliased) is Ranking saturated && saturated.Best.Score < plain.Best.Score
            ? saturated
            : plain;
    }

    private Ranking? Rank(Evidence evidence, Lag lag, bool aliased)
    {
        Dictionary<Candidate, Fit> fits = [];
        HashSet<(Candidate Kernel, int Phase)> tried = [];
        Hypothesis? TryAll(IEnumerable<Hypothesis> hypotheses)
        {
            var untried = hypotheses.Where(next => tried.Add((next.Kernel, SignalMath.Modulo(next.Phase, next.Kernel.Factor))));
            foreach (Hypothesis hypothesis in untried)
            {
                Fit quickFit = Fitter.Fit(evidence, hypothesis, Fitter.QuickRounds);
                fits[hypothesis.Kernel] = Better(quickFit, fits.GetValueOrDefault(hypothesis.Kernel));
            }

            return fits.Values.MinBy(fit => fit.Score)?.Hypothesis;
        }

        var screened = Screened(evidence, lag.Points, lag.Line, Factors(aliased));
        if (TryAll(Shortlist(screened)) is not Hypothesis leader)
        {
            return null;
        }

        // Shortlist again with the lag and the ADC's bend that the leader has learnt, and then give its closest rivals its timing too.
        leader = TryAll(Shortlist(Screened(evidence, leader.LagPoints, leader.Curve, BestFactors(screened, FactorsScreenedTwice))))!;
        leader = TryAll([.. _claims.Candidates(leader.Kernel.Factor).Where(fits.ContainsKey).SelectMany(leader.Aligned)])!;

        // Hold fits any smooth staircase, so it must face every kernel at the next factor up.
        bool isHoldClose = fits.Values.OrderBy(fit => fit.Score).Take(Finalists).Any(fit => fit.Kernel.Factor == 1);
        Candidate[] nextToHold = isHoldClose && Factors(aliased).Contains(2) ? Candidate.BuiltIn(2) : [];
        int[] phases = [0, 1];
        TryAll([.. nextToHold.SelectMany(kernel => phases.Select(phase => leader with { Kernel = kernel, Phase = phase }))]);
        Fit[] quick = [.. fits.Values.OrderBy(fit => fit.Score)];
        var finalists = quick.Take(Finalists)
            .Union(quick.Where(_claims.Allow).Take(Finalists / 2))
            .Union(nextToHold.Select(kernel => fits[kernel]));
        return new Ranking(finalists.Select(fit => Polish(fit, leader.LagPoints)), Lags.Equal(_lags, lag));
    }

    private static Fit Better(Fit fit, Fit? other) => other?.Score < fit.Score ? other : fit;

    private static Fit Polish(Fit quick, double leadersLagPoints)
    {
        Fit best = Fitter.Fit(quick.Evidence, quick.Hypothesis);
        if (Math.Abs(best.Hypothesis.LagPoints - leadersLagPoints) > 0.05 * best.PointsAnInput)
        {
            best = Better(best, Fitter.Fit(quick.Evidence, quick.Hypothesis with { LagPoints = leadersLagPoints }));
        }

        foreach (int step in quick.Kernel.Factor == 1 ? [] : (ReadOnlySpan<int>)[-1, 1])
        {
            while (Fitter.Fit(best.Evidence, best.Hypothesis with { Phase = best.Hypothesis.Phase + step }) is var next
                && next.Score < best.Score - 1)
            {
                best = next;
            }
        }

        return best;
    }

    private static int[] BestFactors(List<(Hypothesis Hypothesis, double Squares)> screened, int count) =>
        [.. screened.Select(trial => trial.Hypothesis.Kernel.Factor).Distinct().Take(count)];

    private int[] Factors(bool aliased) => [.. Enumerable.Range(1, Math.Min(KernelTable.MaxFactor, _evidence.Stairs.Count / FewestInputs))
        .Where(factor => factor * _evidence.Stairs.Grid.Period < (aliased ? AliasedLimit : NyquistLimit) * _mainPeriod)];

    // The best first.
    private List<(Hypothesis Hypothesis, double Squares)> Screened(Evidence evidence, double lagPoints, TransferCurve curve, int[] factors)
    {
        var screen = new Shortlist(evidence, lagPoints, curve);
        double period = evidence.Stairs.Grid.Period;
        return [.. factors
            .SelectMany(_claims.Candidates)
            .Where(kernel => lagPoints / period > -kernel.Factor)
            .Where(kernel => lagPoints / period < kernel.DelaySteps + (MostLatencyInputs * kernel.Factor))
            .Select(screen.Try)
            .OrderBy(trial => trial.Squares)];
    }

    private IEnumerable<Hypothesis> Shortlist(List<(Hypothesis Hypothesis, double Squares)> screened)
    {
        int[] factors = BestFactors(screened, FactorsFitted);
        double stepsPerSecond = _evidence.Pins.PointsPerSecond / _evidence.Stairs.Grid.Period;
        double mostSquares = (5 * screened.FirstOrDefault().Squares) + 1e-4;
        var close = screened.Where(trial => factors.Contains(trial.Hypothesis.Kernel.Factor) && trial.Squares <= mostSquares);
        var claimed = screened
            .Where(trial => _claims.Allow(trial.Hypothesis.Kernel, stepsPerSecond / trial.Hypothesis.Kernel.Factor))
            .Take(Finalists);
        return close.Take(5 * Finalists).Union(claimed).Select(trial => trial.Hypothesis);
    }
}
