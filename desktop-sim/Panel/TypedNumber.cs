using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Panel;

/// <summary>A number as it is typed into the page, with a decimal point or a decimal comma.</summary>
internal static partial class TypedNumber
{
    /// <returns>Null unless it is in the range. Also null for the like of 1,000 if a thousand is in the range too.</returns>
    public static decimal? Parse(string text, decimal lowest, decimal highest) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && value >= lowest && value <= highest && !(Thousands().IsMatch(text) && value * 1000 <= highest)
            ? value
            : null;

    [GeneratedRegex(@"\A\s*[1-9][0-9]{0,2},[0-9]{3}\s*\z")]
    private static partial Regex Thousands();
}
