using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>The slope of a pin within each step, once the edge has settled. On a DAC's pin there is only noise in it.</summary>
internal sealed class StepSlopes
{
    // In this part of a step, an edge with a time constant of 0.15 steps leaves a slope of 0.15 of its jump.
    private const double SettledFrom = 0.3;
    private const double SettledTo = 0.9;
    private const double MostShare = 0.3;
    private const double Deviations = 3;

    private readonly Step[] _steps;
    private readonly double _scatter;

    public StepSlopes(Pin pin, Staircase stairs) =>
        (_steps, _scatter) = ([.. Enumerable.Range(1, stairs.Count - 2).Select(level => Measure(pin, stairs, level))], stairs.Scatter);

    public bool AreNoise => IgnoreTheTrend(_steps) && IgnoreTheTrend(SmallSteps()) && AreUnrelated(apart: 1) && AreUnrelated(apart: 2);

    private static Step Measure(Pin pin, Staircase stairs, int level)
    {
        Stretch settled = stairs.Part(level, SettledFrom, SettledTo);
        (double product, double weight) = (0, 0);
        for (int point = settled.Start; point < settled.End; point++)
        {
            double ramp = (point + 0.5 - settled.Middle) / stairs.Grid.Period;
            (product, weight) = (product + (ramp * pin.Values[point]), weight + (ramp * ramp));
        }

        double[] levels = stairs.Levels;
        double slope = weight > 0 ? product / weight : 0;
        return new(slope, weight, (levels[level + 1] - levels[level - 1]) / 2, levels[level] - levels[level - 1]);
    }

    // The jump of a sawtooth would hide the slope of its ramp, so these are tested on their own as well.
    private Step[] SmallSteps()
    {
        double usual = _steps.Average(step => Math.Abs(step.Trend));
        return [.. _steps.Where(step => Math.Abs(step.Trend) <= usual)];
    }

    // A smooth signal has the same slope within a step as across it.
    private bool IgnoreTheTrend(Step[] steps)
    {
        double Along(Func<Step, double> part) => Math.Abs(steps.Sum(step => step.Weight * step.Trend * part(step)));
        double energy = Along(step => step.Trend);
        return Along(step => step.Slope)
            <= (MostShare * Math.Max(energy, Along(step => step.Jump))) + (Deviations * Math.Sqrt(energy * _scatter)) + 1e-9;
    }

    // Ripple can cancel a smooth signal's slope and pass for steps. But it goes on where the signal turns, alike from step to step.
    private bool AreUnrelated(int apart)
    {
        (Step Early, Step Late)[] pairs = [.. _steps.Zip(_steps.Skip(apart)).Where(pair => pair.First.Weight * pair.Second.Weight > 0)];
        double Sum(Func<Step, Step, double> term) =>
            pairs.Sum(pair => Math.Sqrt(pair.Early.Weight * pair.Late.Weight) * term(pair.Early, pair.Late));
        return Math.Abs(Sum((early, late) => early.Slope * late.Slope))
            <= Sum((early, _) => Square(MostShare * early.Jump)) + (Deviations * _scatter * Math.Sqrt(pairs.Length)) + 1e-9;
    }

    /// <summary>Slopes are for each step period. The weight is the variance of a point over that of the slope.</summary>
    private readonly record struct Step(double Slope, double Weight, double Trend, double Jump);
}
