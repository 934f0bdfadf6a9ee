using System.Buffers;

namespace NanoUpsampler.Files.Text;

internal enum LineKind
{
    End,
    Blank,

    /// <summary>A comment, or the titles again.</summary>
    Comment,

    /// <summary>A row with no usable time, no values, or the wrong count of cells; or a line of text.</summary>
    Unreadable,
    Row,
}

/// <summary>Reads the lines of a table, from its first, as its layout says.</summary>
internal sealed class RowReader
{
    private static readonly SearchValues<char> Filler = SearchValues.Create(Dialect.Separators + "\"\f\u00A0\u3000\u001A");

    private readonly LineReader lines;
    private readonly NumericBlock block;
    private readonly Column? axis;
    private readonly Column[] channels;
    private readonly string[] titleLines;
    private readonly Range[] cells;
    private readonly int leastCells;
    private readonly int? endingLength;
    private readonly Turns? turns;
    private readonly IReadOnlySet<long>? wildLines;
    private Calendar calendar = new();
    private long rowsRead;

    /// <summary>The rows on <paramref name="wildLines"/> are unreadable, since their times are known to be wrong.</summary>
    public RowReader(LineReader lines, Layout layout, IReadOnlySet<long>? wildLines)
    {
        this.wildLines = wildLines;
        turns = layout.Turns;
        this.lines = lines;
        block = layout.Block;
        axis = layout.Axis?.Column;
        channels = [.. layout.Channels];
        titleLines = [.. layout.TitleLines];
        leastCells = Math.Max(block.Columns[^1], turns?.LabelColumn ?? 0) + 1;
        cells = new Range[Math.Max(leastCells, channels[^1].Index + 1) + 1];
        Values = new Cell[channels.Length];
        int[] endings = [.. block.Rows.SkipLast(1).Select(row => EndingLength(row.Text))];
        endingLength = endings.Length >= 8 && endings.Distinct().Count() == 1 ? endings[0] : null;
    }

    public long Line => lines.Line;

    public Cell Time { get; private set; }

    /// <summary>In volts; NaN where a cell holds no number, and infinite where it is over range.</summary>
    public Cell[] Values { get; }

    /// <summary>Whether the last row's label is another than was due.</summary>
    public bool IsOutOfTurn { get; private set; }

    /// <summary>The unreadable lines above the first row, but for those with a time and no values: some scopes pad with them.</summary>
    public long LostFirstRows { get; private set; }

    /// <summary>The last unreadable line or comment.</summary>
    public string Text { get; private set; } = "";

    /// <summary>Whether the last unreadable line began as a row does.</summary>
    public bool BeganAsRow { get; private set; }

    public void Rewind()
    {
        lines.Rewind();
        (calendar, rowsRead, LostFirstRows) = (new Calendar(), 0, 0);
        for (int skipped = 0; skipped < block.Header.Length; skipped++)
        {
            lines.TryRead(out _);
        }
    }

    public LineKind Read()
    {
        if (!lines.TryRead(out ReadOnlySpan<char> line))
        {
            return LineKind.End;
        }

        int count = block.Dialect.Split(line, cells);
        if (TryRow(line, count, out bool isPadding))
        {
            IsOutOfTurn = turns is { LabelColumn: int label } && !Dialect.Unwrap(line[cells[label]]).SequenceEqual(turns.Labels[rowsRead % turns.Labels.Length]);
            rowsRead++;
            return LineKind.Row;
        }

        Text = line.ToString();
        if (!line.ContainsAnyExcept(Filler))
        {
            return LineKind.Blank;
        }

        BeganAsRow = count > block.Columns[0] && Dialect.Unwrap(line[cells[block.Columns[0]]]) is ['-'] or ['-' or '+', >= '0' and <= '9', ..] or [>= '0' and <= '9', ..];
        bool isComment = titleLines.Contains(Text) || line.TrimStart() is ['#' or '%' or ';', ' ', ..] or ['/', '/', ..];

        // Under "Source,CH1", a line such as "Scale,0.5" is more likely a setting than a row.
        bool mayBeSetting = char.IsLetter(line[0]) && axis is { Title.IsKnown: false };
        LostFirstRows += rowsRead == 0 && !isComment && !isPadding && !mayBeSetting ? 1 : 0;
        return isComment ? LineKind.Comment : LineKind.Unreadable;
    }

    /// <summary>The characters after a line's last decimal mark.</summary>
    private int EndingLength(ReadOnlySpan<char> line)
    {
        line = line.TrimEnd();
        int mark = line.LastIndexOfAny(block.Dialect.DecimalMark, block.Dialect.Separator);
        return mark >= 0 && line[mark] == block.Dialect.DecimalMark ? line.Length - mark : 0;
    }

    private bool TryRow(ReadOnlySpan<char> line, int count, out bool isPadding)
    {
        isPadding = false;

        // With a cell lost or gained, there is no telling which column the others belong to.
        bool hasExtra = count == cells.Length && CellParser.Parse(line[cells[^1]], block.Dialect).IsNumeric;
        bool isCutShort = !lines.LineWasEnded && EndingLength(line) < endingLength;
        if (count < leastCells || hasExtra || isCutShort || wildLines?.Contains(Line) == true)
        {
            return false;
        }

        // A row of totals has a word in its first column.
        int first = block.Columns[0];
        if (first != axis?.Index && (axis is null || first != channels[0].Index) && CellParser.Parse(line[cells[first]], block.Dialect).Kind == CellKind.Text)
        {
            return false;
        }

        if (axis is not null && !double.IsFinite((Time = calendar.Continue(Parse(line, count, axis))).Value))
        {
            return false;
        }

        bool hasValue = false;
        for (int i = 0; i < channels.Length; i++)
        {
            Cell cell = Parse(line, count, channels[i]);
            Values[i] = cell.Kind == CellKind.Number ? cell : new Cell(cell.Kind);
            hasValue |= axis is null ? cell.IsNumeric : cell.Kind != CellKind.Empty;
        }

        isPadding = !hasValue;
        return hasValue;
    }

    private Cell Parse(ReadOnlySpan<char> line, int count, Column column)
    {
        // Times stay in the unit of their title, in which their steps were measured.
        Unit unit = column.Title.Unit.Quantity == Quantity.Volts ? column.Title.Unit : default;
        if (column.UnitFollows && unit.Quantity == Quantity.Volts)
        {
            unit = column.Index + 1 < count ? Unit.Parse(Dialect.Unwrap(line[cells[column.Index + 1]])) : default;
            if (unit.Quantity != Quantity.Volts)
            {
                return new Cell(CellKind.Text);
            }
        }

        return column.Index < count ? CellParser.Parse(line[cells[column.Index]], block.Dialect, unit.Exponent) : new Cell(CellKind.Empty);
    }
}
