using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>So many outputs for so many inputs, in lowest terms.</summary>
internal readonly record struct Ratio(int Outputs, int Inputs)
{
    // A rate worked out from a file's times has 15 digits: a step of 120 µs gives 8333.33333333333 Hz, and means 25000/3.
    private const double RatePrecision = 1e-14;

    /// <exception cref="InputException">The fraction's terms are too large.</exception>
    public static Ratio Between(double fromHz, double toHz)
    {
        double tolerance = double.IsInteger(fromHz) && double.IsInteger(toHz) ? 0 : RatePrecision * toHz / fromHz;

        // Euclid's algorithm gives the continued fraction. A remainder of doubles is exact.
        (double dividend, double divisor) = (toHz, fromHz);
        (double outputs, double inputs, double earlierOutputs, double earlierInputs) = (1, 0, 0, 1);
        do
        {
            double rest = dividend % divisor;
            double term = Math.Round((dividend - rest) / divisor);
            (dividend, divisor) = (divisor, rest);
            (outputs, earlierOutputs) = ((term * outputs) + earlierOutputs, outputs);
            (inputs, earlierInputs) = ((term * inputs) + earlierInputs, inputs);
            if (!(Math.Max(outputs, inputs) <= FarrowResampler.MaxRate))
            {
                throw new InputException(
                    $"The ratio from {fromHz:G15} Hz to {toHz:G15} Hz is no fraction of whole numbers up to {FarrowResampler.MaxRate:N0}, so it cannot be kept exact. "
                    + "Choose a rounder or nearer --to-rate.");
            }
        }
        while (divisor != 0 && Math.Abs((outputs / inputs) - (toHz / fromHz)) >= tolerance);

        return new Ratio((int)outputs, (int)inputs);
    }

    /// <summary>Every output that falls before the end of the last input's period. It saturates.</summary>
    public long OutputsFor(long inputs) => inputs / Inputs >= (long.MaxValue / Outputs) - 1
        ? long.MaxValue
        : (inputs / Inputs * Outputs) + (((inputs % Inputs * Outputs) + Inputs - 1) / Inputs);

    public override string ToString() => Inputs == 1 ? $"{Outputs}" : $"{Outputs}/{Inputs}";
}
