namespace NanoUpsampler.Scope;

/// <summary>A fit in the file's own units and in seconds from the capture's start, one value for each step of the DAC.</summary>
internal sealed class Overlay(Fit fit)
{
    public string Kernel => Choice.Describe(fit);

    public double InputSeconds => 1 / fit.RateHz;

    public double[] Seconds => [.. Levels.Select(level => fit.Evidence.Stairs.Start(level) / Pins.PointsPerSecond)];

    public double[] Expected => [.. Levels.Select(level => Pins.Dac.Middle + (Pins.Dac.HalfSwing * fit.Expected(level)))];

    /// <summary>Measured less expected.</summary>
    public double[] ResidualCodes => [.. Levels.Select(level => fit.Residual(level) / Pins.Code)];

    public double RmsCodes => SignalMath.Rms(ResidualCodes);

    private PinPair Pins => fit.Evidence.Pins;

    private IEnumerable<int> Levels => Enumerable.Range(0, fit.Evidence.Stairs.Count);
}
