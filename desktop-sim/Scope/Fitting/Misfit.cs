using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>How far a fit is from explaining its evidence.</summary>
/// <param name="Spread">The scatter, over the most that a sound bench gives.</param>
/// <param name="Peak">The worst single level or reading, over the most that the scatter allows.</param>
/// <param name="Doubt">The same for a reading that may be a fault or a stray. It stands in the way of a match, but proves nothing.</param>
internal readonly record struct Misfit(double Spread, double Peak, double Doubt)
{
    /// <summary>This many times the tolerance is no longer a noisy bench.</summary>
    public const double Gross = 2.5;

    private const double MostJitterInputs = 0.06;
    private const double MostReversal = 0.1;
    private const double Deviations = 6;

    /// <summary>The misfit that no stray reading accounts for.</summary>
    public double Firm => Math.Max(Spread, Peak);

    public double Worst => Math.Max(Firm, Doubt);

    public static Misfit Of(Evidence evidence, Readings readings, LinearFit solution, Variances variances, Strays strays, double[] misses)
    {
        int[] inputs = [.. solution.Shown.Where(input => strays.Faulty.Contains(input) || !variances.Strays.ContainsKey(input))];
        double readingTolerance = evidence.ReadingTolerance(solution.Curve.Gain);

        // The limits come from medians, which a fault does not raise.
        double deviation = RobustDeviation(evidence.Counted.Select(level => misses[level]));
        double levelLimit = Math.Max(Deviations * deviation, 4 * evidence.LevelTolerance);
        double readingScale = Deviations * RobustDeviation(inputs.Select(input => solution.Miss(input) / ReadingDeviation(input)));
        int[] levels = [.. evidence.Counted.Where(level => Math.Abs(misses[level]) < levelLimit || !IsMistimed(level))];

        // The flats of a square wave fit any kernel, and would water down the misfit of its edges.
        double usualJump = Rms(levels.Select(Jump));
        int[] moving = [.. levels.Where(level => Jump(level) >= usualJump)];
        double[] spreads =
        [
            Math.Sqrt(variances.Level) / evidence.LevelTolerance,
            Rms(moving.Select(level => misses[level] / double.Hypot(evidence.LevelTolerance, Evidence.EdgeShare * Jump(level)))),
            solution.Curve.Reversal(inputs.Select(input => readings.Values[input])) / MostReversal,
            Rms(inputs.Select(input => solution.Miss(input) / double.Hypot(readingTolerance, MostJitterInputs * readings.Slopes[input]))),
        ];
        var peaks = levels.Select(level => Math.Abs(misses[level]) / levelLimit).Concat(inputs.Select(ReadingPeak));
        return new(
            spreads.Max(), peaks.DefaultIfEmpty(double.PositiveInfinity).Max(), strays.Doubtful.Select(ReadingPeak).DefaultIfEmpty().Max());

        double Output(int level) => evidence.Levels[level] - misses[level];

        double Jump(int level) => Math.Abs(Output(level) - Output(Math.Max(0, level - 1)));

        double ReadingPeak(int input) =>
            Math.Abs(solution.Miss(input)) / Math.Max(readingScale * ReadingDeviation(input), 2.5 * readingTolerance);

        double ReadingDeviation(int input) => Math.Sqrt(variances.OfReading(readings.Slopes[input]));

        // One step that came early or late shows a level between its neighbours'. That is jitter, not a wrong code.
        bool IsMistimed(int level) => level > 0 && level + 1 < misses.Length
            && Math.Max(Math.Abs(misses[level - 1]), Math.Abs(misses[level + 1])) < levelLimit
            && (LeansTo(level, level - 1) || LeansTo(level, level + 1));

        bool LeansTo(int level, int neighbour)
        {
            double gap = evidence.Levels[neighbour] - Output(level);
            return gap * misses[level] > 0 && Math.Abs(misses[level]) < Math.Abs(gap) + levelLimit;
        }
    }
}
