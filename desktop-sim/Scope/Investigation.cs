using System.Diagnostics.CodeAnalysis;

namespace NanoUpsampler.Scope;

/// <summary>What the search came to.</summary>
/// <param name="Ranking">The best that was found, which may explain nothing; null if nothing could be fitted.</param>
/// <param name="Fault">Where the capture leaves it.</param>
/// <param name="Strays">How many of the ADC's readings were far from its pin.</param>
internal sealed record Findings(Ranking? Ranking, Fault? Fault = null, int Strays = 0)
{
    /// <summary>Whether the whole capture is accounted for, by a kernel or by a fault of a known kind.</summary>
    public bool IsSettled => Fault is null ? IsBoard(Ranking) : Fault.Kind != FaultKind.Departure;

    public static bool IsBoard([NotNullWhen(true)] Ranking? ranking) =>
        ranking is { Best.Explains: true } && Choice.OfAll(ranking).Objection is null;
}

/// <summary>Looks for a stretch of the capture that some kernel explains, and then holds the rest to it.</summary>
internal sealed class Investigation(PinPair pins, Claims claims, CancellationToken cancellation)
{
    private const int FewestSteps = 16;
    private const int UsualSteps = 2048;

    // The bias can be followed over this many.
    private const int MostInputs = 256;

    // A fault spoils the fit of the whole, but leaves one of these sound.
    private static readonly (double From, double To)[] Parts = [(0, 0.42), (0.58, 1), (0.29, 0.71)];

    /// <param name="grids">As found on the whole capture, the likeliest first.</param>
    public Findings Run(StepGrid[] grids)
    {
        Stretch whole = pins.Dac.Whole;
        Stretch main = Choose(whole, grids[0]);
        grids = main != whole && GridFinder.Find(pins.Dac, main) is { Length: > 0 } local ? local : grids;
        var evidence = new Evidence(pins, grids[0], main);
        Ranking? first = Rank(evidence);
        if (first?.Best.Explains == true)
        {
            return Findings.IsBoard(first) ? Follow(first) : new(first);
        }

        // Leaving out the levels that seem wrapped can excuse other faults too, so it comes first only where much is wrong.
        bool isLocal = first?.Best is Fit failed
            && SignalMath.RobustDeviation(evidence.Counted.Select(failed.Residual)) < 4 * evidence.LevelTolerance;
        Findings? Wrapped() => Wraps.Find(evidence, claims) is var (wrap, unwrapped) ? new(unwrapped, wrap) : null;
        if (!isLocal && Wrapped() is Findings wrapped)
        {
            return wrapped;
        }

        // A slow part can pass for the wrong kernel, which then fails elsewhere. So a fault of no known kind is kept for last.
        Findings? vague = null;
        var retries = Retries(first?.Best, grids, main).Where(retry => retry.Stairs.Count >= Plausibility.FewestInputs);
        foreach (Ranking? ranking in retries.Select(Rank))
        {
            Findings? findings = Findings.IsBoard(ranking) ? Follow(ranking) : null;
            if (findings is { IsSettled: true })
            {
                return findings;
            }

            vague ??= findings;
        }

        return (isLocal ? Wrapped() : null) ?? vague ?? new(first);
    }

    private IEnumerable<Evidence> Retries(Fit? failed, StepGrid[] grids, Stretch main)
    {
        if (failed is not null && Follower.StartUpPoints(failed) is double started && started < main.Middle
            && failed.Evidence.Stairs.Start(failed.Evidence.Counted.MaxBy(level => Math.Abs(failed.Residual(level)))) < started)
        {
            yield return new Evidence(pins, grids[0], main.Between(started, main.End));
        }

        foreach (StepGrid grid in grids.Skip(1))
        {
            yield return new Evidence(pins, grid, main);
        }

        foreach (var (from, to) in Parts)
        {
            Stretch stretch = Choose(pins.Dac.Whole.Share(from, to), grids[0]);
            yield return new Evidence(pins, GridFinder.Find(pins.Dac, stretch).FirstOrDefault(grids[0]), stretch);
        }
    }

    private Findings Follow(Ranking ranking)
    {
        var follower = new Follower(ranking.Best, cancellation);
        return new(ranking, follower.FindFault(), follower.Strays);
    }

    // The time that a search takes is bounded by the stretch that it gets.
    private Stretch Choose(Stretch within, StepGrid grid)
    {
        if (within.Length < 2.5 * MostInputs * grid.Period)
        {
            return within;
        }

        Stretch usual = pins.Input.Pin.Busiest(within, UsualSteps * grid.Period);
        StepGrid local = usual == within ? grid : GridFinder.Find(pins.Dac, usual).FirstOrDefault(grid);
        Candidate? guess = new Search(new Evidence(pins, local, usual), claims).Guess();
        int steps = Math.Clamp(MostInputs * (guess?.Factor ?? 1), guess?.BiasShares is null ? UsualSteps : 0, GridFinder.MostSteps);
        return pins.Input.Pin.Busiest(within, steps * grid.Period);
    }

    private Ranking? Rank(Evidence evidence)
    {
        cancellation.ThrowIfCancellationRequested();
        if (evidence.Stairs.Count < FewestSteps)
        {
            return null;
        }

        (StepGrid grid, Stretch stretch) = (evidence.Stairs.Grid, evidence.Stairs.Stretch);
        int parts = HiddenSteps(grid, stretch);
        return parts > 1 && grid.Period / parts >= EdgeSpectrum.FewestPointsAStep
            && new Search(new Evidence(pins, grid.Split(parts), stretch), claims).Run() is { Best.Explains: true } finer
            ? finer
            : new Search(evidence, claims).Run();
    }

    // A hold shows no step between equal readings: at most inputs of a square wave, and at every other one of the classic test at 45°.
    private int HiddenSteps(StepGrid grid, Stretch stretch)
    {
        double stepsPerSecond = pins.PointsPerSecond / grid.Period;
        bool isTwoStepsACycle = Math.Abs((grid.Period / pins.Input.Pin.MainPeriod(stretch)) - 0.5) < 0.5 - Search.NyquistLimit;
        return claims.RateHz is double rateHz
            ? (int)Math.Round(rateHz / stepsPerSecond)
            : isTwoStepsACycle && !pins.Input.Pin.IsTwoLevel ? 2 : 1;
    }
}
