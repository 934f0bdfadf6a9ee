using NanoUpsampler.Analysis;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>Fits one hypothesis: solves, learns the lag, the noise and the saturated levels from the solution, and solves again.</summary>
internal sealed class Fitter
{
    public const int QuickRounds = 3;
    public const int FullRounds = 8;

    private readonly Evidence _evidence;
    private readonly Polyphase _layout;
    private readonly double[][] _ripples;
    private Hypothesis _hypothesis;
    private Variances _variances;
    private Readings _readings;
    private LevelSums _sums;

    private Fitter(Evidence evidence, Hypothesis hypothesis)
    {
        (_evidence, _hypothesis) = (evidence, hypothesis);
        _layout = new Polyphase(evidence.Stairs, hypothesis.Kernel, hypothesis.Phase);
        _readings = Read();
        _ripples = BiasRipple.Terms(_layout, hypothesis.Kernel, _readings.Values, evidence.Counts);
        _sums = Sum([.. evidence.Counts.Select((counts, level) => counts && !evidence.IsAtRail(level))]);

        // The readings are doubted at first, since the lag is rough.
        _variances = new(
            Level: evidence.LeastLevelVariance + (Square(evidence.Pins.Code) / 12),
            Reading: 1e-3,
            Jitter: 1e-3,
            Bend: (0.003 * Square(hypothesis.Curve.Gain)) + 1e-9);
    }

    public static Fit Fit(Evidence evidence, Hypothesis hypothesis, int rounds = FullRounds) =>
        new Fitter(evidence, hypothesis).Run(rounds);

    private Fit Run(int rounds)
    {
        for (int round = 1; ; round++)
        {
            var solution = new LinearFit(_sums, _readings, _variances);
            double[] outputs = Outputs(solution.Inputs, solution);
            double Miss(double output, int level) => _evidence.Counts[level] ? _evidence.Levels[level] - _evidence.Saturate(output) : 0;
            double[] misses = [.. outputs.Select(Miss)];
            _hypothesis = _hypothesis with { Curve = solution.Curve };
            if (round == rounds)
            {
                return Finish(solution, misses);
            }

            Variances learnt = Learn(solution, misses);
            _variances = learnt with { Strays = Strays.Find(_readings, solution, _variances, learnt) };

            // The slopes on a square wave's flats are only noise, and would walk the lag away.
            double mostShift = _evidence.Input.Pin.IsTwoLevel ? 0.005 : 0.3;
            double shiftPoints = Math.Clamp(solution.ShiftInputs, -mostShift, mostShift) * _layout.PointsAnInput;
            _hypothesis = _hypothesis with
            {
                LagPoints = round == 1 && HasJumps() ? ScanLag(solution) : _hypothesis.LagPoints - shiftPoints,
            };
            _readings = Read();
            if (_evidence.HasRails)
            {
                bool IsSaturated(double output, int level) => _evidence.IsAtRail(level) && _evidence.Saturate(output) != output;
                bool[] used = [.. outputs.Select((output, level) => _evidence.Counts[level] && !IsSaturated(output, level))];
                _sums = used.AsSpan().SequenceEqual(_sums.Used) ? _sums : Sum(used);
            }
        }
    }

    private Readings Read() => new(_evidence.Input, _layout, _hypothesis.LagPoints, _hypothesis.Curve);

    private LevelSums Sum(bool[] used) => new(_layout, _evidence.Levels, _ripples, used);

    private double[] Outputs(double[] inputs, LinearFit solution) =>
        LinearFit.Combine(_layout.Upsample(inputs), _ripples, solution.RippleSizes);

    private bool HasJumps() => Enumerable.Range(0, 4 * _layout.Inputs)
        .Select(quarter => _layout.Instant(0, _hypothesis.LagPoints) + (quarter * _layout.PointsAnInput / 4))
        .Any(instant => _evidence.Input.JumpsNear(instant, _layout.PointsAnInput / 8));

