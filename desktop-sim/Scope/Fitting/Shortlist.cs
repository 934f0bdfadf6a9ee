namespace NanoUpsampler.Scope;

/// <summary>Tries every kernel at every factor and phase by plain least squares, to choose the few that are worth a full fit.</summary>
internal sealed class Shortlist(Evidence evidence, double lagPoints, TransferCurve curve)
{
    private const int CoarsePhases = 8;
    private const double EndShare = 0.07;

    // Every hypothesis is judged on the same levels: none that may be saturated, and none that may need inputs from beyond the capture.
    private readonly int[] _levels = [.. evidence.Counted.Where(level => !evidence.IsAtRail(level)
        && evidence.Input.Covers(evidence.Stairs.Middle(level) - lagPoints - (EndShare * evidence.Stairs.Stretch.Length))
        && evidence.Input.Covers(evidence.Stairs.Middle(level) - lagPoints + (EndShare * evidence.Stairs.Stretch.Length)))];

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
        var layout = new Polyphase(evidence.Stairs, kernel, phase);
        double[] inputs = new double[layout.Inputs];
        for (int input = 0; input < inputs.Length; input++)
        {
            inputs[input] = curve.At(evidence.Input.At(layout.Instant(input, lagPoints)));
        }

        // Regress the levels on a constant, the kernel's output and the bias's ripple.
        double[] outputs = layout.Upsample(inputs);
        (double o, double r, double y, double oo, double or, double oy, double rr, double ry, double yy) = (0, 0, 0, 0, 0, 0, 0, 0, 0);
        foreach (int level in _levels)
        {
            double output = outputs[level];
            double ripple = kernel.BiasShares?[layout.Locate(level).Phase] ?? 0;
            double measured = evidence.Levels[level];
            (o, r, y) = (o + output, r + ripple, y + measured);
            (oo, or, oy) = (oo + (output * output), or + (output * ripple), oy + (output * measured));
            (rr, ry, yy) = (rr + (ripple * ripple), ry + (ripple * measured), yy + (measured * measured));
        }

        double count = Math.Max(1, _levels.Length);
        (oo, or, oy) = (oo - (o * o / count) + 1e-12, or - (o * r / count), oy - (o * y / count));
        (rr, ry, yy) = (rr - (r * r / count), ry - (r * y / count), yy - (y * y / count));
        double squares = yy - (oy * oy / oo) - (SignalMath.Square(ry - (or * oy / oo)) / (rr - (or * or / oo) + 1e-9));
        return (new Hypothesis(kernel, phase, lagPoints, curve), Math.Max(0, squares) / count);
    }
}
