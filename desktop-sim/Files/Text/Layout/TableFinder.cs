using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>The layout stage: reads a file's first lines in every dialect, and keeps the one that makes the most of them a table.</summary>
internal static partial class TableFinder
{
    private const int HeadRows = 500;
    private const int HeadCharacters = 1 << 19;

    public static TableLayout Find(LineReader reader, bool? decimalComma)
    {
        List<string> head = ReadHead(reader);
        TableLayout[] tables = [.. Dialects(head, decimalComma).Select(dialect => TableLayout.Find(head, dialect)).OfType<TableLayout>()];
        tables = Array.FindAll(tables, table => !StartsWithSeparator(table));
        TableLayout? best = TableLayout.WithoutSettings(tables, table => table.Rows).MaxBy(table => IsOnlyAClock(table) ? 0 : table.Score);
        if (best is { Dialect.Separator: ' ', Width: > 1, IsLabelled: false })
        {
            best = WithSettingsBeside(head, best);
        }

        best = LogFinder.Reconsider(head, best, decimalComma);
        ThrowIfHexadecimal(head, best);
        if (best is { Dialect.IsLog: false } && decimalComma is null)
        {
            best = SettleCommas(head, best);
            ThrowIfMarksAreMixed(best);
        }

        // A page of prose or settings has a number here and there too.
        if (best is null || (best.IsLabelled && best.Rows.Length < (best.IsStamped ? 3 : 8) && !best.Titles.AnyIsKnown))
        {
            string where = head.Count > Limits.HeaderLines ? $" in its first {Limits.HeaderLines} lines" : "";
            throw new InvalidDataException(
                $"it has no table of numbers{where}. A WAV file is needed, or text with one row for each sample.");
        }

        ThrowIfWrapped(best);
        return best.Width <= Limits.Columns ? best
            : throw new InvalidDataException($"line {best.Rows[0].Number} has more columns than the limit of {Limits.Columns}.");
    }

    private static IEnumerable<Dialect> Dialects(List<string> head, bool? decimalComma)
    {
        // The first of each kind is tried anyway: a single column has no separator, and whole numbers have no mark.
        IEnumerable<char> Used(string choices) => choices.Where(each => each == choices[0] || head.Exists(line => line.Contains(each)));
        return from splitsLabels in (bool[])(RepeatsLabels(head) ? [false, true] : [false])
               from separator in Used(Dialect.Separators)
               from mark in Used(decimalComma switch { null => ".,", true => ",", false => "." })
               select new Dialect(separator, mark, decimalComma is not null) { SplitsLabels = splitsLabels };
    }

    private static List<string> ReadHead(LineReader reader)
    {
        List<string> head = [];
        reader.Rewind();
        for (int characters = 0; head.Count < Limits.HeaderLines + HeadRows && characters < HeadCharacters && reader.TryRead(out var line);)
        {
            head.Add(line.ToString());
            characters += line.Length;
        }

        JoinWrappedTitles(head);
        return head;
    }

    /// <summary>In ", 1.5" the comma ends an empty cell, and is no label before a space.</summary>
    private static bool StartsWithSeparator(TableLayout table) => table.Dialect.Separator == ' ' && table.Rows[^1].Texts[0] is "," or ";";

    /// <summary>In "10:15:00,512" the comma is more likely to come before a value than before milliseconds.</summary>
    private static bool IsOnlyAClock(TableLayout table) => table is { Width: 1, IsStamped: true };

    /// <summary>Settings have labels too, but each has its own.</summary>
    private static bool RepeatsLabels(List<string> head)
    {
        string[] labels = [.. head.Select(line => Label().Match(line).Value).Where(label => label.Length > 0)];
        return labels.Length * 2 > head.Count(line => line.Length > 0) && labels.Distinct().Count() * 2 <= labels.Length;
    }

    /// <summary>A spreadsheet's title may hold line breaks, inside quotes. Blank lines keep the numbering.</summary>
    private static void JoinWrappedTitles(List<string> head)
    {
        for (int i = 0; i + 1 < head.Count; i++)
        {
            bool nextIsRow = head[i + 1].TrimStart('-', '+', '"', ' ') is [>= '0' and <= '9', ..];
            if (head[i].Count('"') % 2 == 1 && head[i + 1].Contains('"') && !nextIsRow)
            {
                (head[i], head[i + 1]) = ("", $"{head[i]} {head[i + 1]}");
            }
        }
    }

    /// <summary>Spaces cannot mark an empty cell, so rows with a setting beside them show only by carrying on the times.</summary>
    private static TableLayout WithSettingsBeside(List<string> head, TableLayout plain)
    {
        TableLayout? wider = TableLayout.Find(head, plain.Dialect with { CellsAfterWords = plain.Width });
        if (wider is null || wider.Rows.Length <= plain.Rows.Length)
        {
            return plain;
        }

        double[] times = wider.Values(wider.Columns[0]);
        double step = Steps.Of(times).Usual;
        return times.Skip(1).Zip(times).All(pair => Math.Abs(pair.First - pair.Second - step) < Math.Abs(step) / 2) ? wider : plain;
    }

