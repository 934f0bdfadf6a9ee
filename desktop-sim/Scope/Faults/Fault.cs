namespace NanoUpsampler.Scope;

internal enum FaultKind
{
    /// <summary>The DAC held its level while it should have moved.</summary>
    Stall,

    /// <summary>An output past one end of the DAC's range came out at the other.</summary>
    Wrap,

    /// <summary>The output left the kernel's in some other way.</summary>
    Departure,
}

/// <summary>Something that went wrong at one place in a capture.</summary>
/// <param name="Kind">What it looks like.</param>
/// <param name="Fit">What should have come out, around there.</param>
/// <param name="FirstLevel">The first level of the fit's staircase that is wrong.</param>
/// <param name="Levels">How many wrong ones follow in a row.</param>
internal sealed record Fault(FaultKind Kind, Fit Fit, int FirstLevel, int Levels)
{
    /// <summary>Whether it is beyond what noise or a stray reading could do.</summary>
    public bool IsProven { get; init; } = true;

    public string Word => Kind.ToString().ToLowerInvariant();

    public double AtSeconds => Fit.Evidence.Stairs.Start(FirstLevel) / Fit.Evidence.Pins.PointsPerSecond;

    public double Seconds => Levels * Fit.Evidence.Stairs.Grid.Period / Fit.Evidence.Pins.PointsPerSecond;

    public double WorstCodes => Enumerable.Range(FirstLevel, Levels).Max(level => Math.Abs(Fit.Residual(level))) / Fit.Evidence.Pins.Code;
}
