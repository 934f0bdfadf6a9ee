using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Reads a cell as a time of day, with or without its date.</summary>
internal static partial class ClockParser
{
    public const string Date = @"([0-9]{1,4}[-/.]([0-9]{1,2}|\p{L}{3})[-/.][0-9]{1,4}"
        + @"|([0-9]{1,2}\.? \p{L}{3,9}\.?|\p{L}{3,9} [0-9]{1,2},?) [0-9]{4})";

    public static bool IsDate(string text) => OnlyADate().IsMatch(text);

    /// <summary>A <see cref="CellKind.Clock"/>, or else text.</summary>
    public static Cell Parse(string text)
    {
        GroupCollection parts = Clock().Match(text).Groups;
        if (!parts[0].Success)
        {
            return Cell.Text;
        }

        double Part(string name) => double.Parse("0" + parts[name].Value, CultureInfo.InvariantCulture);
        string fraction = parts["fraction"].Value.Replace(",", "", StringComparison.Ordinal);
        double hours = parts["half"].Value is [char half] ? (Part("hours") % 12) + (half is 'P' or 'p' ? 12 : 0) : Part("hours");
        double zoneMinutes = ((Part("zoneHours") * 60) + Part("zoneMinutes")) * (parts["zoneSign"].Value == "-" ? -1 : 1);
        double seconds = double.Parse($"0{parts["seconds"].Value}.{fraction}0", CultureInfo.InvariantCulture);
        seconds += (hours * 3600) + ((Part("minutes") - zoneMinutes) * 60);

        // Any other order could be day first or month first.
        string day = parts["date"].Value.Replace('/', '-').Replace('.', '-');
        bool isDated = DateOnly.TryParseExact(day, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date);
        return new Cell(CellKind.Clock, seconds, fraction.Length + 5, -fraction.Length, Quantity.Seconds)
        {
            Day = isDated ? date.DayNumber + 1 : 0,
            DateDigits = day.Where(char.IsAsciiDigit).Aggregate(0, (digits, digit) => unchecked((digits * 10) + (digit - '0'))),
        };
    }

    [GeneratedRegex($"^{Date}$")]
    private static partial Regex OnlyADate();

    // Two parts are minutes and seconds if a fraction follows, and hours and minutes after a date. Alone, they could be either.
    [GeneratedRegex(
        $@"^((?<date>{Date})[T _]+|\p{{L}}{{3}} \p{{L}}{{3}} [ 0-3][0-9] )?("
        + "(?<hours>[0-9]{1,2}):(?<minutes>[0-5]?[0-9]):(?<seconds>[0-5]?[0-9])"
        + @"([.,](?<fraction>[0-9]+)|:(?<fraction>[0-9]{3})|\.(?<fraction>[0-9]{3},[0-9]{3}))?"
        + "|(?<minutes>[0-5][0-9]):(?<seconds>[0-5][0-9])[.,](?<fraction>[0-9]+)"
        + "|(?(date)(?<hours>[0-9]{1,2}):(?<minutes>[0-5][0-9])|(?!))"
        + @")(Z|(?<zoneSign>[-+])(?<zoneHours>[0-9]{2}):?(?<zoneMinutes>[0-9]{2})| ?(?<half>[APap])[Mm]| [0-9]{4}\])?$")]
    private static partial Regex Clock();
}
