namespace NanoUpsampler.Files.Text;

/// <summary>Reads the first lines as a log, where no one separator brings out all of their values.</summary>
internal static class LogFinder
{
    /// <summary>The log, if it holds more than <paramref name="table"/>, which is the best reading with one separator.</summary>
    public static TableLayout? Reconsider(List<string> head, TableLayout? table, bool? decimalComma)
    {
        string[] numbered = [.. head.Where(line => line.AsSpan().ContainsAnyInRange('0', '9'))];
        bool missesRows = table is null || table.Rows.Length * 2 < numbered.Length;
        bool missesValues = table is not null && table.UnreadColumns.Any(column => !IsTitledText(table, column));
        bool mayJoinValues = table is not null && decimalComma != true && HasCommasOnlyInLastCell(table);
        if (!missesRows && !missesValues && !mayJoinValues)
        {
            return table;
        }

        string[] lines = table is null || missesRows ? numbered : [.. table.Rows.Select(row => row.Text)];
        var commas = new CommaEvidence([.. lines.Select(LogSplitter.AfterStamp)]);
        bool? commaIsDecimal = decimalComma ?? commas.AreDecimal;
        if (decimalComma is null && commas is { AreDecimal: true, BesidePoints: true })
        {
            return table;
        }

        // With nothing to go on, a board prints decimal points, and a spreadsheet may not.
        bool isComma = commaIsDecimal
            ?? (table?.Dialect.DecimalMark == ',' && !commas.BesidePoints && !LogSplitter.HasMonitorStamp(lines[^1]));
        var log = TableLayout.Find(head, new Dialect(' ', isComma ? ',' : '.', MarkIsCertain: true) { IsLog = true });
        if (log is null || !RepeatsItself(log))
        {
            return table;
        }

        TableLayout best = table is null || HoldsMore(log, table) ? log : table;
        bool isInDoubt = commaIsDecimal is null && (best == log || (mayJoinValues && best.IsStamped));
        return isInDoubt ? best with { Doubt = commas.Doubt(best.Dialect.DecimalMark) } : best;
    }

    /// <summary>Under a title, words with a number in them are one cell, and so are times or digital words that cannot be read.</summary>
    private static bool IsTitledText(TableLayout table, int column)
    {
        Title title = table.Titles[column];
        bool startsWithWord = table.Rows[0].TextAt(column) is [char first, ..] && char.IsLetter(first);
        bool isTime = title.SaysTime && !LogSplitter.HasMonitorStamp(table.Rows[0].Text);
        return title.Name.Length > 0 && (startsWithWord || title.SuggestsDigital || isTime);
    }

    /// <summary>"512,100" after a stamp or a counter passes for one number, unless titles say that it is one.</summary>
    private static bool HasCommasOnlyInLastCell(TableLayout table) =>
        table is { Columns.Length: > 1, Dialect.Separator: not (';' or ',') }
        && (table.IsStamped || table.Rows.All(row => row[table.Columns[0]].Form == NumberForm.Whole))
        && table.Columns.Where(column => table.Rows.Any(row => row[column].Kind == CellKind.Number && row.Texts[column].Contains(',')))
            .SequenceEqual([table.Columns[^1]])
        && (LogSplitter.HasMonitorStamp(table.Rows[0].Text) || table.Titles.Lines.TrueForAll(line => line.Text.Contains(',')));

    /// <summary>A program prints the same words again and again. Prose, code and settings do not.</summary>
    private static bool RepeatsItself(TableLayout log)
    {
        static string Words(ParsedLine row) =>
            string.Concat(row.Texts.Where((_, i) => row[i].IsText).SelectMany(text => text.Where(char.IsLetter)));
        bool fillsTheFile = log.IsStamped || log.Rows.Length * 4 >= log.Header.Concat(log.Body).Count(line => !line.IsBlank);
        return fillsTheFile && log.Rows.DistinctBy(Words).Count() * 2 <= log.Rows.Length;
    }

    private static bool HoldsMore(TableLayout log, TableLayout table)
    {
        if (log.Rows.Length > 2 * table.Rows.Length)
        {
            // A titled table that is mostly damaged is not mended by overlooking the damage.
            bool isSameTable = table.Titles.AnyIsKnown && table.Columns.Length >= Math.Max(2, log.Columns.Length);
            return !isSameTable && TableLayout.WithoutSettings([log, table], each => each.Rows).Contains(log);
        }

        // Rows that split in different ways were not meant to be split.
        int leastRows = table.IsStamped || table.UnreadColumns.Any() ? table.Rows.Length * 9 / 10 : table.Rows.Length;
        return log.Rows.Length >= leastRows && CountValues(log) > CountValues(table);
    }

    /// <summary>A whole number after a word that never changes, as in "probe 2", is part of a name.</summary>
    private static int CountValues(TableLayout table) => table.Columns.Count(column =>
        table.Rows[0][column] is not { Form: NumberForm.Whole, Quantity: Quantity.None }
        || table.Rows[0].TextAt(column - 1) is not [.., >= 'A' and <= 'z']
        || Steps.Of(table.Values(column)).Usual != 0);
}
