namespace NanoUpsampler.Scope;

/// <summary>A hypothesis at its best, and how well it does.</summary>
internal sealed class Fit(Evidence evidence, Hypothesis hypothesis, double score, double[] unsaturated, Func<Misfit> misfit)
{
    private readonly Lazy<Misfit> _misfit = new(misfit);

    public Evidence Evidence => evidence;

    public Hypothesis Hypothesis => hypothesis;

    public Candidate Kernel => hypothesis.Kernel;

    /// <summary>-2 log likelihood, less a constant. Of two fits to the same levels, the lower is likelier.</summary>
    public double Score => score;

    /// <summary>Each level as the ADC pin and any stray readings predict it, were the DAC's range endless.</summary>
    public double[] Unsaturated => unsaturated;

    /// <summary>The inputs that the ADC pin can tell, in the output's units.</summary>
    public required double[] KnownInputs { get; init; }

    /// <summary>The share of those inputs that is owed to the bend of the ADC's curve.</summary>
    public required double Distortion { get; init; }

    /// <summary>The points at which the ADC took a stray reading.</summary>
    public required double[] StrayInstants { get; init; }

    /// <summary>How many inputs share the signal's movement: most of them for a tone, and one for each edge of a square wave.</summary>
    public double MovingInputs => SignalMath.Square(Moves.Sum()) / (Moves.Sum(SignalMath.Square) + 1e-12);

    /// <summary>How many times over the signal crosses its range: twice in each cycle.</summary>
    public double Crossings => Moves.Sum() / (SignalMath.Range(Course) + 1e-12);

    /// <summary>Whether the signal keeps moving. Between the edges of one that does not, the count of steps can slip.</summary>
    public bool IsBusy => !evidence.Input.Pin.IsTwoLevel && MovingInputs > Inputs / 4;

    public Misfit Misfit => _misfit.Value;

    public bool Explains => Misfit.Worst <= 1;

    public double PointsAnInput => Kernel.Factor * evidence.Stairs.Grid.Period;

    public double RateHz => evidence.Pins.PointsPerSecond / PointsAnInput;

    public double Inputs => evidence.Counted.Count() / (double)Kernel.Factor;

    /// <summary>Whether the stretch holds three cycles of the signal. With fewer, its lag means little.</summary>
    public bool HasCycles => evidence.Stairs.Stretch.Length >= 3 * evidence.Input.Pin.MainPeriod(evidence.Stairs.Stretch);

    /// <summary>The lag beyond the kernel's own delay and the half step for which the DAC holds.</summary>
    public double LatencyInputs => (hypothesis.LagPoints / PointsAnInput) - ((Kernel.DelaySteps + 0.5) / Kernel.Factor);

    private double[] Course => field ??= evidence.Input.Course(evidence.Stairs.Stretch, PointsAnInput);

    private IEnumerable<double> Moves => Course.Zip(Course.Skip(1), (before, after) => Math.Abs(after - before));

    public double Expected(int level) => evidence.Saturate(unsaturated[level]);

    public double Residual(int level) => evidence.Levels[level] - Expected(level);
}
