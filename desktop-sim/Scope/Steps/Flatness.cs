using MathNet.Numerics.Statistics;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>Tests whether a pin really stands still between the edges of a grid, as a DAC's does.</summary>
internal static class Flatness
{
    // The share of the movement that must fall on the grid's beat. A slow edge with 2.5 points a step keeps a little more.
    private const double LeastCoherence = 0.45;

    // Noise that the oscilloscope's bandwidth has smoothed averages out this much less than its roughness suggests.
    private const double SmoothedNoiseAllowance = 5;

    /// <summary>The grid, or a finer one if it has skipped small steps; null if the pin is no DAC's staircase on either.</summary>
    public static StepGrid? Confirm(Pin pin, StepGrid grid, Stretch stretch)
    {
        var whole = new Staircase(pin, grid, stretch);
        bool isFlat = IsFlat(pin, whole);
        double flatter = (0.55 * whole.Scatter) - (0.0003 * Square(whole.JumpRms));
        foreach (int parts in (ReadOnlySpan<int>)[2, 3])
        {
            if ((flatter > 0 || !isFlat) && grid.Period / parts >= EdgeSpectrum.FewestPointsAStep
                && new Staircase(pin, grid.Split(parts), stretch) is var split
                && (split.Scatter < flatter || !isFlat) && IsFlat(pin, split))
            {
                return split.Grid;
            }
        }

        return isFlat && !IsScopesOwn(pin, whole) && !IsHalfCycles(pin, whole) ? grid : null;
    }

    public static bool IsFlat(Pin pin, Staircase stairs) =>
        stairs.Count > 2 && EdgeSignal.Coherence(pin, stairs.Stretch, stairs.Grid) is > LeastCoherence and < EdgeSpectrum.MostCoherence
        && MovesAtEdges(pin, stairs) && new StepSlopes(pin, stairs).AreNoise;

    // A fast smooth signal has no trend to follow, but moves nearly as much within the steps as between them.
    private static bool MovesAtEdges(Pin pin, Staircase stairs)
    {
        (List<double> within, List<double> between) = ([], []);
        (double noise, double pointNoise, double last) = (0, 0, double.NaN);
        foreach (Stretch flat in stairs.Flats.Where(flat => flat.Length >= 3))
        {
            ReadOnlySpan<double> points = pin[flat];
            int third = points.Length / 3;
            (double early, double late) = (Mean(points[..third]), Mean(points[^third..]));
            within.Add(Square(late - early));
            between.Add(double.IsNaN(last) ? 0 : Square(early - last));
            double change = 2 * Math.Max(Roughness(points), Square(pin.ScopeStep) / 12);
            (noise, pointNoise, last) = (noise + (change / third), pointNoise + (change / stairs.Count), late);
        }

        // A few tall edges can make up the mean, but not the median.
        bool Holds(Func<IEnumerable<double>, double> usual) =>
            usual(within) <= (0.1 * usual(between)) + (SmoothedNoiseAllowance * noise / within.Count) + 1e-9;
        return (within.Count == 0 || (Holds(Enumerable.Average) && Holds(Statistics.Median)))
            && (stairs.Grid.Period < 12 || stairs.Scatter <= Square(0.07 * stairs.JumpRms) + (SmoothedNoiseAllowance * pointNoise));
    }

    // The variance of the white noise that would bend the points as much. A slope adds nothing to it.
    private static double Roughness(ReadOnlySpan<double> points)
    {
        double squares = 0;
        for (int point = 2; point < points.Length; point++)
        {
            squares += Square(points[point] - (2 * points[point - 1]) + points[point - 2]);
        }

        return squares / 6 / (points.Length - 2);
    }

    // A quiet oscilloscope turns a ramp into a regular staircase of its own steps.
    private static bool IsScopesOwn(Pin pin, Staircase stairs) => stairs.Scatter < Square(0.45 * pin.ScopeStep)
        && stairs.Levels.Zip(stairs.Levels.Skip(1), (before, after) => Math.Abs(after - before) / pin.ScopeStep)
            .Count(jump => jump is > 0.75 and < 1.25) > 0.75 * stairs.Count;

    // Half cycles have no slope across them to test, and a sine's pass for flat.
    private static bool IsHalfCycles(Pin pin, Staircase stairs) =>
        Rms(stairs.Levels.Zip(stairs.Levels.Skip(2), (before, after) => after - before)) < 0.3 * stairs.JumpRms && !pin.IsTwoLevel;
}
