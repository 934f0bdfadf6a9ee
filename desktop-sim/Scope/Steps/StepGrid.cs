namespace NanoUpsampler.Scope;

/// <summary>When the DAC steps: step n starts at point <paramref name="Origin"/> + n × <paramref name="Period"/>.</summary>
internal readonly record struct StepGrid(double Origin, double Period)
{
    public double Start(double step) => Origin + (step * Period);

    public double Middle(double step) => Start(step + 0.5);

    public double StepAt(double point) => (point - Origin) / Period;

    public StepGrid Split(int parts) => new(Origin, Period / parts);

    /// <summary>The same instants, once each run of <paramref name="points"/> points has become one.</summary>
    public StepGrid Averaged(int points) => new((Origin - ((points - 1) / 2.0)) / points, Period / points);

    /// <summary>Undoes <see cref="Averaged"/> for a stretch that began at <paramref name="start"/>.</summary>
    public StepGrid Restored(int points, int start) => new(start + (Origin * points) + ((points - 1) / 2.0), Period * points);
}
