using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>Finds where the DAC held its level while the kernel's output moved.</summary>
internal static class Stalls
{
    /// <summary>The longest stall of more than that many <paramref name="inputs"/> that touches this range of levels.</summary>
    public static Fault? Find(Fit fit, int from, int to, int inputs) => fit.Evidence.FlatRuns()
        .Where(run => run.End >= from && run.Start <= to && run.End - run.Start > inputs * fit.Kernel.Factor)
        .Select(run => AsStall(fit, run.Start, run.End))
        .OfType<Fault>()
        .MaxBy(stall => stall.Levels);

    private static Fault? AsStall(Fit fit, int start, int end)
    {
        (int factor, double movement) = (fit.Kernel.Factor, fit.Evidence.LeastMovement);
        int[] wrong = [.. Enumerable.Range(start, end - start).Where(level => Math.Abs(fit.Residual(level)) > movement)];
        if (wrong.Length < factor / 2.0 || Range(Enumerable.Range(start, end - start).Select(fit.Expected)) < movement)
        {
            return null;
        }

        // A square wave is flat before the stall too. Its edge must then be later than a slip in the count of steps could make it.
        return wrong[0] - start <= 3 * factor ? new Fault(FaultKind.Stall, fit, start, end - start)
            : fit.IsBusy || wrong.Length > 2 * factor ? new Fault(FaultKind.Stall, fit, wrong[0], end - wrong[0])
            : null;
    }
}