    /// <summary>"1,5" is one number or two, and "0,001,1,5" is two or four.</summary>
    private static TableLayout SettleCommas(List<string> head, TableLayout best)
    {
        if (best is { Dialect.DecimalMark: ',', Width: 1 })
        {
            TableLayout? split = TableLayout.Find(head, new Dialect(',', '.'));
            if (split is not { Columns.Length: 2 } || split.Rows.Length * 10 < best.Rows.Length * 9 || split.Rows.Any(HasSplitFraction))
            {
                return best;
            }

            bool startsWithTimes = Steps.Of(split.Values(0)) is { Rise: true, Even: true, Count: >= 2 };
            return startsWithTimes || split.Titles.Lines.Exists(line => line.Texts.Length > 1) ? split
                : best.Titles.Lines.Count > 0 ? best
                : throw new InvalidDataException($"line {best.Rows[0].Number}, '{best.Rows[0].Text.Excerpt()}', may be one number or two. "
                    + "Say which with --decimal comma or --decimal point.");
        }

        bool allWhole = best is { Dialect.Separator: ',', Columns.Length: > 2 } && !best.Rows.Any(row => row.Text.ContainsAny('.', '"'));
        if (allWhole && best.Titles.Lines.Count == 0 && best.Rows.FirstOrDefault(HasSplitFraction) is ParsedLine doubtful)
        {
            throw new InvalidDataException(
                $"line {doubtful.Number} seems to use commas both between cells and as decimal marks. "
                + "Export it with semicolons, or give --decimal point if these are whole numbers.");
        }

        return best;
    }

    private static bool HasSplitFraction(ParsedLine row) => SplitFraction().IsMatch(row.Text);

    private static void ThrowIfMarksAreMixed(TableLayout table)
    {
        Dialect other = table.Dialect with { DecimalMark = table.Dialect.DecimalMark == '.' ? ',' : '.' };
        var foreign = table.Body
            .SelectMany(line => line.Texts.Where((text, column) => line[column].IsText && line[column - 1].Kind != CellKind.Text
                && other.Parse(text).IsNumeric).Take(1).Select(text => (line.Number, text)))
            .ToList();

        // A few are damage, and are reported as that.
        if (foreign.Count > 1 && foreign.Count * 10 > table.Body.Length)
        {
            throw new InvalidDataException(
                $"it mixes decimal points and commas, as in '{foreign[0].text.Excerpt()}' on line {foreign[0].Number}. "
                + "If one of them groups thousands, name the other with --decimal point or --decimal comma.");
        }
    }

    private static void ThrowIfHexadecimal(List<string> head, TableLayout? table)
    {
        int first = head.FindIndex(Hexadecimal().IsMatch);
        if (first >= 0 && head.Count(Hexadecimal().IsMatch) > 2 * (table?.Rows.Length ?? 0))
        {
            throw new InvalidDataException($"its values are hexadecimal, as in '{head[first].Excerpt()}' on line {first + 1}, "
                + "which does not tell their sign or scale. Export them in decimal.");
        }
    }

    /// <summary>The lines of one long list end in commas, and differ in length or lie between brackets.</summary>
    private static void ThrowIfWrapped(TableLayout table)
    {
        ParsedLine[] lines = [.. table.Header.Concat(table.Body).Where(line => !line.HasText && line.NumericColumns.Length > 0)];
        static bool GoesOn(ParsedLine line) =>
            line.Text.TrimEnd() is [.., ',' or ';'] && line.NumericColumns.Length >= line.Cells.Length - 1;
        if (lines.Length < 3 || table.Columns.Length < 3 || !lines.SkipLast(1).All(GoesOn))
        {
            return;
        }

        bool isRagged = lines.Count(line => line.NumericColumns.Length != table.Columns.Length) > Math.Max(1, lines.Length / 8);
        bool isBracketed = table.Header.Any(line => line.Text.TrimEnd() is [.., '{' or '[']);
        if (isBracketed || (isRagged && !table.Titles.AnyIsKnown && !Steps.Of(table.Values(table.Columns[0])).Even))
        {
            throw new InvalidDataException(
                $"from line {lines[0].Number} on, it seems to be one list wrapped over lines. Each sample needs a row of its own.");
        }
    }

    [GeneratedRegex(@"^\s*0x[0-9a-f]+\b", RegexOptions.IgnoreCase)]
    private static partial Regex Hexadecimal();

    [GeneratedRegex(@"(?<=^|[,;|\s])\p{L}[\w()\[\]]{0,40}[:=](?= *[-+]?[0-9])")]
    private static partial Regex Label();

    // No whole number is written as -0, or with a leading zero.
    [GeneratedRegex(@"(^|,)\s*-0,|,0[0-9]|,[0-9]+[eE][-+]?[0-9]")]
    private static partial Regex SplitFraction();
}
