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

/// <summary>Reads the lines of a table, from its first, as its schema says.</summary>
/// <remarks>The rows on <paramref name="outlierLines"/> are unreadable, since their times are known to be wrong.</remarks>
internal sealed class RowReader(LineReader lines, TableSchema schema, IReadOnlySet<long>? outlierLines)
{
    private static readonly SearchValues<char> Filler = SearchValues.Create(Dialect.Separators + "\"\f\u00A0\u3000\u001A");

    private readonly TableLayout table = schema.Table;
    private readonly Column? axis = schema.Axis?.Column;
    private readonly Column[] channels = [.. schema.Channels];
    private readonly string[] titleLines = [.. schema.TitleLines];
    private readonly int leastCells = LeastCells(schema);
    private readonly int usedCells = Math.Max(LeastCells(schema), schema.Channels[^1].Index + 1);
    private readonly Range[] cells = new Range[Math.Max(LeastCells(schema), schema.Channels[^1].Index + 1) + SpareCells(schema)];
    private readonly int? endingLength = UsualEndingLength(schema.Table);
    private DayCounter days = new();
    private long rowsRead;

    public LineReader Lines => lines;

    public TableSchema Schema => schema;

    public long Line => lines.Line;

    public Cell Time { get; private set; }

    /// <summary>In volts; NaN where a cell holds no number, and infinite where it is over range.</summary>
    public Cell[] Values { get; } = new Cell[schema.Channels.Count];

    /// <summary>Whether the last row's label is another than was due.</summary>
    public bool HasWrongLabel { get; private set; }

    /// <summary>The unreadable lines above the first row, but for those with a time and no values: some scopes pad with them.</summary>
    public long LostFirstRows { get; private set; }

    /// <summary>The last unreadable line or comment.</summary>
    public string Text { get; private set; } = "";

    /// <summary>Whether the last unreadable line began as a row does.</summary>
    public bool BeganAsRow { get; private set; }

    public void Rewind()
    {
        lines.Rewind();
        (days, rowsRead, LostFirstRows) = (new DayCounter(), 0, 0);
        for (int skipped = 0; skipped < table.Header.Length; skipped++)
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

        int count = table.Dialect.Split(line, cells);
        if (TryRow(line, count, out bool isPadding))
        {
            HasWrongLabel = schema.Interleaving is { LabelColumn: int label, Labels: var due }
                && !Dialect.Unwrap(line[cells[label]]).SequenceEqual(due[rowsRead % due.Length]);
            rowsRead++;
            return LineKind.Row;
        }

        Text = line.ToString();
        if (!line.ContainsAnyExcept(Filler))
        {
            return LineKind.Blank;
        }

        ReadOnlySpan<char> first = count > table.Columns[0] ? Dialect.Unwrap(line[cells[table.Columns[0]]]) : [];
        BeganAsRow = first is ['-'] or ['-' or '+', >= '0' and <= '9', ..] or [>= '0' and <= '9', ..];
        bool isComment = titleLines.Contains(Text) || Dialect.IsComment(line.TrimStart());

        // Under "Source,CH1", a line such as "Scale,0.5" is more likely a setting than a row.
        bool mayBeSetting = char.IsLetter(line[0]) && axis is { Title.IsKnown: false };
        LostFirstRows += rowsRead == 0 && !isComment && !isPadding && !mayBeSetting ? 1 : 0;
        return isComment ? LineKind.Comment : LineKind.Unreadable;
    }

    private static int LeastCells(TableSchema schema) => Math.Max(schema.Table.Columns[^1], schema.Interleaving?.LabelColumn ?? 0) + 1;

    /// <summary>The cells past the last channel that are searched for a number too many. In a log, words may come before it.</summary>
    private static int SpareCells(TableSchema schema) => schema.Table.Dialect.IsLog ? 16 : 1;

    private static int? UsualEndingLength(TableLayout table) => table.Rows.Length > 8
        && table.Rows.SkipLast(1).Select(row => EndingLength(row.Text, table.Dialect)).Distinct().ToArray() is [int only] ? only : null;

    /// <summary>The characters after a line's last decimal mark.</summary>
    private static int EndingLength(ReadOnlySpan<char> line, Dialect dialect)
    {
        line = line.TrimEnd();
        int mark = line.LastIndexOfAny(dialect.DecimalMark, dialect.Separator);
        return mark >= 0 && line[mark] == dialect.DecimalMark ? line.Length - mark : 0;
    }

    private bool TryRow(ReadOnlySpan<char> line, int count, out bool isPadding)
    {
        isPadding = false;

        // With a cell lost or gained, there is no telling which column the others belong to.
        bool hasExtra = false;
        for (int i = usedCells; i < count; i++)
        {
            hasExtra |= table.Dialect.Parse(line[cells[i]]).IsNumeric;
        }

        bool isCutShort = !lines.LineWasEnded && EndingLength(line, table.Dialect) < endingLength;
        if (count < leastCells || hasExtra || isCutShort || outlierLines?.Contains(Line) == true)
        {
            return false;
        }

        // A row of totals has a word in its first column.
        int first = table.Columns[0];
        if (first != axis?.Index && (axis is null || first != channels[0].Index) && table.Dialect.Parse(line[cells[first]]).IsText)
        {
            return false;
        }

        if (axis is not null && !double.IsFinite((Time = days.Continue(ParseTime(line, count, axis))).Value))
        {
            return false;
        }

        bool hasValue = false;
        for (int i = 0; i < channels.Length; i++)
        {
            Cell cell = Parse(line, count, channels[i]);
            if (table.Dialect.IsLog && !cell.IsNumeric)
            {
                // Nothing keeps a log's cells in their columns, so this is another message.
                return false;
            }

            cell = channels[i].Scale is CodeScale scale ? cell with { Value = cell.Value * scale.PerDivision / scale.Codes } : cell;
            Values[i] = cell.Kind == CellKind.Number ? cell : new Cell(cell.Kind);
            hasValue |= axis is null ? cell.IsNumeric : cell.Kind != CellKind.Empty;
        }

        isPadding = !hasValue;
        return hasValue;
    }

    private Cell ParseTime(ReadOnlySpan<char> line, int count, Column column)
    {
        Cell time = Parse(line, count, column);
        if (schema.Axis is not { LargerParts: [_, ..] parts })
        {
            return time;
        }

        double seconds = time.Value * column.Title.Unit.Size;
        foreach (Column part in parts)
        {
            seconds += Parse(line, count, part).Value * part.Title.Unit.Size;
        }

        return double.IsFinite(seconds) ? time with { Kind = CellKind.Clock, Value = seconds } : Cell.Text;
    }

    private Cell Parse(ReadOnlySpan<char> line, int count, Column column)
    {
        // Times stay in the unit of their title, in which their steps were measured.
        Unit unit = column.Title.Quantity == Quantity.Volts ? column.Title.Unit : default;
        if (column.UnitFollows && unit.Quantity == Quantity.Volts)
        {
            unit = column.Index + 1 < count ? Unit.Parse(Dialect.Unwrap(line[cells[column.Index + 1]])) : default;
            if (unit.Quantity != Quantity.Volts)
            {
                return Cell.Text;
            }
        }

        ReadOnlySpan<char> text = column.Index < count ? line[cells[column.Index]] : [];
        Cell cell = table.Dialect.Parse(text, unit.Exponent);

        // Units other than volts and seconds are not converted, so they must not change.
        return cell.Quantity == Quantity.Other && !CellParser.UnitIn(text).SequenceEqual(column.Title.UnitText) ? Cell.Text : cell;
    }
}
