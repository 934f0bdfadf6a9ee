using System.Globalization;

namespace NanoUpsampler.Files.Text;

/// <summary>Recovers the rate that an instrument was set to from one worked out of rounded times.</summary>
internal static class Rounding
{
    /// <summary>The rate within <paramref name="relativeError"/> that has the fewest digits, or whose step has.</summary>
    public static double Simplest(double rateHz, double relativeError)
    {
        for (int digits = 1; digits <= 15; digits++)
        {
            foreach (double candidate in (double[])[ToDigits(rateHz, digits), ToDigits(1 / ToDigits(1 / rateHz, digits), 15)])
            {
                if (Math.Abs(candidate - rateHz) <= rateHz * relativeError)
                {
                    return candidate;
                }
            }
        }

        return rateHz;
    }

    private static double ToDigits(double value, int digits) => double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
