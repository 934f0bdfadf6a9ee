using MathNet.Numerics.Statistics;

namespace NanoUpsampler.Scope;

/// <summary>Turns findings into a verdict. Both match and mismatch need evidence, and whatever lacks it is inconclusive.</summary>
internal sealed class VerdictRules(PinPair pins, Claims claims, Clarity clarity)
{
    public const int FewestInputs = 24;
    public const int FewestSteps = 16;

    public const string GoodSignal = "a sweep, or two or three tones, reaching about 0.35 of the ADC's rate and filling most of its range";
    public const string GoodLength = "about 120 inputs, with 4 or more points for each step of the DAC";

    // A misfit of this many times the tolerance is no longer a noisy bench.
    private const double GrossMisfit = 2.5;
    private const double GrossCodes = 12;

    public Verdict Decide(Findings findings) => findings switch
    {
        { Ranking: null } =>
            Verdict.Inconclusive(
                $"The DAC's steps could not be lined up with the ADC pin. Capture {GoodLength}, and several cycles of the signal."),
        _ when OnlySwitches(findings.Ranking.Best) =>
            Verdict.Inconclusive(
                $"Both pins only switch between two levels, which shows neither the rate nor the kernel. Capture {GoodSignal}."),
        { Fault: Fault fault } => OnFault(findings.Ranking, fault),
        { Ranking.Best.Explains: false } => Unexplained(findings.Ranking.Best),
        { Ranking.Best.Inputs: < FewestInputs } =>
            Verdict.Inconclusive(
                $"The capture is too short, or its signal too slow, to show enough inputs. Capture {GoodLength}, of {GoodSignal}."),
        _ => Explained(findings.Ranking),
    };

    private static string Time(double seconds) =>
        seconds >= 1 ? $"{seconds:0.000} s" : seconds >= 1e-3 ? $"{seconds * 1e3:0.0} ms" : $"{seconds * 1e6:0.0} µs";

    private static Verdict Undecided(Fit closest, string reason) => Verdict.Inconclusive(reason) with { Overlay = new Overlay(closest) };

    private static string Stalled(Fault stall, string inputs) =>
        $"The output stalls {Time(stall.AtSeconds)} into the capture: "
            + $"the DAC holds its level for {Time(stall.Seconds)}{inputs}, while the input moves on.";

    // A square wave through hold fits any multiple of its own rate, and so does any pair of logic signals.
    private bool OnlySwitches(Fit best)
    {
        Staircase stairs = best.Evidence.Stairs;
        return pins.Input.Pin.IsTwoLevel && pins.Dac.IsTwoLevel && (best.Explains
            ? best.Kernel.Factor == 1 && (claims.RateHz is null || !claims.AllowRate(best.RateHz))
            : 8 * stairs.Grid.Period > pins.Input.Pin.MainPeriod(stairs.Stretch));
    }

    private Verdict Unexplained(Fit best)
    {
        Staircase stairs = best.Evidence.Stairs;
        if (stairs.Count < 2 * FewestInputs || !best.HasCycles)
        {
            return Verdict.Inconclusive($"The capture is too short to judge. Capture {GoodLength}.");
        }

        var overlay = new Overlay(best);
        string closest = $"the closest, {Choice.Describe(best)}, is off by {overlay.RmsCodes:0.0} codes rms";
        bool follows = SignalMath.Rms(best.Evidence.Counted.Select(best.Residual)) < 0.7 * stairs.Levels.StandardDeviation();
        Verdict verdict = pins.IsFaint
                ? Verdict.Inconclusive(
                    $"No kernel explains the capture, but the output swings too few codes to judge. Capture {GoodSignal}.")
            : best.Misfit.Worst < GrossMisfit || clarity != Clarity.Clear
                ? Verdict.Inconclusive($"No kernel quite explains the capture: {closest}. "
                    + $"Check the probes' grounds, keep both traces on the screen, and capture {GoodLength}.")
            : Stalls.WithoutKernel(best) is Fault stall
                ? Verdict.Mismatch($"No kernel explains any long stretch of the capture. {Stalled(stall, "")}") with { Fault = stall }
            : follows
                ? Verdict.Mismatch($"No kernel explains any long stretch of the capture: {closest}. "
                    + "If the board runs a table of your own, give its file with --kernel.")
            : Verdict.Mismatch("The DAC steps, but its output does not follow the ADC pin as any kernel would.");
        return verdict with { Overlay = overlay };
    }

