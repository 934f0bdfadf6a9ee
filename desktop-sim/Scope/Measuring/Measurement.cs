namespace NanoUpsampler.Scope.Measuring;

/// <summary>What happened between two pins. No kernel is assumed.</summary>
internal abstract record Measurement
{
    public const string Backwards = "The DAC pin moves before the ADC pin does. Check the probes.";

    /// <summary>What the input was taken for, in one word.</summary>
    public abstract string Kind { get; }

    /// <summary>How far the DAC pin lags the ADC pin. Null for a tone, whose cycles all look alike.</summary>
    public double? DelaySeconds { get; init; }

    public (int Adc, int Dac) Channels { get; init; }

    /// <summary>The figures hold as they are, and the other way round is far likelier.</summary>
    public bool LooksSwapped { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public Measurement Noting(string? note) => note is null ? this : this with { Notes = [.. Notes, note] };
}
