using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>The unit of times that have none in their title, where the numbers or the rest of the row give it away.</summary>
/// <param name="Unit">A unit of time.</param>
/// <param name="Reason">Why, in words that follow "since".</param>
internal sealed partial record TimeUnitGuess(Unit Unit, string Reason)
{
    /// <summary>Unix time, from 2001 to 2033.</summary>
    private const double UnixSecondsFrom = 1e9;
    private const double UnixSecondsTo = 2e9;

    private static readonly Unit[] Fractions = [.. ((int[])[0, -3, -6, -9]).Select(exponent => new Unit(Quantity.Seconds, exponent))];

    public static TimeUnitGuess? Find(TableLayout table, Axis axis)
    {
        double[] times = table.Values(axis.Column.Index);
        return times.Length < 2 ? null : ByClock(table, times) ?? ByLogFormat(table, axis) ?? ByEpoch(times[0], Math.Abs(axis.Steps.Usual));
    }

    private static TimeUnitGuess? ByClock(TableLayout table, double[] times)
    {
        int column = Array.FindIndex(table.Rows[0].Cells, cell => cell.Kind == CellKind.Clock);
        double ratio = table.Values(column) is [double first, .., double last] ? (last - first) / (times[^1] - times[0]) : 0;
        return Fractions.Where(unit => ratio / unit.Size is > 0.5 and < 2)
            .Select(unit => new TimeUnitGuess(unit, $"that keeps step with the times of day in column {column + 1}"))
            .FirstOrDefault();
    }

    private static TimeUnitGuess? ByLogFormat(TableLayout table, Axis axis) =>
        axis.Column.Index == table.Columns[0] && Esp32Stamp().IsMatch(table.Rows[0].Text)
            ? new TimeUnitGuess(Fractions[1], "an ESP32's log counts in them")
            : null;

    private static TimeUnitGuess? ByEpoch(double first, double step)
    {
        // The days since 1900 of spreadsheets, those since the year 0 of MATLAB, and Julian days, for dates of our time.
        bool mayBeDate = first is (> 30_000 and < 70_000) or (> 720_000 and < 760_000) or (> 2_440_000 and < 2_480_000);

        // Seconds from a long uptime lie there too, but their step is round as it stands.
        if (mayBeDate && step is > 0 and < 1 && !IsRound(step) && (step < 1e-3 || IsRound(step * Unit.DaySeconds / 60)))
        {
            return new TimeUnitGuess(new Unit(Quantity.Seconds, 0, Unit.DaySeconds), "its numbers are like a spreadsheet's dates");
        }

        return Fractions.Where(unit => first * unit.Size is >= UnixSecondsFrom and < UnixSecondsTo && step * unit.Size < 1000)
            .Select(unit => new TimeUnitGuess(unit, "its numbers are like Unix times"))
            .FirstOrDefault();
    }

    /// <summary>Whether two digits give it, but for rounding.</summary>
    private static bool IsRound(double value)
    {
        double scaled = value / Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Abs(scaled - Math.Round(scaled)) < 1e-3 * scaled;
    }

    // "I (1234) tag:" from ESP-IDF, and "[  1234][I]" from its Arduino core.
    [GeneratedRegex(@"^(\e\[[0-9;]*m)?([EWIDV] \([0-9]+\) |\[ *[0-9]+\]\[[EWIDV]\])")]
    private static partial Regex Esp32Stamp();
}
