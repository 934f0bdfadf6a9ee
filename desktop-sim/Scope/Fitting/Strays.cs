using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>
/// The readings that were far from the ADC pin, as some of a real ESP32's are. A correct board upsamples them like any other.
/// They come one or two at a time and owe nothing to the signal, which tells them from a fault or a wrong kernel.
/// </summary>
internal sealed class Strays
{
    /// <summary>What a stray costs in -2 log likelihood, such that it is as likely as an ordinary reading at the threshold.</summary>
    public static readonly double Charge = Square(Deviations) - 1 - Math.Log(Square(Deviations));

    private const double Deviations = 3;
    private const int MostInARow = 4;
    private const double MostShareFromSignal = 0.3;

    // Of a swing of 2. A wrap, or an edge that came an input late, is off by all of it.
    private const double LargestSize = 1.2;

    private readonly LinearFit _solution;

    public Strays(Evidence evidence, Polyphase layout, Hypothesis hypothesis, Readings readings, LinearFit solution, Variances variances)
    {
        _solution = solution;
        int[] all = [.. variances.Strays.Keys.Where(input => !readings.IsUnknown[input]).Order()];
        double tolerance = evidence.ReadingTolerance(hypothesis.Curve.Gain);
        int[] large = [.. all.Where(input => Size(input) > 1.8 * tolerance)];
        int[][] held = large.Length == 0 ? [] : [.. evidence.FlatRuns()
            .Where(run => run.End - run.Start > 2 * hypothesis.Kernel.Factor && !evidence.IsAtRail(run.Start))
            .Select(run => large.Where(input => Size(input) > evidence.LeastMovement
                && layout.PeakLevel(input) >= run.Start && layout.PeakLevel(input) < run.End).ToArray())];
        var lasting = large.Where(first => Enumerable.Range(first, MostInARow + 1).All(large.Contains))
            .SelectMany(first => Enumerable.Range(first, MostInARow + 1));
        var stalled = held.Where(run => run.Length > 1).SelectMany(run => run);
        Faulty = large.Length > 0 && FollowTheSignal() ? [.. all] : [.. lasting, .. stalled];

        // One stray that repeats the reading before it is chance among many, and perhaps a short stall on its own.
        Doubtful = [.. large.Where(input => Size(input) > LargestSize), .. large.Length <= 2 ? held.SelectMany(run => run) : []];
        Excused = [.. all.Except(Faulty).Except(Doubtful)];
        Instants = [.. large.Where(Excused.Contains).Select(input => layout.Instant(input, hypothesis.LagPoints))];
    }

    /// <summary>The inputs whose error is the ADC's.</summary>
    public HashSet<int> Excused { get; }

    /// <summary>Those whose error cannot be.</summary>
    public HashSet<int> Faulty { get; }

    /// <summary>Those whose error may be either the ADC's or a fault.</summary>
    public HashSet<int> Doubtful { get; }

    /// <summary>The points at which the ADC took the excused readings that are large enough to tell a user of.</summary>
    public double[] Instants { get; }

    /// <summary>The likeliest extra variance of each reading that is too far from what the levels alone make of it.</summary>
    public static Dictionary<int, double> Find(Readings readings, LinearFit solution, Variances used, Variances learnt)
    {
        Dictionary<int, double> strays = [];
        foreach (int input in solution.Shown)
        {
            (double share, double slope) = (solution.InputShares[input], readings.Slopes[input]);
            double ordinary = learnt.OfReading(slope) + (used.OfInput(input, slope) * (1 - share) / share);
            double found = Square(solution.Miss(input) / share);
            if (found > Square(Deviations) * ordinary)
            {
                strays[input] = found - ordinary;
            }
        }

        return strays;
    }

    private double Size(int input) => Math.Abs(_solution.Miss(input));

    // A wrong kernel errs wherever the signal has an edge or a corner.
    private bool FollowTheSignal()
    {
        double[] pin = _solution.PinInputs;
        int[] inputs = [.. _solution.Shown.Where(input => input > 0 && input + 1 < pin.Length)];
        double Share(int side) => Square(inputs.Sum(input => _solution.Miss(input) * (pin[input + side] - pin[input])))
            / inputs.Sum(input => Square(pin[input + side] - pin[input])) / inputs.Sum(input => Square(_solution.Miss(input)));
        return Share(-1) > MostShareFromSignal || Share(1) > MostShareFromSignal;
    }
}
