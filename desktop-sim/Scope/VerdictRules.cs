using MathNet.Numerics.Statistics;
using static NanoUpsampler.Scope.Advice;

namespace NanoUpsampler.Scope;

/// <summary>Turns findings into a verdict. Both match and mismatch need evidence, and whatever lacks it is inconclusive.</summary>
internal sealed class VerdictRules(PinPair pins, Claims claims, Clarity clarity)
{
    private const double GrossCodes = 12;
    private const double FewestMovesToAccuse = 8;

    public Verdict Decide(Findings findings) => findings switch
    {
        { Ranking: null } =>
            Verdict.Inconclusive(
                $"The DAC's steps could not be lined up with the ADC pin. Capture {GoodLength}, and several cycles of the signal."),
        { Ranking: { Best.Explains: true } ranking } when Choice.OfAll(ranking).Objection is string objection =>
            Verdict.Inconclusive(objection),
        _ when HidesTheRate(findings.Ranking.Best) =>
            Verdict.Inconclusive(
                $"The output only copies a square wave, which shows neither the rate nor the kernel. Capture {GoodSignal}."),
        { Fault: Fault fault } => OnFault(findings.Ranking, fault),
        { Ranking.Best.Explains: false } => Unexplained(findings.Ranking.Best),
        _ => Explained(findings.Ranking, findings.Strays),
    };

    private static string Time(double seconds) =>
        seconds >= 1 ? $"{seconds:0.000} s" : seconds >= 1e-3 ? $"{seconds * 1e3:0.0} ms" : $"{seconds * 1e6:0.0} µs";

    private static Verdict Undecided(Fit closest, string reason) => Verdict.Inconclusive(reason) with { Overlay = new Overlay(closest) };

    // A square wave through hold fits any multiple of its own rate, and so does any pair of logic signals.
    private bool HidesTheRate(Fit best) => pins.Input.Pin.IsTwoLevel && best is { Kernel.Factor: 1, Explains: true }
        && (claims.RateHz is null || !claims.AllowRate(best.RateHz));

    // With no model to go by, only a plain DAC's staircase beside a lively input can be blamed on the board.
    private Verdict Unexplained(Fit best)
    {
        Staircase stairs = best.Evidence.Stairs;
        if (!best.IsBusy || pins.Dac.IsTwoLevel)
        {
            return Verdict.Inconclusive(best.IsBusy
                ? OnlySwitches
                : $"No kernel explains the capture, but a signal made of jumps shows too little to judge. Capture {GoodSignal}.");
        }

        if (stairs.Count < 2 * Plausibility.FewestInputs || !best.HasCycles)
        {
            return Verdict.Inconclusive($"The capture is too short to judge. Capture {GoodLength}, and several cycles of the signal.");
        }

        var overlay = new Overlay(best);
        string closest = $"the closest, {Choice.Describe(best)}, is off by {overlay.RmsCodes:0.0} codes rms";
        bool follows = SignalMath.Rms(best.Evidence.Counted.Select(best.Residual)) < 0.7 * stairs.Levels.StandardDeviation();
        Verdict verdict = pins.IsFaint
                ? Verdict.Inconclusive(
                    $"No kernel explains the capture, but the output swings too few codes to judge. Capture {GoodSignal}.")
            : best.Misfit.Firm < Misfit.Gross || clarity != Clarity.Clear
                ? Verdict.Inconclusive($"No kernel quite explains the capture: {closest}. "
                    + $"Check the probes' grounds, keep both traces on the screen, and capture {GoodLength}.")
            : follows
                ? Verdict.Mismatch($"No kernel explains any long stretch of the capture: {closest}. "
                    + "If the board runs a table of your own, give its file with --kernel.")
            : Verdict.Mismatch("The DAC steps, but its output does not follow the ADC pin as any kernel would.");
        return verdict with { Overlay = overlay };
    }

    private Verdict OnFault(Ranking ranking, Fault fault)
    {
        Choice choice = Choice.OfAll(ranking);
        string when = $"{Time(fault.AtSeconds)} into the capture";
        string inputs = choice.KnowsFactor ? $", about {fault.Seconds * choice.Fit.RateHz:0.#} inputs" : "";
        Verdict verdict = fault.Kind switch
        {
            FaultKind.Stall =>
                Verdict.Mismatch($"The output stalls {when}: "
                    + $"the DAC holds its level for {Time(fault.Seconds)}{inputs}, while the input moves on."),
            FaultKind.Wrap =>
                Verdict.Mismatch($"Outputs wrap, as they do {when}: "
                    + "past one end of the DAC's range they jump to the other, where they should saturate."),
            _ when fault is { IsProven: true, WorstCodes: > GrossCodes }
                && choice.KnowsFactor && !pins.IsFaint && clarity == Clarity.Clear =>
                Verdict.Mismatch($"The output leaves that of {Choice.Describe(choice.Fit)} {when}, by up to {fault.WorstCodes:0} codes."),
            _ =>
                Verdict.Inconclusive($"A kernel explains the capture except about {when}, where noise or a stray reading may be the cause. "
                    + $"Put 100 nF from the ADC pin to ground, and capture {GoodSignal}."),
        };
        bool isFault = verdict.Outcome == Outcome.Mismatch;
        verdict = isFault && ranking.Best.Explains ? Identify(verdict, choice) : verdict;
        return verdict with { Fault = isFault ? fault : null, Overlay = new Overlay(fault.Fit) };
    }

