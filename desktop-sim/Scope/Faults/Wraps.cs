using System.Numerics;

namespace NanoUpsampler.Scope;

/// <summary>
/// Finds outputs that wrapped round the DAC's range. They may come every cycle, and leave no sound stretch to learn from.
/// </summary>
internal static class Wraps
{
    private const double LeastGain = 0.5;
    private const double MostGain = 5;
    private const double RoughMisfit = 3;
    private const int Passes = 3;
    private const int LevelsTried = 400;
    private const int LagsTried = 240;

    /// <summary>The first wrap, and the ranking on the levels that did not wrap.</summary>
    public static (Fault Fault, Ranking Ranking)? Find(Evidence evidence, Claims claims)
    {
        double range = SignalMath.Range(evidence.Levels);
        bool leaps = evidence.Levels.Zip(evidence.Levels.Skip(1)).Any(pair => Math.Abs(pair.First - pair.Second) > 0.5 * range);
        return !leaps || (evidence.Pins.Dac.IsTwoLevel && Plausibility.HasTwoLevels(evidence))
            ? null
            : Refine(evidence, claims, range, Unwrapped(evidence.Levels, range))
                ?? Refine(evidence, claims, range, OnCircle(evidence, range));
    }

    /// <summary>The first wrap among these levels, if wraps are most of what is wrong with them.</summary>
    public static Fault? Among(Fit fit, int[] levels)
    {
        double range = SignalMath.Range(fit.Evidence.Levels);
        double Miss(int level) => Math.Abs(fit.Evidence.Levels[level] - fit.Unsaturated[level]);
        double[] misses = [.. levels.Select(Miss).Where(miss => miss > 0.25 * range)];

        // Every wrap is off by the same 256 codes, or a multiple, and no two levels can be further apart than that.
        double[] sizes = [.. misses.Where(miss => miss > 0.93 * range && miss < 1.6 * range).Order()];
        double wrap = sizes.Length > 0 ? sizes[sizes.Length / 2] : double.NaN;
        int[] wrapped = [.. levels.Where(level => Miss(level) > wrap / 2 && Math.Abs(Math.IEEERemainder(Miss(level), wrap)) < 0.1 * wrap)];

        // Between two levels, an edge out of place is off by the whole range too. But it is not expected beyond them.
        double middle = fit.Evidence.Levels.Min() + (range / 2);
        bool overshoots = !fit.Evidence.Pins.Dac.IsTwoLevel
            || (fit.Kernel.Factor > 1
                && wrapped.Count(level => Math.Abs(fit.Expected(level) - middle) > 0.503 * range) > 0.8 * wrapped.Length);
        return overshoots && wrapped.Length > 0.75 * misses.Length
            ? new Fault(FaultKind.Wrap, fit, wrapped[0], wrapped.TakeWhile((level, index) => level == wrapped[0] + index).Count())
            : null;
    }

    // Leaves out the levels that are far from the rough outputs, fits the rest, and so gets better outputs.
    private static (Fault Fault, Ranking Ranking)? Refine(Evidence evidence, Claims claims, double range, double[]? outputs)
    {
        for (int pass = 1; pass <= Passes && outputs is not null; pass++)
        {
            Evidence sound = evidence.Only(level => Math.Abs(evidence.Levels[level] - outputs[level]) < 0.4 * range);
            bool isUsable = !sound.Counts.All(counts => counts) && sound.Counted.Count() >= sound.Counts.Length / 5;
            if (!isUsable || new Search(sound, claims).Run() is not Ranking ranking)
            {
                return null;
            }

            bool isCredible = ranking.Best.Explains || (pass == Passes && ranking.Best.Misfit.Spread < RoughMisfit);
            if (isCredible && Choice.OfAll(ranking).Objection is null
                && Among(ranking.Best, [.. Enumerable.Range(0, outputs.Length)]) is Fault wrap)
            {
                return (wrap, ranking);
            }

            // A fit that explains the rest will not change, and the fault is of another kind.
            outputs = ranking.Best.Explains ? null : ranking.Best.Unsaturated;
        }

        return null;
    }

    // Takes each leap of more than half the range for a wrap, which holds where the true steps are small. Null if the leaps do not cancel.
    private static double[]? Unwrapped(double[] levels, double range)
    {
        int[] turns = new int[levels.Length];
        for (int level = 1; level < levels.Length; level++)
        {
            turns[level] = turns[level - 1] - (int)Math.Round((levels[level] - levels[level - 1]) / range);
        }

        double middle = (turns.Min() + turns.Max()) / 2.0;
        int unturned = turns.CountBy(turn => turn).Where(count => Math.Abs(count.Key - middle) < 1).MaxBy(count => count.Value).Key;
        return turns.Max() - turns.Min() > MostGain
            ? null
            : [.. levels.Select((value, level) => value + ((turns[level] - unturned) * range))];
    }

    // Fits a delayed straight line on a circle as long as the range, where a wrap makes no difference.
    private static double[]? OnCircle(Evidence evidence, double range)
    {
        Staircase stairs = evidence.Stairs;
        double lagStep = evidence.Input.Pin.MainPeriod(stairs.Stretch) / 24;
        lagStep = Math.Min(lagStep, 0.15 * stairs.Stretch.Length / LagsTried);
        int[] tried = [.. Enumerable.Range(0, LevelsTried).Select(index => (int)((long)index * stairs.Count / LevelsTried)).Distinct()];
        (double lag, double gain, Complex sum) = Enumerable.Range(0, LagsTried)
            .Select(index => BestGain(evidence, tried, index * lagStep, range))
            .Aggregate((best, trial) => trial.Sum.Magnitude > 1.02 * best.Sum.Magnitude ? trial : best);
        double offset = sum.Phase * range / Math.Tau;
        var inputs = Enumerable.Range(0, stairs.Count).Select(level => evidence.Input.At(stairs.Middle(level) - lag));
        double[] outputs = [.. inputs.Select(input => offset + (gain * input))];
        int Agreeing(int turn) =>
            outputs.Where((output, level) => Math.Abs(stairs.Levels[level] - output - (turn * range)) < range / 2).Count();
        int turns = Enumerable.Range(-1, 3).MaxBy(Agreeing);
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
