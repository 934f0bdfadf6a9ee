using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>Tests whether a pin really stands still between the edges of a grid, as a DAC's does.</summary>
internal static class Flatness
{
    // A slow edge reaches half of this.
    private const double MostSlopeShare = 0.6;

    // Noise that the oscilloscope's bandwidth has smoothed averages out this much less than its changes from point to point suggest.
    private const double SmoothedNoiseAllowance = 12;

    /// <summary>The grid, or a finer one if it has skipped small steps; null if the pin is no DAC's staircase on either.</summary>
    public static StepGrid? Confirm(Pin pin, StepGrid grid, Stretch stretch)
    {
        var whole = new Staircase(pin, grid, stretch);
        bool isFlat = IsFlat(pin, whole);
        double flatter = (0.55 * whole.Scatter) - (0.0003 * Square(whole.JumpRms));
        foreach (int parts in (ReadOnlySpan<int>)[2, 3])
        {
            if ((flatter > 0 || !isFlat) && grid.Period / parts >= EdgeSpectrum.FewestPointsAStep
                && new Staircase(pin, grid.Split(parts), stretch) is var split && (split.Scatter < flatter || !isFlat) && IsFlat(pin, split)
                && EdgeSignal.Coherence(pin, stretch, split.Grid) > EdgeSpectrum.LeastCoherence)
            {
                return split.Grid;
            }
        }

        return isFlat && !IsScopesOwn(pin, whole) && !IsHalfCycles(pin, whole) ? grid : null;
    }

    private static bool IsFlat(Pin pin, Staircase stairs) => IgnoresTheTrend(pin, stairs) && MovesAtEdges(pin, stairs);

    // Regresses the slope within each step on the slope across it. For a smooth signal they are the same.
    private static bool IgnoresTheTrend(Pin pin, Staircase stairs)
    {
        (double product, double energy) = (0, 0);
        for (int level = 1; level + 1 < stairs.Count; level++)
        {
            Stretch flat = stairs.Flats[level];
            double slope = (stairs.Levels[level + 1] - stairs.Levels[level - 1]) / (2 * stairs.Grid.Period);
            for (int point = flat.Start; point < flat.End; point++)
            {
                double ramp = slope * (point + 0.5 - flat.Middle);
                (product, energy) = (product + (ramp * pin.Values[point]), energy + (ramp * ramp));
            }
        }

        return Math.Abs(product) <= (MostSlopeShare * energy) + (2 * Math.Sqrt(energy * stairs.Scatter));
    }

    // A fast smooth signal has no trend to follow, but moves nearly as much within the steps as between them.
    private static bool MovesAtEdges(Pin pin, Staircase stairs)
    {
        (double within, double between, double noise, double pointNoise, double last) = (0, 0, 0, 0, double.NaN);
        foreach (Stretch flat in stairs.Flats.Where(flat => flat.Length >= 3))
        {
            ReadOnlySpan<double> points = pin[flat];
            int third = points.Length / 3;
            (double early, double late) = (Mean(points[..third]), Mean(points[^third..]));
            (within, between, last) = (within + Square(late - early), between + (double.IsNaN(last) ? 0 : Square(early - last)), late);
            double change = (Square(points[1] - points[0]) + Square(points[^1] - points[^2])) / 2;
            (noise, pointNoise) = (noise + (change / third), pointNoise + (change / stairs.Count));
        }

        return within <= (0.1 * between) + (SmoothedNoiseAllowance * noise)
            && (stairs.Grid.Period < 12 || stairs.Scatter <= Square(0.07 * stairs.JumpRms) + (SmoothedNoiseAllowance * pointNoise));
    }

    // A quiet oscilloscope turns a triangle wave into a regular staircase of its own steps.
    private static bool IsScopesOwn(Pin pin, Staircase stairs) =>
        stairs.MeanJump < 1.04 * pin.ScopeStep && stairs.JumpRms < 1.15 * stairs.MeanJump && stairs.Scatter < Square(0.45 * pin.ScopeStep);

    // Half cycles have no slope across them to test, and a sine's pass for flat.
    private static bool IsHalfCycles(Pin pin, Staircase stairs) =>
        Rms(stairs.Levels.Zip(stairs.Levels.Skip(2), (before, after) => after - before)) < 0.3 * stairs.JumpRms && !pin.IsTwoLevel;
}
