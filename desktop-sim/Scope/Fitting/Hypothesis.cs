namespace NanoUpsampler.Scope;

/// <summary>One account of a capture.</summary>
/// <param name="Kernel">What the board runs.</param>
/// <param name="Phase">A step of the grid at which a new input first reaches the output.</param>
/// <param name="LagPoints">How far the DAC pin lags the ADC pin. With the phase, it says when the ADC read.</param>
/// <param name="Curve">From the ADC pin to the DAC pin, for a steady input.</param>
internal sealed record Hypothesis(Candidate Kernel, int Phase, double LagPoints, TransferCurve Curve)
{
    /// <summary>Another kernel of the same factor, reading the ADC at the same instants or as near as its delay allows.</summary>
    public IEnumerable<Hypothesis> Aligned(Candidate other)
    {
        double phase = Phase + Kernel.DelaySteps - other.DelaySteps;
        double[] nearest = [Math.Floor(phase), Math.Ceiling(phase)];
        return nearest.Distinct().Select(whole => this with { Kernel = other, Phase = (int)whole });
    }
}
