using System.Numerics;

namespace NanoUpsampler.Analysis.Capture;

/// <summary>Finds outputs that wrapped round the DAC's range. They may come every cycle, and leave no sound stretch to learn from.</summary>
internal static class Wraps
{
    private const double LeastGain = 0.5;
    private const double MostGain = 5;
    private const int LevelsTried = 400;
    private const int LagsTried = 240;

    /// <summary>The first wrap, and the ranking on the levels that did not wrap.</summary>
    public static (Fault Fault, Ranking Ranking)? Find(Evidence evidence, Claims claims)
    {
        double range = Range(evidence);
        if (!evidence.Levels.Zip(evidence.Levels.Skip(1)).Any(pair => Math.Abs(pair.First - pair.Second) > 0.5 * range) || RoughOutputs(evidence, range) is not double[] outputs)
        {
            return null;
        }

        for (int pass = 0; pass < 3; pass++)
        {
            Evidence sound = evidence.Only(level => Math.Abs(evidence.Levels[level] - outputs[level]) < 0.4 * range);
            if (sound.Counts.All(counts => counts) || sound.Counted.Count() < sound.Counts.Length / 5 || new Search(sound, claims).Run() is not Ranking ranking)
            {
                return null;
            }

            if (Among(ranking.Best, [.. Enumerable.Range(0, outputs.Length)]) is Fault wrap && ranking.Best.Misfit.Spread < 1 + pass && (ranking.Best.Explains || pass == 2))
            {
                return (wrap, ranking);
            }

            outputs = ranking.Best.Unsaturated;
        }

        return null;
    }

    /// <summary>The first wrap among these levels, if wraps are most of what is wrong with them.</summary>
    public static Fault? Among(Fit fit, int[] levels)
    {
        double range = Range(fit.Evidence);
        double Miss(int level) => Math.Abs(fit.Evidence.Levels[level] - fit.Unsaturated[level]);
        double[] misses = [.. levels.Select(Miss).Where(miss => miss > 0.25 * range)];

        // Every wrap is off by the same 256 codes, or a multiple, and no two levels can be further apart than that.
        double wrap = misses.Where(miss => miss > 0.93 * range && miss < 1.6 * range).Order().ToArray() is { Length: > 0 } sizes ? sizes[sizes.Length / 2] : double.NaN;
        int[] wrapped = [.. levels.Where(level => Miss(level) > wrap / 2 && Math.Abs(Math.IEEERemainder(Miss(level), wrap)) < 0.1 * wrap)];

        // Between two levels, an edge out of place is off by the whole range too. But it is not expected beyond them.
        double middle = fit.Evidence.Levels.Min() + (range / 2);
        bool overshoots = !fit.Evidence.Pins.Dac.IsTwoLevel || wrapped.Any(level => Math.Abs(fit.Unsaturated[level] - middle) > 0.52 * range);
        return overshoots && wrapped.Length > 0.75 * misses.Length
            ? new Fault(FaultKind.Wrap, fit, wrapped[0], wrapped.TakeWhile((level, index) => level == wrapped[0] + index).Count())
            : null;
    }

    private static double Range(Evidence evidence) => evidence.Levels.Max() - evidence.Levels.Min();

    // Fits a delayed straight line on a circle as long as the range, where a wrap makes no difference.
    private static double[]? RoughOutputs(Evidence evidence, double range)
    {
        Staircase stairs = evidence.Stairs;
        double lagStep = evidence.Input.Pin.MainPeriod(stairs.Stretch) / 24;
        lagStep = Math.Min(lagStep, 0.15 * stairs.Stretch.Length / LagsTried);
        int[] tried = [.. Enumerable.Range(0, LevelsTried).Select(index => (int)((long)index * stairs.Count / LevelsTried)).Distinct()];
        (double lag, double gain, Complex sum) = Enumerable.Range(0, LagsTried)
            .Select(index => BestGain(evidence, tried, index * lagStep, range))
            .Aggregate((best, trial) => trial.Sum.Magnitude > 1.02 * best.Sum.Magnitude ? trial : best);
        double offset = sum.Phase * range / Math.Tau;
        double[] outputs = [.. Enumerable.Range(0, stairs.Count).Select(level => offset + (gain * evidence.Input.At(stairs.Middle(level) - lag)))];
        int turns = Enumerable.Range(-1, 3).MaxBy(turn => outputs.Where((output, level) => Math.Abs(stairs.Levels[level] - output - (turn * range)) < range / 2).Count());
        return sum.Magnitude < 0.3 * tried.Length ? null : Array.ConvertAll(outputs, output => output + (turns * range));
    }

    private static (double Lag, double Gain, Complex Sum) BestGain(Evidence evidence, int[] levels, double lag, double range)
    {
        const double GainStep = 0.05;
        var sums = new Complex[(int)((MostGain - LeastGain) / GainStep)];
        foreach (int level in levels)
        {
            double input = evidence.Input.At(evidence.Stairs.Middle(level) - lag);
            Complex phasor = Complex.FromPolarCoordinates(1, Math.Tau * (evidence.Levels[level] - (LeastGain * input)) / range);
            Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * GainStep * input / range);
            for (int index = 0; index < sums.Length; index++, phasor *= turn)
            {
                sums[index] += phasor;
            }
        }

        int best = Enumerable.Range(0, sums.Length).MaxBy(index => sums[index].Magnitude);
        return (lag, LeastGain + (best * GainStep), sums[best]);
    }
}