    // A square wave has no slope to follow, so try each lag nearby and take the middle of those that suit.
    private double ScanLag(LinearFit solution)
    {
        const int Reach = 16;
        var lags = Enumerable.Range(-Reach, (2 * Reach) + 1)
            .Select(step => _hypothesis.LagPoints + (0.65 * step / Reach * _layout.PointsAnInput));
        var trials = lags.Select(lag => (Lag: lag, Squares: Squares(lag))).ToList();
        double least = trials.Min(trial => trial.Squares);
        double[] suitable = [.. trials.Where(trial => trial.Squares <= (1.2 * least) + 0.01).Select(trial => trial.Lag)];
        return suitable[suitable.Length / 2];

        double Squares(double lag) => Enumerable.Range(0, _layout.Inputs)
            .Where(input => _evidence.Input.Covers(_layout.Instant(input, _hypothesis.LagPoints) - _layout.PointsAnInput))
            .Sum(input => solution.InputShares[input] * Cost(solution.Inputs[input], _layout.Instant(input, lag)));

        // A reading on an edge may be anything, at a small price.
        double Cost(double reading, double instant) => _evidence.Input.JumpsNear(instant, Readings.JumpReach(_layout) / 2)
            ? 0.02
            : Square(reading - _hypothesis.Curve.At(_evidence.Input.At(instant)));
    }

    // MacKay's updates: each variance is scaled by the misfit found over the misfit that it would give.
    private Variances Learn(LinearFit solution, double[] misses)
    {
        (double found, double due, double foundOnSlopes, double dueOnSlopes) = (0, 1e-9, 0, 1e-9);
        foreach (int input in _readings.Known.Where(input => !_variances.Strays.ContainsKey(input)))
        {
            double variance = _variances.OfReading(_readings.Slopes[input]);
            double miss = Square(solution.Miss(input) / variance);
            double share = solution.InputShares[input];
            double slope = Square(_readings.Slopes[input]);
            (found, due) = (found + miss, due + (share / variance));
            (foundOnSlopes, dueOnSlopes) = (foundOnSlopes + (slope * miss), dueOnSlopes + (slope * share / variance));
        }

        double forTerms = 1 + (solution.Freedoms / Math.Max(_readings.Values.Length - solution.Freedoms, solution.Freedoms));
        double gainSquared = Square(_hypothesis.Curve.Gain) + 1e-6;
        double freeLevels = _evidence.Counted.Count() - solution.InputShares.Sum();
        return new(
            // At factor 1 each level has an input of its own, and the two noises cannot be told apart.
            Level: _hypothesis.Kernel.Factor == 1
                ? _variances.Level
                : Math.Max(_evidence.LeastLevelVariance, Vectors.Dot(misses, misses) / Math.Max(1, freeLevels)),
            Reading: Math.Max(
                Math.Min(_variances.Reading * forTerms * found / due, 1),
                1e-6 + (0.02 * gainSquared * Square(_evidence.Input.Noise))),
            Jitter: Math.Clamp(_variances.Jitter * forTerms * foundOnSlopes / dueOnSlopes, 1e-7, 0.1),
            Bend: Math.Clamp(solution.BendVariance, 1e-5 * gainSquared, 0.1 * gainSquared));
    }

    private Fit Finish(LinearFit solution, double[] misses)
    {
        var strays = new Strays(_evidence, _layout, _hypothesis, _readings, solution, _variances);
        double[] inputs = [.. solution.PinInputs.Select((value, input) =>
            _readings.IsUnknown[input] || strays.Excused.Contains(input) ? solution.Inputs[input] : value)];
        double score = solution.Score(Vectors.Dot(misses, misses), _evidence.Counted.Count());
        Misfit FindMisfit() => Misfit.Of(_evidence, _readings, solution, _variances, strays, misses);
        return new Fit(_evidence, _hypothesis, score, Outputs(inputs, solution), FindMisfit)
        {
            KnownInputs = [.. _readings.Known.Select(input => solution.PinInputs[input])],
            Distortion = solution.Curve.Distortion([.. _readings.Known.Select(input => _readings.Values[input])]),
            StrayInstants = strays.Instants,
        };
    }
}
