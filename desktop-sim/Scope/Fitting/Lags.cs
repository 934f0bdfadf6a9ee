using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>
/// A lag at which the output follows the input, with the straight line between them and the share of the output that it
/// misses.
/// </summary>
internal sealed record Lag(double Points, TransferCurve Line, double Unexplained);

/// <summary>Finds the lag by correlation. Every built-in kernel is symmetric, so that does not depend on which is running.</summary>
internal static class Lags
{
    /// <summary>The longest lag that is tried, as a share of the stretch.</summary>
    public const double Longest = 0.35;

    private const int MostTrials = 3000;

    /// <summary>The peaks of the correlation, upright and inverted, the earliest first. A periodic signal has many.</summary>
    public static Lag[] Peaks(Evidence evidence, double mainPeriod)
    {
        Stretch stretch = evidence.Stairs.Stretch;
        double step = Math.Max(Math.Min(evidence.Stairs.Grid.Period / 2, mainPeriod / 16), Longest * stretch.Length / MostTrials);
        double earliest = -Math.Min(0.03 * stretch.Length, 0.1 * mainPeriod) - step;
        double latest = Longest * stretch.Length;

        // Every lag is judged on the same levels, or a long one could win by leaving out a fault at the start.
        int[] levels = [.. evidence.Counted.Where(level => evidence.Stairs.Middle(level) > latest)];
        int count = (int)((latest - earliest) / step) + 3;
        Lag[] trials = [.. Enumerable.Range(0, count).Select(index => At(evidence, levels, earliest + (index * step)))];
        double Share(int index) => trials[index].Unexplained;
        return [.. Enumerable.Range(1, trials.Length - 2)
            .Where(index => Share(index) <= Share(index - 1) && Share(index) < Share(index + 1))
            .Select(index => trials[index].Points + (step * Vertex(-Share(index - 1), -Share(index), -Share(index + 1))))
            .Select(points => At(evidence, levels, points))];
    }

    /// <summary>The earliest of the best peaks, and an upright one if that is as good.</summary>
    public static Lag? Likeliest(Lag[] peaks)
    {
        double least = peaks.Select(peak => peak.Unexplained).DefaultIfEmpty().Min();
        return peaks.Where(peak => IsAsGood(peak, least)).MinBy(peak => peak.Line.Gain < 0);
    }

    /// <summary>The peaks that the correlation cannot tell from <paramref name="lag"/>, itself among them.</summary>
    public static Lag[] Equal(Lag[] peaks, Lag lag) =>
        [.. peaks.Where(peak => peak.Line.Gain * lag.Line.Gain >= 0 && IsAsGood(peak, lag.Unexplained) && IsAsGood(lag, peak.Unexplained))];

    private static bool IsAsGood(Lag peak, double unexplained) =>
        peak.Unexplained <= unexplained + Math.Min(0.3 * unexplained, 0.05 * (1 - unexplained)) + 1e-4;

    private static Lag At(Evidence evidence, int[] levels, double points)
    {
        var line = default(LineFit);
        foreach (int level in levels)
        {
            double instant = evidence.Stairs.Middle(level) - points;
            if (evidence.Input.Covers(instant))
            {
                line.Add(evidence.Input.At(instant), evidence.Levels[level]);
            }
        }

        return new(points, TransferCurve.Straight(line.Offset, line.Slope), line.Unexplained);
    }

    private struct LineFit
    {
        private double _count, _x, _y, _xx, _xy, _yy;

        public readonly double Slope => Spread(_xy, _x, _y) / (Spread(_xx, _x, _x) + 1e-12);

        public readonly double Offset => (_y - (Slope * _x)) / Math.Max(1, _count);

        public readonly double Unexplained => 1 - (Slope * Spread(_xy, _x, _y) / (Spread(_yy, _y, _y) + 1e-12));

        public void Add(double x, double y) =>
            (_count, _x, _y, _xx, _xy, _yy) = (_count + 1, _x + x, _y + y, _xx + (x * x), _xy + (x * y), _yy + (y * y));

        private readonly double Spread(double products, double left, double right) => products - (left * right / Math.Max(1, _count));
    }
}
