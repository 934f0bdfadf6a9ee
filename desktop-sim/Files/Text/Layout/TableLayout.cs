using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Where the table of numbers lies among a file's first lines, read in one dialect.</summary>
internal sealed partial record TableLayout
{
    /// <summary>How much more a row of nothing but numbers says about the table than one with words in it.</summary>
    private const int PlainRowWeight = 4;

    private TableLayout(Dialect dialect, ParsedLine[] lines, ParsedLine[] typical)
    {
        Dialect = dialect;
        Columns = typical[0].NumericColumns;
        Width = typical.CountBy(line => line.Texts.Length).MaxBy(count => count.Value).Key;
        IsLabelled = typical.All(line => line.HasText);
        bool hasLabels = typical.Count(LooksLikeSetting) * 2 > typical.Length;

        // A setting can have numbers in all the right columns. It gives itself away by its name, or by a unit.
        ParsedLine model = typical.Last(line => hasLabels || !LooksLikeSetting(line));
        bool IsLikeModel(Cell cell, int column) => cell.IsNumeric && (cell.Quantity == default || model[column].Quantity != default);
        bool HasOwnKey(ParsedLine line) => line.Texts[0] != model.Texts[0] && FileSettings.IsKey(line.Texts[0]);
        bool IsSetting(ParsedLine line) => LooksLikeSetting(line) && (!hasLabels || HasOwnKey(line));
        bool IsComplete(ParsedLine line) => Columns.All(column => IsLikeModel(line[column], column)) && !IsSetting(line)
            && (!dialect.IsLog || line.NumericColumns.Length == Columns.Length);
        ParsedLine[] complete = [.. lines.Where(IsComplete)];
        int start = Start(lines, complete);
        Header = lines[..start];
        Body = lines[start..];
        Rows = [.. complete.Where(line => line.Number > start)];
        Score = Rows.Sum(row => Columns.Sum(column => (long)row.Texts[column].Length));
    }

    public Dialect Dialect { get; }

    /// <summary>Found anew each time.</summary>
    public TitleRows Titles => new(this);

    /// <summary>The columns, from 0, that most rows have numbers in.</summary>
    public int[] Columns { get; }

    /// <summary>The count of cells in most rows.</summary>
    public int Width { get; }

    /// <summary>Every row has words in it too.</summary>
    public bool IsLabelled { get; }

    /// <summary>The first number in a row is a time of day.</summary>
    public bool IsStamped => Rows[0][Columns[0]].Kind == CellKind.Clock;

    /// <summary>A warning, where another reading is nearly as likely.</summary>
    public string? Doubt { get; init; }

    public ParsedLine[] Header { get; private init; }

    /// <summary>Every line from the table's first on.</summary>
    public ParsedLine[] Body { get; private init; }

    /// <summary>Those of them with a number in each of <see cref="Columns"/>: at least one.</summary>
    public ParsedLine[] Rows { get; private init; }

    /// <summary>The characters that this reading explains as numbers in the table.</summary>
    public long Score { get; }

    /// <summary>The other columns in which nearly every row has digits. They may be values that this dialect cannot read.</summary>
    public IEnumerable<int> UnreadColumns => Enumerable.Range(0, Math.Min(Width, Limits.Columns))
        .Where(column => Rows.Count(row => row[column].IsText && HoldsAValue(row.Texts[column])) * 10 >= Rows.Length * 9);

    public static TableLayout? Find(IReadOnlyList<string> head, Dialect dialect)
    {
        ParsedLine[] lines = [.. head.Select((text, index) => ParsedLine.Of(index + 1, text, dialect))];
        ParsedLine[][] shapes = [.. lines.Where(line => line.NumericColumns.Length > 0)
            .GroupBy(line => string.Join(',', line.NumericColumns), (_, alike) => alike.ToArray())];
        ParsedLine[]? typical = WithoutSettings(shapes, shape => shape)
            .MaxBy(shape => shape.Sum(line => line.NumericColumns.Length * (line.HasText ? 1 : PlainRowWeight)));
        return typical is null ? null : new TableLayout(dialect, lines, typical);
    }

    /// <summary>Rows with words in them are settings, however many, if rows of bare numbers go on after them.</summary>
    public static IEnumerable<T> WithoutSettings<T>(IReadOnlyList<T> candidates, Func<T, ParsedLine[]> rowsOf)
    {
        int lastPlainLine = candidates.Select(candidate => rowsOf(candidate).Where(row => !row.HasText).ToArray())
            .Where(plain => plain.Length >= 3).Select(plain => plain[^1].Number).DefaultIfEmpty().Max();
        return candidates.Where(candidate => rowsOf(candidate).Any(row => !row.HasText || row.Number >= lastPlainLine));
    }

