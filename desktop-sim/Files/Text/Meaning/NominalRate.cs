using System.Globalization;

namespace NanoUpsampler.Files.Text;

/// <summary>Recovers the rate that an instrument was set to from one worked out of rounded times.</summary>
internal static class NominalRate
{
    /// <summary>The rate within <paramref name="relativeError"/> that has the fewest digits, or whose step has.</summary>
    public static double Near(double rateHz, double relativeError)
    {
        return Enumerable.Range(1, 15)
            .SelectMany(digits => new[] { ToDigits(rateHz, digits), ToDigits(1 / ToDigits(1 / rateHz, digits), 15) })
            .FirstOrDefault(candidate => Math.Abs(candidate - rateHz) <= rateHz * relativeError, rateHz);
    }

    private static double ToDigits(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
