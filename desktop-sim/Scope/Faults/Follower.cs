namespace NanoUpsampler.Scope;

/// <summary>Carries a fit of one stretch through the rest of the capture, in overlapping windows, and stops at a fault.</summary>
internal sealed class Follower(Fit seed, CancellationToken cancellation)
{
    private const int AdvanceInputs = 96;
    private const int OverlapInputs = 32;

    // Of a thousand sound windows, some will be a little worse than one may be alone.
    private const double MostMisfit = 1.3;

    private readonly List<double> _strayInstants = [.. seed.StrayInstants];

    /// <summary>How many stray readings have been met so far.</summary>
    public int Strays => _strayInstants.Count;

    private PinPair Pins => seed.Evidence.Pins;

    /// <summary>Null if the whole capture is as the seed says.</summary>
    public Fault? FindFault() => Follow(direction: -1) is Fault early && !IsStartUp(early) ? early : Follow(direction: 1);

    /// <summary>
    /// The point before which the outputs may stem from inputs older than the capture, or from none if the board has just
    /// started.
    /// </summary>
    public static double StartUpPoints(Fit fit) => fit.Hypothesis.LagPoints + (((fit.Kernel.Taps / 2.0) + 4) * fit.PointsAnInput);

    private bool IsStartUp(Fault fault) => (fault.Kind == FaultKind.Departure || (fault.Kind == FaultKind.Stall && fault.FirstLevel == 0))
        && fault.Fit.Evidence.Stairs.Start(fault.FirstLevel + fault.Levels) < StartUpPoints(seed);

    private static bool IsSound(Fit fit) => fit.Misfit.Worst <= MostMisfit;

    private static double Edge(Fit fit, int direction) =>
        direction < 0 ? fit.Evidence.Stairs.Stretch.Start : fit.Evidence.Stairs.Stretch.End;

    private Fault? Follow(int direction)
    {
        for (Fit known = seed; Edge(known, direction) > 0 && Edge(known, direction) < Pins.Dac.Whole.End;)
        {
            cancellation.ThrowIfCancellationRequested();
            Stretch window = Beyond(known, direction, AdvanceInputs);
            var evidence = new Evidence(Pins, Track(known.Evidence.Stairs.Grid, window, direction), window);
            Fit next = Fit(evidence, known.Hypothesis.Phase);

            // Through a silence there are no steps to count, and the phase can slip.
            next = IsSound(next)
                ? next
                : Enumerable.Range(0, seed.Kernel.Factor).Select(phase => Fit(evidence, phase)).MinBy(fit => fit.Score)!;
            if (!IsSound(next))
            {
                return Examine(known, direction);
            }

            double[] seen = known.StrayInstants;
            _strayInstants.AddRange(next.StrayInstants.Where(at => !seen.Any(other => Math.Abs(at - other) < seed.PointsAnInput / 2)));
            known = next;
        }

        return null;
    }

    private Stretch Beyond(Fit known, int direction, int inputs)
    {
        double edge = Edge(known, direction);
        double overlap = Math.Min(OverlapInputs * seed.PointsAnInput, known.Evidence.Stairs.Stretch.Length);
        return Pins.Dac.Whole.Between(edge - (direction * overlap), edge + (direction * inputs * seed.PointsAnInput));
    }

    // Follows a clock that wanders: all of the lateness goes into the origin, and part into the period.
    private StepGrid Track(StepGrid grid, Stretch window, int direction)
    {
        double late = GridFinder.Lateness(Pins.Dac, window, grid);
        double period = grid.Period + (0.3 * direction * late / (AdvanceInputs * seed.Kernel.Factor));
        return new StepGrid(window.Middle + late - (grid.StepAt(window.Middle) * period), period);
    }

    private Fit Fit(Evidence evidence, int phase)
    {
        Fit plain = Fitter.Fit(evidence, seed.Hypothesis with { Phase = phase });
        return plain.Explains ? plain : new[] { plain, Fitter.Fit(evidence.WithRails(), plain.Hypothesis) }.MinBy(fit => fit.Misfit.Worst)!;
    }

    // Finds how far the known stretch can be extended and stay sound, and looks at what comes next.
    private Fault Examine(Fit known, int direction)
    {
        var evidence = new Evidence(Pins, known.Evidence.Stairs.Grid, Beyond(known, direction, 2 * AdvanceInputs));
        int count = evidence.Stairs.Count;
        int Level(int distance) => direction > 0 ? distance : count - 1 - distance;
        Fit FitFirst(int levels) => Fit(evidence.Only(level => Level(level) < levels), known.Hypothesis.Phase);

        int factor = seed.Kernel.Factor;
        int fewest = Math.Min(count - 1, Math.Min(OverlapInputs * factor, known.Evidence.Stairs.Count) - 2);
        (int sound, int unsound) = (fewest, count);
        while (unsound - sound > 1)
        {
            int middle = (sound + unsound) / 2;
            (sound, unsound) = IsSound(FitFirst(middle)) ? (middle, unsound) : (sound, middle);
        }

        Fit before = FitFirst(Math.Max(fewest, sound - (2 * factor)));
        int reach = (seed.Kernel.Taps + 4) * factor;
        (int from, int to) = (Math.Max(0, Level(sound) - reach), Math.Min(count, Level(sound) + reach));
        double misfit = FitFirst(Math.Min(count, sound + reach)).Misfit.Firm;
        Fault? Stall(int first, int last, int inputs) => misfit > MostMisfit ? Stalls.Find(before, first, last, inputs) : null;
        return Stall(from, to, inputs: 1)
            ?? Wraps.Among(before, [.. Enumerable.Range(from, to - from)])
            ?? Stall(0, count, inputs: 2)
            ?? Departure(before, from, to) with { IsProven = misfit >= Misfit.Gross && seed.IsBusy };
    }

    private static Fault Departure(Fit fit, int from, int to)
    {
        double worst = Enumerable.Range(from, to - from).Max(level => Math.Abs(fit.Residual(level)));
        int[] wrong = [.. Enumerable.Range(from, to - from).Where(level => Math.Abs(fit.Residual(level)) >= worst / 2)];
        return new Fault(FaultKind.Departure, fit, wrong[0], wrong[^1] - wrong[0] + 1);
    }
}
