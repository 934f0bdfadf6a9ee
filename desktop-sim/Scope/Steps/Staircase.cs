using MathNet.Numerics.Statistics;
using NanoUpsampler.Analysis;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>The level that the DAC settles to in each step of a stretch.</summary>
internal sealed class Staircase
{
    // The part of a step that is clear of both edges, jitter included.
    private const double FlatFrom = 0.22;
    private const double FlatTo = 0.76;

    private readonly Pin _pin;
    private readonly Settling _settling = Settling.None;

    public Staircase(Pin pin, StepGrid grid, Stretch stretch)
    {
        (_pin, Grid, Stretch) = (pin, grid, stretch);
        FirstStep = (int)Math.Ceiling(grid.StepAt(stretch.Start));
        int count = Math.Max(0, (int)Math.Floor(grid.StepAt(stretch.End - 1)) - FirstStep);
        Flats = [.. Enumerable.Range(0, count).Select(level => Part(level, FlatFrom, FlatTo))];
        Levels = [.. Flats.Select(flat => Mean(pin[flat]))];
        _settling = Settling.Measure(pin.Values, grid, FirstStep, Flats, Levels, MeasureScatter());
        Scatter = MeasureScatter();

        // A step that came very late leaves points of the level before in the flat part.
        double stray = (4 * Math.Sqrt(Scatter)) + (1.5 * pin.ScopeStep);
        Levels = [.. Enumerable.Range(0, Count).Select(Settled).Select(points => MeanNearMedian(points, stray))];
        double[] jumps = [.. Levels.Zip(Levels.Skip(1), (before, after) => Math.Abs(after - before)).DefaultIfEmpty()];
        (MeanJump, JumpRms) = (Mean(jumps), Rms(jumps));
    }

    public StepGrid Grid { get; }

    public Stretch Stretch { get; }

    /// <summary>The grid's number for level 0.</summary>
    public int FirstStep { get; }

    public double[] Levels { get; }

    /// <summary>The points that each level is taken from.</summary>
    public Stretch[] Flats { get; }

    public int Count => Flats.Length;

    public double MeanJump { get; }

    public double JumpRms { get; }

    /// <summary>The variance of the points within a step.</summary>
    public double Scatter { get; }

    /// <summary>The variance that this leaves in a level.</summary>
    public double LevelVariance => Scatter / ((FlatTo - FlatFrom) * Grid.Period);

    public double Start(double level) => Grid.Start(FirstStep + level);

    public double Middle(double level) => Grid.Middle(FirstStep + level);

    /// <summary>The points between two shares of a step.</summary>
    public Stretch Part(int level, double from, double to) =>
        new((int)Math.Ceiling(Start(level + from)), (int)Math.Floor(Start(level + to)) + 1);

    private static double MeanNearMedian(double[] points, double reach)
    {
        double median = ArrayStatistics.OrderStatisticInplace(points, (points.Length + 1) / 2);
        return points.Where(point => Math.Abs(point - median) <= reach).Average();
    }

    private double[] Settled(int level)
    {
        double[] points = _pin[Flats[level]].ToArray();
        double jump = Levels[level] - Levels[Math.Max(0, level - 1)];
        for (int index = 0; index < points.Length; index++)
        {
            points[index] += jump * _settling.Remaining(Grid.StepAt(Flats[level].Start + index) - FirstStep - level);
        }

        return points;
    }

    private double MeasureScatter()
    {
        (double squares, int freedoms) = (0, 0);
        for (int level = 0; level < Count; level++)
        {
            double[] points = Settled(level);
            squares += Vectors.Dot(points, points) - (points.Length * Square(Mean(points)));
            freedoms += points.Length - 1;
        }

        return Math.Max(0, squares) / Math.Max(1, freedoms);
    }
}
