namespace NanoUpsampler.Analysis;

/// <summary>The integer contract's formula in double: each output before it is rounded and saturated.</summary>
internal sealed class ExactUpsampler
{
    private readonly double[] _impulse;
    private readonly int _factor;
    private readonly Scaling _scaling;
    private readonly double _scale;
    private readonly double[] _newestFirst;
    private (int First, int Second)? _leakySums;

    public ExactUpsampler(Kernel kernel, Scaling scaling, double gain)
    {
        (_impulse, _factor, _scaling) = (kernel.Exact, kernel.Factor, scaling);
        _scale = double.ScaleB(gain, scaling.OutBits - scaling.InBits);
        _newestFirst = new double[(_impulse.Length + _factor - 1) / _factor];
    }

    /// <summary>How far an output may be from the saturated formula.</summary>
    public static double ToleranceCodes(int outBits) => outBits < 16 ? 0.6 : 1;

    public void Push(int code, Span<double> outputs)
    {
        if (_leakySums is null)
        {
            Array.Fill(_newestFirst, code);
        }

        _newestFirst.AsSpan(..^1).CopyTo(_newestFirst.AsSpan(1));
        _newestFirst[0] = code;

        int mean = TrackMean(code);
        double bias = _scaling.Bias == Scaling.AutoBias ? mean : _scaling.Bias;
        for (int phase = 0; phase < _factor; phase++)
        {
            double sum = bias - (1 << (_scaling.InBits - 1));
            for (int index = phase, age = 0; index < _impulse.Length; index += _factor, age++)
            {
                sum += _impulse[index] * (_newestFirst[age] - bias);
            }

            outputs[phase] = (1 << (_scaling.OutBits - 1)) + (_scale * sum);
        }
    }

    // The automatic bias is a whole code by definition, so this is the one step in integers.
    private int TrackMean(int code)
    {
        const int Inputs = 128;
        var (first, second) = _leakySums ?? (code * Inputs, code * Inputs);
        first += code - (first / Inputs);
        second += (first / Inputs) - (second / Inputs);
        _leakySums = (first, second);
        return second / Inputs;
    }
}
