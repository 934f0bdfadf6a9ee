using NanoUpsampler.Analysis;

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

    /// <summary>The level on which an input weighs most.</summary>
    public double PeakLevel(int input) => FirstLevel(input) + _kernel.DelaySteps;

    /// <summary>The point at which the ADC read an input.</summary>
    public double Instant(int input, double lagPoints) => _stairs.Middle(PeakLevel(input)) - lagPoints;

    public double[] Upsample(double[] inputs)
    {
        double[] outputs = new double[_stairs.Count];
        for (int input = 0; input < inputs.Length; input++)
        {
            var (levels, weight) = Reach(input);
            Vectors.AddScaled(outputs.AsSpan(levels.Start, levels.Length), inputs[input], _kernel.Impulse.AsSpan(weight));
        }

        return outputs;
    }

    /// <summary>The transpose of <see cref="Upsample"/>.</summary>
    public double[] Gather(double[] outputs)
    {
        double[] inputs = new double[Inputs];
        for (int input = 0; input < inputs.Length; input++)
        {
            var (levels, weight) = Reach(input);
            inputs[input] = Vectors.Dot(outputs.AsSpan(levels.Start, levels.Length), _kernel.Impulse.AsSpan(weight));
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

    private int FirstLevel(int input) => ((input - _kernel.Taps + 1) * _kernel.Factor) - _firstPhase;

    // The levels that an input reaches, and where in the impulse response the first of them is.
    private (Stretch Levels, int Weight) Reach(int input)
    {
        int first = FirstLevel(input);
        var levels = new Stretch(Math.Clamp(first, 0, _stairs.Count), Math.Clamp(first + _kernel.Impulse.Length, 0, _stairs.Count));
        return (levels, Math.Clamp(-first, 0, _kernel.Impulse.Length));
    }
}
