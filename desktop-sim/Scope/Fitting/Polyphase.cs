namespace NanoUpsampler.Scope;

/// <summary>Lines up a hypothesis's inputs with a staircase's levels. Input 0 is the oldest that reaches level 0.</summary>
internal sealed class Polyphase
{
    private readonly Staircase _stairs;
    private readonly Candidate _kernel;
    private readonly int _firstPhase;

    public Polyphase(Staircase stairs, Candidate kernel, int phase)
    {
        (_stairs, _kernel) = (stairs, kernel);
        _firstPhase = SignalMath.Modulo(stairs.FirstStep - phase, kernel.Factor);
        Inputs = Locate(stairs.Count - 1).Oldest + kernel.Taps;
    }

    public int Inputs { get; }

    public double PointsAnInput => _kernel.Factor * _stairs.Grid.Period;

    /// <summary>The oldest input that a level depends on, and its phase.</summary>
    public (int Oldest, int Phase) Locate(int level) => Math.DivRem(level + _firstPhase, _kernel.Factor);

    /// <summary>The point at which the ADC read an input.</summary>
    public double Instant(int input, double lagPoints) =>
        _stairs.Middle(((input - _kernel.Taps + 1) * _kernel.Factor) - _firstPhase + _kernel.DelaySteps) - lagPoints;

    public double[] Upsample(double[] inputs)
    {
        double[] outputs = new double[_stairs.Count];
        (int oldest, int phase) = Locate(0);
        for (int level = 0; level < outputs.Length; level++)
        {
            double[] weights = _kernel.Weights[phase];
            double sum = 0;
            for (int tap = 0; tap < weights.Length; tap++)
            {
                sum += weights[tap] * inputs[oldest + tap];
            }

            outputs[level] = sum;
            (oldest, phase) = phase + 1 == _kernel.Factor ? (oldest + 1, 0) : (oldest, phase + 1);
        }

        return outputs;
    }

    /// <summary>The transpose of <see cref="Upsample"/>.</summary>
    public double[] Gather(double[] outputs)
    {
        double[] inputs = new double[Inputs];
        for (int level = 0; level < outputs.Length; level++)
        {
            (int oldest, int phase) = Locate(level);
            double[] weights = _kernel.Weights[phase];
            for (int tap = 0; tap < weights.Length; tap++)
            {
                inputs[oldest + tap] += weights[tap] * outputs[level];
            }
        }

        return inputs;
    }

    /// <summary>HᵀH, where H takes the inputs to the levels that are <paramref name="used"/>.</summary>
    public BandMatrix Gram(bool[] used)
    {
        var gram = new BandMatrix(Inputs, _kernel.Taps);
        for (int level = 0; level < used.Length; level++)
        {
            if (used[level])
            {
                (int oldest, int phase) = Locate(level);
                gram.AddOuterProduct(oldest, _kernel.Weights[phase]);
            }
        }

        return gram;
    }
}
