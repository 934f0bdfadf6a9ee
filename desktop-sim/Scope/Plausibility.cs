using MathNet.Numerics.Statistics;
using static NanoUpsampler.Scope.Advice;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>
/// Asks whether a fit is evidence of a board. The model is free enough to come close to many a pair of traces that is none, so no
/// match and no fault rests on a fit that has an objection.
/// </summary>
internal static class Plausibility
{
    public const int FewestInputs = 24;

    private const double EnoughPointsAStep = 3.9;

    // With fewer, a fast signal sags between the points, and the output seems to have its droop compensated.
    private const double FewestPointsAnInput = 5;

    // A square wave needs four edges, and any signal more than a cycle: within one, a bent curve and a delay look alike.
    private const double FewestMovingInputs = 3.6;
    private const double FewestCrossings = 2.2;

    private const double LeastSignalCodes = 3;
    private const double MostResidualShare = 0.3;

    private const double FaintestImageCodes = 0.25;

    // In cycles an input.
    private const double SlowFrequency = 0.05;

    // In volts for a volt. By default a board gives 0.9, or 1.5 at the top of the ADC's range. Its gain can be set four times higher.
    private static readonly (double Least, double Most) AnyGain = (0.03, 6);
    private static readonly (double Least, double Most) DefaultGain = (0.75, 1.1);

    /// <summary>The reason for an inconclusive verdict, or null.</summary>
    public static string? Objection(Ranking ranking, Fit fit)
    {
        PinPair pins = fit.Evidence.Pins;
        double gain = fit.Hypothesis.Curve.Gain * pins.Dac.HalfSwing / pins.Input.Pin.HalfSwing;
        return !IsStaircase(fit)
                ? NoSteps
            : fit.MovingInputs < FewestMovingInputs || fit.Crossings < FewestCrossings
                ? $"The signal has too few cycles to show the rate or the kernel. Capture {GoodSignal}."
            : fit.Inputs < FewestInputs
                ? $"The capture is too short, or its signal too slow, to show enough inputs. Capture {GoodLength}, of {GoodSignal}."
            : fit.PointsAnInput < FewestPointsAnInput
                ? $"The capture has too few points to show what the ADC read. Capture {GoodLength}, and 8 or more for each input."
            : !Follows(fit)
                ? $"The steps on the DAC pin owe too little to the signal on the ADC pin. Check the probes, and capture {GoodSignal}."
            : gain < 0
                ? "The output is the input upside down, which no board makes. Check that neither channel is set to invert."
            : gain < AnyGain.Least || gain > AnyGain.Most
                ? $"The output is {gain:G2} times the input, which is no gain of a board's. Check each probe's ×10 setting."

            // Two levels lie on a line through any two readings, so only their size ties them to the input.
            : HasTwoLevels(fit.Evidence) && (gain < DefaultGain.Least || gain > DefaultGain.Most)
                ? OnlySwitches
            : ranking.CausalLag(fit) is null
                ? $"No board could have the delay between these pins, if it ran {Choice.Describe(fit)}. "
                    + $"Check that both channels were captured together, and capture {GoodSignal}."
            : null;
    }

    /// <summary>
    /// Whether the kernel explains more than the input itself does, step for step. If not, all that favours it is the pattern of the
    /// DAC's rounding, which on a slow signal can pass for the faint images of some kernel at some rate.
    /// </summary>
    public static bool ShowsImages(Fit fit)
    {
        (Evidence evidence, Hypothesis found) = (fit.Evidence, fit.Hypothesis);
        int[] levels = [.. evidence.Counted.Where(level => evidence.Stairs.Middle(level) > Follower.StartUpPoints(fit))];
        if (fit.Kernel.Factor == 1 || levels.Length < 2)
        {
            // A hold is the input itself, and shows only by steps too large for any kernel to have smoothed.
            return fit.Kernel.Factor == 1 && IsFast(evidence.Levels);
        }

        double[] inputs = [.. levels.Select(level => found.Curve.At(evidence.Input.At(evidence.Stairs.Middle(level) - found.LagPoints)))];
        var (offset, gain) = MathNet.Numerics.Fit.Line(inputs, [.. levels.Select(level => fit.Unsaturated[level])]);
        double InputMiss(int level, double input) => evidence.Levels[level] - evidence.Saturate(offset + (gain * input));
        double better = levels.Zip(inputs, (level, input) => Square(InputMiss(level, input)) - Square(fit.Residual(level))).Average();
        return better > Square(FaintestImageCodes * evidence.Pins.Code);
    }

    public static bool HasTwoLevels(Evidence evidence) =>
        evidence.Counted.Count(evidence.WithRails().IsAtRail) > 0.98 * evidence.Counted.Count();

    // With few points, ripple on a slow signal looks like steps, or like the ripple of a kernel that does not pass DC.
    private static bool IsStaircase(Fit fit) => Flatness.IsFlat(fit.Evidence.Pins.Dac, fit.Evidence.Stairs)
        && (fit.Evidence.Stairs.Grid.Period >= EnoughPointsAStep || IsFast(fit.KnownInputs));

    private static bool IsFast(double[] inputs) =>
        Rms(inputs.Zip(inputs.Skip(1), (before, after) => after - before)) > Math.Tau * SlowFrequency * inputs.StandardDeviation();

    // The bias's ripple, and inputs that the pin cannot tell, can make an output that has nothing to do with the signal.
    private static bool Follows(Fit fit)
    {
        double signal = fit.KnownInputs.PopulationStandardDeviation();
        return fit.KnownInputs.Length > fit.Inputs / 2 && signal > LeastSignalCodes * fit.Evidence.Pins.Code
            && Rms(fit.Evidence.Counted.Select(fit.Residual)) < MostResidualShare * signal;
    }
}
