namespace NanoUpsampler.Analysis;

/// <summary>An output that is further from the formula than the contract allows.</summary>
/// <param name="Output">Its place in the stream, from 0.</param>
/// <param name="Code">What came.</param>
/// <param name="Exact">The saturated formula; null if no input had come that could explain the output.</param>
internal sealed record Miss(long Output, int Code, double? Exact);

/// <summary>Holds each output code to the exact formula, applied to the input codes that were really read.</summary>
internal sealed class CrossCheck(Kernel kernel, Scaling scaling, double gain, AdcCorrection? correction = null)
{
    private readonly ExactCorrection? _correction = correction is null ? null : new(correction.Knots());
    private readonly ExactUpsampler _formula = new(kernel, scaling, gain);
    private readonly double[] _ofOneInput = new double[kernel.Factor];
    private readonly Queue<double> _expected = new();
    private readonly int _topCode = (1 << scaling.OutBits) - 1;
    private double _errorSum;
    private long _surelyClipped;
    private long _maybeClipped;

    public double ToleranceCodes { get; } = ExactUpsampler.ToleranceCodes(scaling.OutBits);

    public long Outputs { get; private set; }

    public long Misses { get; private set; }

    public Miss? FirstMiss { get; private set; }

    public double MaxErrorCodes { get; private set; }

    public double MeanErrorCodes => Outputs == 0 ? 0 : _errorSum / Outputs;

    /// <returns>The code that the kernel gets: on a calibrated board, the corrected one.</returns>
    public int Input(int rawCode)
    {
        int code = _correction?.Correct(rawCode) ?? rawCode;
        _formula.Push(code, _ofOneInput);
        foreach (double exact in _ofOneInput)
        {
            _expected.Enqueue(exact);
            _maybeClipped += IsBeyondRails(exact, 1 - ToleranceCodes) ? 1 : 0;
        }

        return code;
    }

    /// <returns>The formula's value for this output, before saturation.</returns>
    public double Output(int code)
    {
        bool explained = _expected.TryDequeue(out double exact);
        double saturated = Math.Clamp(exact, 0, _topCode);
        double error = explained ? code - saturated : _topCode;
        if (Math.Abs(error) > ToleranceCodes)
        {
            Misses++;
            FirstMiss ??= new Miss(Outputs, code, explained ? saturated : null);
        }

        Outputs++;
        _errorSum += error;
        MaxErrorCodes = Math.Max(MaxErrorCodes, Math.Abs(error));
        _surelyClipped += IsBeyondRails(exact, ToleranceCodes) ? 1 : 0;
        return exact;
    }

    /// <summary>Whether rounding alone would have taken this value out of range.</summary>
    public bool Clips(double exact) => IsBeyondRails(exact, 0.5);

    /// <summary>Whether the formula allows this count of saturated outputs. It may cover inputs whose outputs have not come yet.</summary>
    public bool AllowsClipped(long count) => count >= _surelyClipped && count <= _maybeClipped;

    private bool IsBeyondRails(double exact, double margin) => exact < -margin || exact > _topCode + margin;
}
