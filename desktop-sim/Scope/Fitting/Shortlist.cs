using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope;

/// <summary>Tries every kernel at every factor and phase by plain least squares, to choose the few that are worth a full fit.</summary>
internal sealed class Shortlist
{
    private const int CoarsePhases = 8;
    private const double EndShare = 0.07;

    private readonly Evidence _evidence;
    private readonly double _lagPoints;
    private readonly TransferCurve _curve;
    private readonly int[] _leftOut;
    private readonly double[] _ones;
    private readonly double[] _levels;
    private readonly double _count;
    private readonly double _levelSquares;

    public Shortlist(Evidence evidence, double lagPoints, TransferCurve curve)
    {
        (_evidence, _lagPoints, _curve) = (evidence, lagPoints, curve);

        // Every hypothesis is judged on the same levels: none that may be saturated, and none that may need inputs from beyond the capture.
        double end = EndShare * evidence.Stairs.Stretch.Length;
        int[] used = [.. evidence.Counted.Where(level => !evidence.IsAtRail(level)
            && evidence.Input.Covers(evidence.Stairs.Middle(level) - lagPoints - end)
            && evidence.Input.Covers(evidence.Stairs.Middle(level) - lagPoints + end))];
        _leftOut = [.. Enumerable.Range(0, evidence.Levels.Length).Except(used)];
        _count = Math.Max(1, used.Length);
        double mean = used.Sum(level => evidence.Levels[level]) / _count;
        _ones = Masked(Array.ConvertAll(evidence.Levels, _ => 1.0));
        _levels = Masked(Array.ConvertAll(evidence.Levels, level => level - mean));
        _levelSquares = Vectors.Dot(_levels, _levels);
    }

    /// <summary>The kernel at its best phase, and the mean square that it leaves.</summary>
    public (Hypothesis Hypothesis, double Squares) Try(Candidate kernel)
    {
        int stride = (kernel.Factor + CoarsePhases - 1) / CoarsePhases;
        var phases = Enumerable.Range(0, (kernel.Factor + stride - 1) / stride);
        var best = phases.Select(index => Try(kernel, index * stride)).MinBy(trial => trial.Squares);
        while (stride > 1)
        {
            stride = (stride + 1) / 2;
            int phase = best.Hypothesis.Phase;
            best = new[] { best, Try(kernel, phase - stride), Try(kernel, phase + stride) }.MinBy(trial => trial.Squares);
        }

        return best;
    }

    private (Hypothesis Hypothesis, double Squares) Try(Candidate kernel, int phase)
    {
        var layout = new Polyphase(_evidence.Stairs, kernel, phase);
        double[] inputs = new double[layout.Inputs];
        for (int input = 0; input < inputs.Length; input++)
        {
            inputs[input] = _curve.At(_evidence.Input.At(layout.Instant(input, _lagPoints)));
        }

        // Regress the levels on a constant, the kernel's output and the bias's ripple, which is the shape of a steady input's.
        double[] outputs = Masked(layout.Upsample(inputs));
        double sum = Vectors.Dot(outputs, _ones);
        (double energy, double product) = (Vectors.Dot(outputs, outputs) - (sum * sum / _count) + 1e-12, Vectors.Dot(outputs, _levels));
        double squares = _levelSquares - (product * product / energy);
        if (kernel.BiasShares is not null)
        {
            Array.Fill(inputs, 1);
            double[] ripple = Masked(layout.Upsample(inputs));
            double rippleSum = Vectors.Dot(ripple, _ones);
            double shared = Vectors.Dot(ripple, outputs) - (rippleSum * sum / _count);
            double ownEnergy = Vectors.Dot(ripple, ripple) - (rippleSum * rippleSum / _count) - (shared * shared / energy);
            squares -= SignalMath.Square(Vectors.Dot(ripple, _levels) - (shared * product / energy)) / (ownEnergy + 1e-9);
        }

        return (new Hypothesis(kernel, phase, _lagPoints, _curve), Math.Max(0, squares) / _count);
    }

    private double[] Masked(double[] values)
    {
        foreach (int level in _leftOut)
        {
            values[level] = 0;
        }

        return values;
    }
}
