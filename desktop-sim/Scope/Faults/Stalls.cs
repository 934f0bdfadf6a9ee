using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>Finds where the DAC held its level while the kernel's output moved.</summary>
internal static class Stalls
{
    /// <summary>The longest stall of more than that many <paramref name="inputs"/> that touches this range of levels.</summary>
    public static Fault? Find(Fit fit, int from, int to, int inputs)
    {
        double movement = Math.Max(4 * fit.Evidence.LevelTolerance, 2 * fit.Evidence.SameLevel);
        return FlatRuns(fit.Evidence)
            .Where(run => run.End >= from && run.Start <= to && run.End - run.Start > inputs * fit.Kernel.Factor)
            .Select(run => AsStall(fit, run.Start, run.End, movement))
            .OfType<Fault>()
            .MaxBy(stall => stall.Levels);
    }

    /// <summary>
    /// Where the fit cannot be trusted: the longest run that stands out from the rest, away from the rails, while the ADC
    /// pin moves.
    /// </summary>
    public static Fault? WithoutKernel(Fit fit)
    {
        Evidence evidence = fit.Evidence.WithRails();
        (int Start, int End)[] runs = [.. FlatRuns(evidence)];
        double Movement(int start, int end) =>
            Range(Enumerable.Range(start, end - start).Select(level => evidence.Input.At(evidence.Stairs.Middle(level))));

        return evidence.Input.Pin.IsTwoLevel ? null : runs
            .Where(run => run.End - run.Start > 6.0 * evidence.Stairs.Count / runs.Length)
            .Where(run => !evidence.IsAtRail(run.Start) && Movement(run.Start, run.End) > 0.5)
            .Select(run => new Fault(FaultKind.Stall, fit, run.Start, run.End - run.Start))
            .MaxBy(stall => stall.Levels);
    }

    private static Fault? AsStall(Fit fit, int start, int end, double movement)
    {
        int[] wrong = [.. Enumerable.Range(start, end - start).Where(level => Math.Abs(fit.Residual(level)) > movement)];
        if (wrong.Length < fit.Kernel.Factor / 2.0 || Range(Enumerable.Range(start, end - start).Select(fit.Expected)) < movement)
        {
            return null;
        }

        // A square wave is flat before the stall too.
        start = wrong[0] - start > 3 * fit.Kernel.Factor ? wrong[0] : start;
        return new Fault(FaultKind.Stall, fit, start, end - start);
    }

    private static IEnumerable<(int Start, int End)> FlatRuns(Evidence evidence)
    {
        double[] levels = evidence.Levels;
        for (int start = 0, end = 0; start < levels.Length; start = end)
        {
            double sum = levels[end++];
            double tolerance = evidence.SameLevel + (evidence.Pins.Dac.ScopeStep / 2);
            while (end < levels.Length && Math.Abs(levels[end] - (sum / (end - start))) <= tolerance)
            {
                sum += levels[end++];
            }

            yield return (start, end);
        }
    }
}
