using MathNet.Numerics.Statistics;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>The fit to report out of some of a ranking, and the others that come too close to rule out.</summary>
internal sealed class Choice
{
    // The lag is measured to a small part of an input, and a board cannot answer before it has read.
    private const double LeastLatencyInputs = -0.15;
    private const double FaintestImageCodes = 0.25;

    // In cycles an input.
    private const double SlowestHold = 0.05;

    private readonly Ranking _ranking;

    /// <param name="ranking">All the fits.</param>
    /// <param name="eligible">Those to choose from, the best first.</param>
    public Choice(Ranking ranking, Fit[] eligible)
    {
        _ranking = ranking;
        Fit[] close = [.. eligible.Where(fit => ranking.Lead(eligible[0], fit) < Ranking.Margin)];

        // A slow signal through hold looks like a long kernel at a lower rate, but that would need more time than the lag gives it.
        if (close.Any(fit => fit.Kernel.Factor == 1 && CausalLag(fit) is not null && fit.HasCycles))
        {
            close = [.. close.Where(fit => CausalLag(fit) is not null)];
        }

        // One tone cannot show droop compensation, so that is an option which has to prove itself.
        var uncompensated = close.Where(fit => !close.Any(plain => fit.Kernel.Compensates(plain.Kernel)));
        close = [.. uncompensated.DistinctBy(fit => (fit.Kernel.Name, fit.Kernel.Factor))];
        (Fit, Rivals) = (close[0], close[1..]);
    }

    public Fit Fit { get; }

    public Fit[] Rivals { get; }

    public bool KnowsKernel => Rivals.All(rival => rival.Kernel.Name == Fit.Kernel.Name);

    public bool KnowsFactor => Rivals.All(rival => rival.Kernel.Factor == Fit.Kernel.Factor);

    /// <summary>
    /// Whether the kernel explains more than the input itself does, step for step. If not, all that favours it is the pattern of the
    /// DAC's rounding, which on a slow signal can pass for the faint images of some kernel at some rate.
    /// </summary>
    public bool ShowsImages()
    {
        (Evidence evidence, Hypothesis found) = (Fit.Evidence, Fit.Hypothesis);
        int[] levels = [.. evidence.Counted.Where(level => evidence.Stairs.Middle(level) > Follower.StartUpPoints(Fit))];
        if (Fit.Kernel.Factor == 1 || levels.Length < 2)
        {
            // A hold is the input itself, and shows only by steps too large for any kernel to have smoothed.
            return Fit.Kernel.Factor == 1 && evidence.Stairs.JumpRms > Math.Tau * SlowestHold * evidence.Levels.StandardDeviation();
        }

        double[] inputs = [.. levels.Select(level => found.Curve.At(evidence.Input.At(evidence.Stairs.Middle(level) - found.LagPoints)))];
        var (offset, gain) = MathNet.Numerics.Fit.Line(inputs, [.. levels.Select(level => Fit.Unsaturated[level])]);
        double InputMiss(int level, double input) => evidence.Levels[level] - evidence.Saturate(offset + (gain * input));
        double better = levels.Zip(inputs, (level, input) => Square(InputMiss(level, input)) - Square(Fit.Residual(level))).Average();
        return better > Square(FaintestImageCodes * evidence.Pins.Code);
    }

    /// <summary>For a periodic signal, the shortest that leaves the kernel its own delay.</summary>
    public double DelaySeconds => (CausalLag(Fit) ?? Fit.Hypothesis.LagPoints) / Fit.Evidence.Pins.PointsPerSecond;

    public static string Describe(Fit fit) => fit.Kernel.Factor == 1 ? fit.Kernel.Name : $"{fit.Kernel.Name} at factor {fit.Kernel.Factor}";

    /// <summary>The first few by name.</summary>
    public override string ToString() =>
        string.Join(" or ", Rivals.Prepend(Fit).Take(3).Select(Describe)) + (Rivals.Length > 2 ? ", among others" : "");

    private double? CausalLag(Fit fit)
    {
        double fitted = _ranking.EqualLags.MinBy(lag => Math.Abs(lag.Points - fit.Hypothesis.LagPoints))!.Points;
        return _ranking.EqualLags.Select(lag => lag.Points - fitted)
            .Where(shift => fit.LatencyInputs + (shift / fit.PointsAnInput) is >= LeastLatencyInputs and <= Search.MostLatencyInputs)
            .Select(shift => (double?)(fit.Hypothesis.LagPoints + shift))
            .FirstOrDefault();
    }
}
