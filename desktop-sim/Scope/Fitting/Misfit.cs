using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>How far a fit is from explaining its evidence.</summary>
/// <param name="Spread">The scatter, over the most that a sound bench gives.</param>
/// <param name="Peak">The worst single level or reading, over the most that the scatter allows.</param>
internal readonly record struct Misfit(double Spread, double Peak)
{
    private const double MostJitterInputs = 0.06;
    private const double MostReversal = 0.1;
    private const double Deviations = 6;

    public double Worst => Math.Max(Spread, Peak);

    public static Misfit Of(
        Evidence evidence, Hypothesis hypothesis, Readings readings, LinearFit solution, Variances variances, double[] misses)
    {
        int[] inputs = [.. readings.Known.Where(input => solution.InputShares[input] > 0.05)];
        double readingTolerance = evidence.ReadingTolerance(hypothesis.Curve.Gain);
        double spread = Math.Max(
            Math.Max(
                Math.Sqrt(variances.Level) / evidence.LevelTolerance,
                hypothesis.Curve.Reversal(inputs.Select(input => readings.Values[input])) / MostReversal),
            Rms(inputs.Select(input => ReadingMiss(input) / double.Hypot(readingTolerance, MostJitterInputs * readings.Slopes[input]))));

        // The limits come from medians, which a fault does not raise.
        double deviation = RobustDeviation(evidence.Counted.Select(level => misses[level]));
        double levelLimit = Math.Max(Deviations * deviation, 4 * evidence.LevelTolerance);
        double readingScale = Deviations * RobustDeviation(inputs.Select(input => ReadingMiss(input) / ReadingDeviation(input)));
        var levelPeaks = evidence.Counted.Where(level => !IsMistimed(level)).Select(level => Math.Abs(misses[level]) / levelLimit);
        double ReadingLimit(int input) => Math.Max(readingScale * ReadingDeviation(input), 2.5 * readingTolerance);
        var readingPeaks = inputs.Select(input => Math.Abs(ReadingMiss(input)) / ReadingLimit(input));
        return new(spread, levelPeaks.Concat(readingPeaks).DefaultIfEmpty(double.PositiveInfinity).Max());

        double ReadingMiss(int input) => solution.Inputs[input] - solution.PinInputs[input];

        double ReadingDeviation(int input) => Math.Sqrt(variances.OfReading(readings.Slopes[input]));

        // One step that came early or late shows a level between its neighbours'. That is jitter, not a wrong code.
        bool IsMistimed(int level) => level > 0 && level + 1 < misses.Length
            && Math.Max(Math.Abs(misses[level - 1]), Math.Abs(misses[level + 1])) < levelLimit
            && (LeansTo(level, level - 1) || LeansTo(level, level + 1));

        bool LeansTo(int level, int neighbour)
        {
            double gap = evidence.Levels[neighbour] - (evidence.Levels[level] - misses[level]);
            return gap * misses[level] > 0 && Math.Abs(misses[level]) < Math.Abs(gap) + levelLimit;
        }
    }
}
