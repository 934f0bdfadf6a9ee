using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>So many outputs for so many inputs, in lowest terms.</summary>
internal readonly record struct Ratio(int Outputs, int Inputs)
{
    // A rate worked out from a file's times has 15 digits: a step of 120 µs gives 8333.33333333333 Hz, and means 25000/3.
    private const double RatePrecision = 1e-14;

    private const double MicrohertzPerHertz = 1e6;

    /// <exception cref="InputException">The fraction's terms are too large.</exception>
    public static Ratio Between(double fromHz, double toHz)
    {
        Ratio? ratio = double.IsInteger(fromHz) && double.IsInteger(toHz)
            ? Simplest(fromHz, toHz, tolerance: 0)
            : OfShortDecimals(fromHz, toHz) ?? Simplest(fromHz, toHz, RatePrecision * toHz / fromHz);
        return ratio ?? throw new InputException(
            $"The ratio from {fromHz:G15} Hz to {toHz:G15} Hz is no fraction of whole numbers up to {FarrowResampler.MaxRate:N0}, "
            + "so it cannot be kept exact. Choose a rounder or nearer --to-rate.");
    }

    /// <summary>Every output that falls before the end of the last input's period. It saturates.</summary>
    public long OutputsFor(long inputs) => inputs / Inputs >= (long.MaxValue / Outputs) - 1
        ? long.MaxValue
        : (inputs / Inputs * Outputs) + (((inputs % Inputs * Outputs) + Inputs - 1) / Inputs);

    public override string ToString() => Inputs == 1 ? $"{Outputs}" : $"{Outputs}/{Inputs}";

    private static Ratio? OfShortDecimals(double fromHz, double toHz)
    {
        (double from, double to) = (Math.Round(fromHz * MicrohertzPerHertz), Math.Round(toHz * MicrohertzPerHertz));
        return from / MicrohertzPerHertz == fromHz && to / MicrohertzPerHertz == toHz ? Simplest(from, to, tolerance: 0) : null;
    }

    // Euclid's algorithm gives the continued fraction. A remainder of doubles is exact.
    private static Ratio? Simplest(double from, double to, double tolerance)
    {
        (double dividend, double divisor) = (to, from);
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
                return null;
            }
        }
        while (divisor != 0 && Math.Abs((outputs / inputs) - (to / from)) >= tolerance);

        return new Ratio((int)outputs, (int)inputs);
    }
}
