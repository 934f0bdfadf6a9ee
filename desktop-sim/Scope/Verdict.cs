namespace NanoUpsampler.Scope;

internal enum Outcome
{
    Match,
    Mismatch,
    Inconclusive,
}

/// <summary>The answer on a capture. What the capture does not settle is null.</summary>
/// <param name="Outcome">The answer in a word.</param>
/// <param name="Reason">Why, and what to do next, for the user.</param>
internal sealed record Verdict(Outcome Outcome, string Reason)
{
    public string Word => Outcome.ToString().ToLowerInvariant();

    /// <summary>The channels that were taken for the two pins, from 0.</summary>
    public (int Adc, int Dac)? Channels { get; init; }

    public string? Kernel { get; init; }

    public int? Factor { get; init; }

    public double? RateHz { get; init; }

    /// <summary>How far the DAC pin lags the ADC pin.</summary>
    public double? DelaySeconds { get; init; }

    /// <summary>Other kernels that the capture cannot rule out.</summary>
    public IReadOnlyList<string> AlsoFits { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public Fault? Fault { get; init; }

    /// <summary>The output that the capture was held to.</summary>
    public Overlay? Overlay { get; init; }

    public static Verdict Inconclusive(string reason) => new(Outcome.Inconclusive, reason);

    public static Verdict Mismatch(string reason) => new(Outcome.Mismatch, reason);
}