    private Verdict OnFault(Ranking ranking, Fault fault)
    {
        var choice = new Choice(ranking, ranking.Fits);
        string when = $"{Time(fault.AtSeconds)} into the capture";
        string inputs = choice.KnowsFactor ? $", about {fault.Seconds * choice.Fit.RateHz:0.#} inputs" : "";
        Verdict verdict = fault.Kind switch
        {
            FaultKind.Stall => Verdict.Mismatch(Stalled(fault, inputs)),
            FaultKind.Wrap =>
                Verdict.Mismatch($"Outputs wrap, as they do {when}: "
                    + "past one end of the DAC's range they jump to the other, where they should saturate."),
            _ when fault.WorstCodes > GrossCodes && choice.KnowsFactor && !pins.IsFaint && clarity == Clarity.Clear =>
                Verdict.Mismatch($"The output leaves that of {Choice.Describe(choice.Fit)} {when}, by up to {fault.WorstCodes:0} codes."),
            _ =>
                Verdict.Inconclusive($"A kernel explains part of the capture, but {when} it is off by {fault.WorstCodes:0} codes. "
                    + $"Capture again, with {GoodSignal}."),
        };
        bool isIdentified = verdict.Outcome == Outcome.Mismatch && ranking.Best.Explains;
        return (isIdentified ? Identify(verdict, choice) : verdict) with { Fault = fault, Overlay = new Overlay(fault.Fit) };
    }

    private Verdict Explained(Ranking ranking)
    {
        var unclaimed = new Choice(ranking, ranking.Fits);
        Fit[] claimed = [.. ranking.Fits.Where(claims.Allow)];
        double lead = claimed.Length == 0 ? double.PositiveInfinity : ranking.Lead(ranking.Best, claimed[0]);
        if (lead > 2 * Ranking.Margin)
        {
            string rate = unclaimed.KnowsFactor ? $", at {unclaimed.Fit.RateHz:G5} Hz" : "";
            Verdict other = Verdict.Mismatch($"The capture is not {claims}: throughout, it looks like {unclaimed}{rate}.");
            return Identify(other, unclaimed) with { Overlay = new Overlay(claimed.FirstOrDefault(unclaimed.Fit)) };
        }

        var choice = new Choice(ranking, claimed);
        if (lead > 0.6 * Ranking.Margin || choice.Fit.Misfit.Worst > 1.2)
        {
            return Undecided(choice.Fit, $"The capture leans to {unclaimed}, but does not rule out {Choice.Describe(choice.Fit)}. "
                + $"Capture {GoodSignal}.");
        }

        bool isRateImplied = claims.RateHz is not null ||
            (choice.Fit.Kernel.Factor == 1 ? claims.Kernel is not null : claims.Factor is not null);
        if (!isRateImplied && choice.Rivals.Length == 0 && !choice.ShowsImages())
        {
            return Undecided(choice.Fit, "This signal cannot tell kernels apart: "
                + $"it is so slow that the output is simply the input, delayed. Capture {GoodSignal}.");
        }

        string settle = claims.Kernel is null ? "--kernel and --factor" : "--factor";
        Verdict verdict = choice.Rivals.Length == 0
            ? new(Outcome.Match, $"The whole capture is explained by {Choice.Describe(choice.Fit)}.")
            : Verdict.Inconclusive(
                $"This signal cannot tell kernels apart: it fits {choice}. Capture {GoodSignal}, or test one setting with {settle}.");
        return Identify(verdict, choice) with
        {
            AlsoFits = [.. ranking.Fits.Where(fit => ranking.Lead(choice.Fit, fit) < Ranking.Margin).Select(Choice.Describe)
                .Distinct().Where(name => verdict.Outcome != Outcome.Match || name != Choice.Describe(choice.Fit))],
            Notes = verdict.Outcome == Outcome.Match ? [.. Notes(ranking, choice.Fit)] : [],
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

    private static IEnumerable<string> Notes(Ranking ranking, Fit fit)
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

        if (fit.Hypothesis.Curve.Gain < 0)
        {
            yield return "One channel is inverted.";
        }
    }
}