    public double[] Values(int column)
    {
        var days = new DayCounter();
        return [.. Rows.Select(row => days.Continue(row[column]).Value).Where(double.IsFinite)];
    }

    /// <summary>The same table, with the rows above <paramref name="first"/> as part of its header.</summary>
    public TableLayout From(ParsedLine first) => this with
    {
        Header = [.. Header, .. Body.TakeWhile(line => line != first)],
        Body = [.. Body.SkipWhile(line => line != first)],
        Rows = [.. Rows.SkipWhile(line => line != first)],
    };

    /// <summary>The digits in a name such as CH1, or in a label, are no value.</summary>
    private static bool HoldsAValue(string text) => !(text[^1] is ':' or '=' && char.IsLetter(text[0])) && FreeDigit().IsMatch(text);

    [GeneratedRegex(@"(?<!\w|\.[a-z]{1,3}:)[0-9]|[0-9][.,][0-9]|^\p{L}[0-9]{3}")]
    private static partial Regex FreeDigit();

    /// <summary>A name and then its values, as against a whole setting beside the data.</summary>
    private bool LooksLikeSetting(ParsedLine line) => Columns[0] == 1 && line[0].IsText;

    private int Start(ParsedLine[] lines, ParsedLine[] complete)
    {
        // A header can hold a few rows of bare numbers. Titles that follow them mark the real start.
        int first = 0;
        for (int i = 1; i < Math.Min(complete.Length / 2, 8); i++)
        {
            bool titledAbove = lines[..(complete[first].Number - 1)].Any(NamesColumns);
            first = !titledAbove && lines[complete[i - 1].Number..(complete[i].Number - 1)].Any(NamesColumns) ? i : first;
        }

        // So can a first line with numbers to spare.
        first += first == 0 && complete.Length > 2 && IsMuchWider(complete[0]) && !complete.Skip(1).Any(IsMuchWider) ? 1 : 0;

        // The first rows may be damaged ones, which must not pass for titles.
        int start = complete[first].Number - 1;
        for (int i = start - 1; i >= 0 && (lines[i].IsBlank || IsDamagedRow(lines[i], FollowsTitles(lines, i))); i--)
        {
            start = lines[i].IsBlank ? start : i;
        }

        return start;
    }

    private bool IsMuchWider(ParsedLine line) => Width == 1 && line.NumericColumns.Length > 2;

    /// <summary>Whether only blank lines and other damaged rows lie between a line and the titles.</summary>
    private bool FollowsTitles(ParsedLine[] lines, int index)
    {
        bool IsRowLike(ParsedLine line) => HasReading(line) && line.TextAt(Columns[0]).Any(char.IsAsciiDigit);
        return lines.Take(index).LastOrDefault(line => !line.IsBlank && !IsRowLike(line)) is ParsedLine above && NamesColumns(above);
    }

    // Channels may be titled 1 and 2, but not 1.5.
    private bool HasReading(ParsedLine line) => Columns.Any(column => line[column] is { IsNumeric: true, LastPlace: not 0 });

    private bool NamesColumns(ParsedLine line) =>
        Columns.All(column => line[column].IsText || (column == Columns[0] && line[column].IsEmpty))
        && Columns.Any(column => Title.Parse(line.TextAt(column)).IsKnown);

    private bool IsDamagedRow(ParsedLine line, bool followsTitles)
    {
        bool hasReading = HasReading(line);
        string first = line.TextAt(Columns[0]);
        Cell cell = line[Columns[0]];
        bool hasTheRest = Columns.Length > 1 && Columns.Skip(1).All(column => line[column].IsNumeric);
        bool lacksOnlyTheFirst = hasTheRest && !first.Take(1).Any(char.IsLetter);
        return cell.Kind switch
        {
            CellKind.Empty or CellKind.Text when followsTitles && lacksOnlyTheFirst => true,
            CellKind.Clock when followsTitles => true,
            CellKind.Empty => hasReading && !line.HasText,
            CellKind.Text when first.TrimStart('-', '+') is [>= '0' and <= '9', '.' or ',', >= '0' and <= '9', ..] => true,
            CellKind.Text => followsTitles && (hasReading || (Width == 1 && first.All(char.IsLetter) && !Title.Parse(first).IsKnown)),
            _ when LooksLikeSetting(line) || IsMuchWider(line) || cell.Quantity != Quantity.None => false,
            _ => followsTitles || (line.Texts.Length == Width && (!line.HasText || cell.LastPlace != 0)),
        };
    }
}
