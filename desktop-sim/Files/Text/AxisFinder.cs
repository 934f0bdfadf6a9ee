namespace NanoUpsampler.Files.Text;

/// <summary>Finds the column of times, or else the index, by title where there is one and by behaviour where not.</summary>
internal static class AxisFinder
{
    public static Axis? Find(NumericBlock block, List<Column> columns, int? timeColumn)
    {
        Steps StepsOf(Column column) => Steps.Of(block.Values(column.Index));
        Axis? Times(Column? column) => column is null ? null : new Axis(column, IsIndex: false, StepsOf(column));

        List<Column> full = columns.FindAll(column => block.Columns.Contains(column.Index));
        if (timeColumn is int number)
        {
            return number == 0 ? null : Times(full.Find(column => column.Index == number - 1)) ?? throw new InvalidDataException(
                $"--time-column {number} holds no numbers. Choose from {string.Join(", ", full.Take(16).Select(column => column.Index + 1))}, or 0 for none.");
        }

        // A count of seconds is finer than a time of day. "T" may be a temperature.
        Column? titled = full.Where(column => column.Title.SaysTime && (column.Title.Name != "T" || column == full[0] || StepsOf(column).OneWay))
            .OrderBy(column => !StepsOf(column).OneWay).ThenBy(column => block.Rows[0][column.Index].Kind == CellKind.Clock).FirstOrDefault();
        if (titled is not null || full.Count == 1)
        {
            return Times(titled);
        }

        if (Counts(block, full[0]))
        {
            bool countsAgain = full[1].Title.SuggestsIndex && Counts(block, full[1]);
            bool timesFollow = full.Count > 2 && !full[1].Title.SaysSignal && !countsAgain && StepsOf(full[1]) is { Even: true, Count: >= 2 };
            return timesFollow ? Times(full[1]) : new Axis(full[0], IsIndex: true, StepsOf(full[0]));
        }

        if (!full[0].Title.SaysSignal && StepsOf(full[0]).OneWay)
        {
            return Times(full[0]);
        }

        Column? index = full.Find(column => column.Title.SuggestsIndex && Counts(block, column));
        return index is null ? null : new Axis(index, IsIndex: true, StepsOf(index));
    }

    /// <summary>Whole numbers that rise by one, or by any fixed step under a title such as "Index".</summary>
    public static bool Counts(NumericBlock block, Column column)
    {
        double[] values = block.Values(column.Index);
        return !column.Title.SaysSignal && !column.Title.SaysTime && values.Length > 0 && values.All(double.IsInteger) && Steps.Of(values) is var steps
            && (steps.Count == 0 ? column.Title.SuggestsIndex : steps.Rise && (steps.Usual == 1 || (steps.Even && column.Title.SuggestsIndex)));
    }
}
