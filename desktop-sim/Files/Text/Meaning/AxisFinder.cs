namespace NanoUpsampler.Files.Text;

/// <summary>Finds the column of times, or else the index, by title where there is one and by behaviour where not.</summary>
internal static class AxisFinder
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

        // A count of seconds is finer than a time of day. "T" may be a temperature.
        Column? titled = full.Where(column => column.Title.SaysTime)
            .Where(column => column.Title.Name != "T" || column == full[0] || StepsOf(column).OneWay)
            .MinBy(column => (!StepsOf(column).OneWay, table.Rows[0][column.Index].Kind == CellKind.Clock));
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

    /// <summary>Whole numbers that rise by one, or by any fixed step under a title such as "Index".</summary>
    public static bool Counts(TableLayout table, Column column)
    {
        double[] values = table.Values(column.Index);
        var (title, steps) = (column.Title, Steps.Of(values));
        bool rises = steps.Count == 0 ? title.SuggestsIndex : steps.Rise && (steps.Usual == 1 || (steps.Even && title.SuggestsIndex));
        return rises && !title.SaysSignal && !title.SaysTime && values.Length > 0 && values.All(double.IsInteger);
    }
}
