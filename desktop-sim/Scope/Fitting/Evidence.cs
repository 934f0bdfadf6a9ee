using MathNet.Numerics.Statistics;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>What a hypothesis has to explain, and how closely.</summary>
/// <param name="Pins">The whole capture.</param>
/// <param name="Stairs">The stretch of it in question.</param>
/// <param name="Counts">Which of its levels count.</param>
/// <param name="Rails">Where the DAC may have saturated; infinite if it may not.</param>
internal sealed record Evidence(PinPair Pins, Staircase Stairs, bool[] Counts, (double Low, double High) Rails)
{
    /// <summary>The share of a jump that its edge may leave in the level after it.</summary>
    public const double EdgeShare = 0.015;

    public Evidence(PinPair pins, StepGrid grid, Stretch stretch)
        : this(pins, new Staircase(pins.Dac, grid, stretch))
    {
    }

    private Evidence(PinPair pins, Staircase stairs)
        : this(pins, stairs, [.. stairs.Levels.Select(_ => true)], (double.NegativeInfinity, double.PositiveInfinity))
    {
    }

    public InputTrace Input => Pins.Input;

    public double[] Levels => Stairs.Levels;

    public IEnumerable<int> Counted => Enumerable.Range(0, Counts.Length).Where(level => Counts[level]);

    public bool HasRails => double.IsFinite(Rails.High);

    /// <summary>
    /// The least variance that a level can have about the formula: the measured noise, and the finest rounding of 8 bits.
    /// </summary>
    public double LeastLevelVariance => (0.7 * Stairs.LevelVariance) + (Square(2.0 / 255) / 12);

    /// <summary>
    /// The most that levels may scatter about a kernel's shape: noise, both roundings, an uneven DAC, and what is left of
    /// its edges.
    /// </summary>
    public double LevelTolerance =>
        Math.Sqrt((3 * Stairs.LevelVariance) + (0.1 * Stairs.Scatter) + Square(0.8 * Pins.Code)
            + (Square(Pins.Dac.ScopeStep) / 6) + Square(EdgeShare * Stairs.JumpRms));

    /// <summary>How far apart two levels of the same code may seem.</summary>
    public double SameLevel => (5 * Math.Sqrt(Stairs.LevelVariance)) + (0.4 * Pins.Code);

    /// <summary>The least that the output must move by, to be told from one that stands still.</summary>
    public double LeastMovement => Math.Max(4 * LevelTolerance, 2 * SameLevel);

    /// <summary>The most that the ADC's readings may scatter about its pin, in the output's units.</summary>
    public double ReadingTolerance(double gain) => Math.Sqrt(Square(1.5 * Pins.Code) + Square(0.02) + Square(gain * Input.Noise));

    public Evidence Only(Func<int, bool> counts) => this with { Counts = [.. Enumerable.Range(0, Counts.Length).Select(counts)] };

    /// <summary>Supposes that the highest and lowest levels are the DAC's limits.</summary>
    public Evidence WithRails()
    {
        double[] levels = [.. Counted.Select(level => Levels[level]).DefaultIfEmpty()];
        (double low, double high) = (levels.Min(), levels.Max());
        return this with
        {
            Rails = (levels.Where(level => level <= low + SameLevel).Median(), levels.Where(level => level >= high - SameLevel).Median()),
        };
    }

    public bool IsAtRail(int level) => Levels[level] >= Rails.High - SameLevel || Levels[level] <= Rails.Low + SameLevel;

    public double Saturate(double output) => Math.Clamp(output, Rails.Low, Rails.High);

    /// <summary>The levels, in runs over which the DAC stands still.</summary>
    public IEnumerable<(int Start, int End)> FlatRuns()
    {
        double tolerance = SameLevel + (Pins.Dac.ScopeStep / 2);
        for (int start = 0, end = 0; start < Levels.Length; start = end)
        {
            double sum = Levels[end++];
            while (end < Levels.Length && Math.Abs(Levels[end] - (sum / (end - start))) <= tolerance)
            {
                sum += Levels[end++];
            }

            yield return (start, end);
        }
    }
}
