using MathNet.Numerics.Statistics;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>The traces of the ADC pin and the DAC pin, point for point.</summary>
internal sealed record ProbedPins(Pin Adc, Pin Dac, double PointsPerSecond)
{
    private const int MostPoints = 1 << 19;

    // A tone that keeps this much of its power through so coarse an averaging has 90 points a cycle left after the finer one.
    private const int TrialCoarseness = 16;
    private const double KeptPower = 0.9;

    public int Length => Adc.Values.Length;

    /// <summary>Turns a ratio of the pins' scaled values into one of volts.</summary>
    public double Scale => Dac.HalfSwing / Adc.HalfSwing;

    public ProbedPins Averaged(int points) => new(Adc.Averaged(points), Dac.Averaged(points), PointsPerSecond / points);

    /// <summary>A deep capture in fewer points: averaged as far as its signal allows, and then cut to its busiest part.</summary>
    public (ProbedPins Pins, string? Note) Shortened()
    {
        int run = ((Length - 1) / MostPoints) + 1;
        while (run > 1 && Adc.Average(Adc.Whole, run * TrialCoarseness).Variance() < KeptPower * Adc.Values.Variance())
        {
            run /= 2;
        }

        ProbedPins pins = Averaged(run);
        Stretch part = pins.Adc.Busiest(pins.Adc.Whole, MostPoints);
        return part == pins.Adc.Whole
            ? (pins, null)
            : (pins with { Adc = Cut(pins.Adc), Dac = Cut(pins.Dac) },
                $"The capture is long, so only its busiest part was measured, from {part.Start / pins.PointsPerSecond:G4} "
                    + $"to {part.End / pins.PointsPerSecond:G4} s.");

        Pin Cut(Pin pin) => new([.. pin[part].ToArray().Select(value => pin.Middle + (value * pin.HalfSwing))]);
    }
}
