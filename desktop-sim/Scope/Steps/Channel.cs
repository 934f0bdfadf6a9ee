namespace NanoUpsampler.Scope;

/// <summary>
/// How surely a channel's steps are a DAC's, and not a pattern in a smooth signal or in the oscilloscope's rounding of one.
/// </summary>
internal enum Clarity
{
    None,

    /// <summary>Much of the movement keeps to no grid.</summary>
    Blurred,

    /// <summary>The steps are no taller than the oscilloscope's own.</summary>
    Shallow,

    Clear,
}

/// <summary>A channel and the steps that it shows, from which it follows which pin it can be on.</summary>
internal sealed class Channel
{
    private const double ClearCoherence = 0.53;

    public Channel(double[] samples)
    {
        Pin = new Pin(samples);

        // A stall can shift the grid, and then only the parts have one.
        Stretch[] stretches = Pin.IsLive ? [Pin.Whole, Pin.Whole.Share(0, 0.5), Pin.Whole.Share(0.5, 1)] : [];
        foreach (Stretch stretch in stretches.TakeWhile(_ => !HasSteps))
        {
            Grids = GridFinder.Find(Pin, stretch);
            Clarity = Grids.Length == 0 ? Clarity.None : Assess(Grids[0], Pin.Busiest(stretch, GridFinder.MostSteps * Grids[0].Period));
        }
    }

    public Pin Pin { get; }

    /// <summary>The likeliest first.</summary>
    public StepGrid[] Grids { get; } = [];

    public Clarity Clarity { get; }

    public bool HasSteps => Clarity != Clarity.None;

    /// <summary>Whether this can be the ADC pin to that DAC pin.</summary>
    public bool CanFeed(Channel dac)
    {
        if (!HasSteps || !dac.HasSteps)
        {
            return Pin.IsLive && dac.HasSteps;
        }

        // A square wave has steps too, but never shorter ones than the DAC that follows it. Two probes on the DAC must not pass for a hold.
        double coarser = Grids[0].Period / dac.Grids[0].Period;
        bool isByPeriod = dac.Pin.IsTwoLevel || (Clarity == Clarity.Clear && dac.Clarity == Clarity.Clear);
        return Pin.IsTwoLevel
            ? coarser > 0.99
            : Math.Abs(coarser - 1) > 0.002 && (isByPeriod ? coarser > 1 : Clarity < dac.Clarity);
    }

    private Clarity Assess(StepGrid grid, Stretch stretch)
    {
        var stairs = new Staircase(Pin, grid, stretch);
        double usualJump = SignalMath.Square(stairs.JumpRms) / stairs.MeanJump;
        return EdgeSignal.Coherence(Pin, stretch, grid) < ClearCoherence ? Clarity.Blurred
            : usualJump < 1.25 * Pin.ScopeStep ? Clarity.Shallow
            : Clarity.Clear;
    }
}
