using NanoUpsampler.Analysis;
using NanoUpsampler.Board.Running;
using NanoUpsampler.Link;

namespace NanoUpsampler.Panel;

/// <summary>The signal generator at a virtual board's ADC. Its controls may be turned while the board reads it.</summary>
internal sealed class Generator
{
    private const decimal LowestHz = 0.1m;
    private const decimal HighestHz = 100_000;
    private const int SweepSeconds = 10;

    // Faster than any ADC reads, so that noise is white.
    private const int ClockHz = 1_000_000;

    private readonly Lock _changing = new();
    private volatile Knobs _knobs = new("sine", 50, Stimulus.DefaultAmplitude);

    /// <summary>Each control's value, by its name.</summary>
    public Dictionary<string, string> Controls
    {
        get
        {
            var (shape, frequencyHz, amplitude) = _knobs;
            return new() { ["shape"] = shape, ["frequency"] = $"{frequencyHz}", ["amplitude"] = $"{amplitude}" };
        }
    }

    /// <summary>From -1 to 1 of the ADC's full scale.</summary>
    public double LevelAt(double seconds)
    {
        Knobs knobs = _knobs;
        return knobs.Amplitude * knobs.Signal.At(seconds * ClockHz, ClockHz, SweepSeconds * ClockHz);
    }

    /// <returns>False if the control is not the generator's.</returns>
    /// <exception cref="RefusedException">The control cannot take that value.</exception>
    public bool TrySet(string control, string value)
    {
        lock (_changing)
        {
            var (shape, frequencyHz, amplitude) = _knobs;
            Knobs? changed = control switch
            {
                "shape" => new(value, frequencyHz, amplitude),
                "frequency" => new(shape, Number(control, value, LowestHz, HighestHz), amplitude),
                "amplitude" => new(shape, frequencyHz, Number(control, value, 0, 1)),
                _ => null,
            };
            _knobs = changed ?? _knobs;
            return changed is not null;
        }
    }

    private static double Number(string control, string text, decimal lowest, decimal highest) =>
        TypedNumber.Parse(text, lowest, highest) is decimal value
            ? (double)value
            : throw new RefusedException($"The {control} must be a number from {lowest} to {highest}, not '{LineChannel.Excerpt(text)}'.");

    private sealed record Knobs(string Shape, double FrequencyHz, double Amplitude)
    {
        public TestSignal Signal { get; } = TestSignal.Parse(Shape switch
        {
            "sine" or "square" or "triangle" => $"{Shape}:{FrequencyHz}",
            "chirp" => $"chirp:0:{FrequencyHz}",
            "noise" => Shape,
            _ => throw new RefusedException(
                $"The shape must be sine, square, triangle, chirp or noise, not '{LineChannel.Excerpt(Shape)}'."),
        });
    }
}
