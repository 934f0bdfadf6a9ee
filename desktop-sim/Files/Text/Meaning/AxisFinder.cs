using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Finds the column of times, or else the index, by title where there is one and by behaviour where not.</summary>
internal static partial class AxisFinder
{
    public static Axis? Find(TableLayout table, List<Column> columns, int? timeColumn)
    {
        Steps StepsOf(Column column) => Steps.Of(table.Values(column.Index));
        Axis? Times(Column? column) => column is null ? null : new Axis(column, IsIndex: false, StepsOf(column));

        List<Column> full = columns.FindAll(column => table.Columns.Contains(column.Index));
        if (timeColumn is int number)
        {
            string choices = string.Join(", ", full.Take(16).Select(column => column.Index + 1));
            return number == 0 ? null : Times(full.Find(column => column.Index == number - 1))
                ?? throw new InvalidDataException($"--time-column {number} holds no numbers. Choose from {choices}, or 0 for none.");
        }

        // An instrument's own x axis comes before any channel that is titled like time.
        bool firstIsTimes = full.Count > 1 && StepsOf(full[0]).Rise && !full[0].Title.SaysSignal && !Counts(table, full[0]);
        if (firstIsTimes && full[0].Title.NamesXAxis)
        {
            return Times(full[0]);
        }

        if (!(firstIsTimes && full[0].Title.NamesTime) && ClockInParts(table, full) is Axis clock)
        {
            return clock;
        }

        // Times that turn back are a fault to report. But "T" may be a temperature, and "Width (us)" a measurement.
        bool IsClock(Column column) => table.Rows[0][column.Index].Kind == CellKind.Clock;
        bool MayBeTimes(Column column) => IsClock(column) || StepsOf(column).OneWay
            || (column == full[0] && (full.Count > 1 || !StepsOf(column).Wander))
            || (column != full[0] && column.Title is { NamesTime: true, Name: not "T" } && !firstIsTimes);

        // A count of seconds is finer than a time of day.
        Column? titled = full.Where(column => column.Title.SaysTime && MayBeTimes(column))
            .MinBy(column => (!StepsOf(column).OneWay, IsClock(column)));
        if (titled is not null || full.Count == 1)
        {
            return Times(titled);
        }

        if (Counts(table, full[0]))
        {
            bool isOther = full[1].Title.SaysSignal || (full[1].Title.SuggestsIndex && Counts(table, full[1]));
            bool timesFollow = full.Count > 2 && !isOther && StepsOf(full[1]) is { Even: true, Count: >= 2 };
            return timesFollow ? Times(full[1]) : new Axis(full[0], IsIndex: true, StepsOf(full[0]));
        }

        if (!full[0].Title.SaysSignal && StepsOf(full[0]).OneWay)
        {
            return Times(full[0]);
        }

        Column? index = full.Find(column => column.Title.SuggestsIndex && Counts(table, column));
        return index is null ? null : new Axis(index, IsIndex: true, StepsOf(index));
    }

    public static bool IsCalendarPart(Column column) => CalendarPart().IsMatch(column.Title.Name + column.Title.UnitText);

    /// <summary>Whole numbers that rise by one, or by any fixed step under a title such as "Index".</summary>
    public static bool Counts(TableLayout table, Column column)
    {
        double[] values = table.Values(column.Index);
        var (title, steps) = (column.Title, Steps.Of(values));
        bool rises = steps.Count == 0 ? title.SuggestsIndex : steps.Rise && (steps.Usual == 1 || (steps.Even && title.SuggestsIndex));
        bool isXValue = title.NamesXAxis && (steps.Usual != 1 || table.Rows[0][column.Index].LastPlace < 0);
        return rises && !isXValue && !title.SaysSignal && !title.SaysTime && values.Length > 0 && values.All(double.IsInteger);
    }

    /// <summary>A logger may write the hours, minutes and seconds of its clock in a column each.</summary>
    private static Axis? ClockInParts(TableLayout table, List<Column> columns)
    {
        Column[] parts = [.. columns.Where(column => IsCalendarPart(column) && column.Title.Quantity == Quantity.Seconds)];
        if (parts.Select(part => part.Title.Unit.Size).ToArray() is not ([3600, 60] or [3600, 60, 1]))
        {
            return null;
        }

        var days = new DayCounter();
        double Seconds(ParsedLine row) => parts.Sum(part => row[part.Index].Value * part.Title.Unit.Size);
        double[] times = [.. table.Rows.Select(row => days.Continue(new Cell(CellKind.Clock, Seconds(row))).Value).Where(double.IsFinite)];
        return new Axis(parts[^1], IsIndex: false, Steps.Of(times)) { LargerParts = parts[..^1] };
    }

    [GeneratedRegex("(?i)^(year|month|day|hour|hr|minute|min|second|sec)s?$")]
    private static partial Regex CalendarPart();
}