    private Verdict Explained(Ranking ranking, int strays)
    {
        Choice unclaimed = Choice.OfAll(ranking);
        Fit[] claimed = [.. ranking.Fits.Where(claims.Allow)];
        double lead = claimed.Length == 0 ? double.PositiveInfinity : ranking.Lead(ranking.Best, claimed[0]);

        // A few edges, or blurred ones, can keep to a wrong grid of steps, and the true setting then seems ruled out.
        if (lead > 2 * Ranking.Margin && clarity != Clarity.Blurred && ranking.Best.MovingInputs > FewestMovesToAccuse)
        {
            string rate = unclaimed.KnowsFactor ? $", at {unclaimed.Fit.RateHz:G5} Hz" : "";
            Verdict other = Verdict.Mismatch($"The capture is not {claims}: throughout, it looks like {unclaimed}{rate}.");
            return Identify(other, unclaimed) with { Overlay = new Overlay(claimed.FirstOrDefault(unclaimed.Fit)) };
        }

        if (claimed.Length == 0)
        {
            return Undecided(unclaimed.Fit, $"The capture leans to {unclaimed}, but does not rule out {claims}. Capture {GoodSignal}.");
        }

        var choice = new Choice(ranking, claimed);
        string chosen = Choice.Describe(choice.Fit);
        if (lead > 0.6 * Ranking.Margin || choice.Fit.Misfit.Worst > 1.2 || choice.Objection is not null)
        {
            string other = Choice.Describe(ranking.Best);
            return Undecided(choice.Fit, $"The capture leans to {other}, but does not rule out {chosen}. Capture {GoodSignal}.");
        }

        if (ranking.Straighter(choice.Fit) is Fit straighter)
        {
            return Undecided(straighter, $"This signal cannot tell kernels apart: it fits {Choice.Describe(straighter)}, "
                + $"but also {chosen} if the ADC distorts, as happens when a signal is locked to the ADC's clock. Capture {GoodSignal}.");
        }

        bool isRateImplied = claims.RateHz is not null ||
            (choice.Fit.Kernel.Factor == 1 ? claims.Kernel is not null : claims.Factor is not null);
        if (!isRateImplied && choice.Rivals.Length == 0 && !Plausibility.ShowsImages(choice.Fit))
        {
            return Undecided(choice.Fit, "This signal cannot tell kernels apart: "
                + $"it is so slow that the output is simply the input, delayed. Capture {GoodSignal}.");
        }

        string settle = claims.Kernel is null ? "--kernel and --factor" : "--factor";
        Verdict verdict = choice.Rivals.Length == 0
            ? new(Outcome.Match, $"The whole capture is explained by {chosen}.")
            : Verdict.Inconclusive(
                $"This signal cannot tell kernels apart: it fits {choice}. Capture {GoodSignal}, or test one setting with {settle}.");
        return Identify(verdict, choice) with
        {
            AlsoFits = [.. ranking.Fits.Where(fit => ranking.Lead(choice.Fit, fit) < Ranking.Margin).Select(Choice.Describe)
                .Distinct().Where(name => verdict.Outcome != Outcome.Match || name != chosen)],
            Notes = verdict.Outcome == Outcome.Match ? [.. Notes(ranking, choice.Fit, strays)] : [],
        };
    }

    private Verdict Identify(Verdict verdict, Choice choice) => verdict with
    {
        Kernel = choice.KnowsKernel ? choice.Fit.Kernel.Name : null,
        Factor = !choice.KnowsFactor ? null
            : choice.Fit.Kernel.Factor == 1 && claims.Allow(choice.Fit) ? claims.Factor ?? 1
            : choice.Fit.Kernel.Factor,
        RateHz = choice.KnowsFactor ? choice.Fit.RateHz : null,
        DelaySeconds = choice.KnowsFactor ? choice.DelaySeconds : null,
        Overlay = new Overlay(choice.Fit),
    };

    private IEnumerable<string> Notes(Ranking ranking, Fit fit, int strays)
    {
        if (fit.Kernel.Factor == 1)
        {
            yield return "The factor cannot be seen: hold at any factor is the same staircase as any kernel at factor 1.";
        }

        if (ranking.EqualLags.Length > 1)
        {
            yield return "The signal repeats, so the delay may be longer by whole cycles of it.";
        }

        if (fit.Evidence.HasRails)
        {
            yield return "The output saturates. Lower the signal or the gain to avoid that.";
        }

        if (strays > 0)
        {
            yield return $"The ADC took {strays} stray reading{(strays == 1 ? "" : "s")} in about "
                + $"{pins.Dac.Whole.Length / fit.PointsAnInput:0}. Put 100 nF from its pin to ground, or turn MEDian on.";
        }
    }
}
