namespace NanoUpsampler.Files.Text;

/// <summary>The first pass over a table: it counts the rows and finds every fault before a sample is given out.</summary>
internal sealed class TableSurvey
{
    private const int LinesBetweenReports = 1 << 14;
    private const int FooterLines = 200;

    private readonly ChannelSurvey[] columns;

    // Lines since the last row: damage if another row follows, and otherwise the footer.
    private readonly LineList pendingUnreadable = new();
    private readonly LineList pendingOther = new();
    private readonly List<(long Line, string Text)> footer = [];
    private long lastFooterLine;

    public TableSurvey(RowReader rows, ReadOptions options)
    {
        Reader = rows;
        columns = [.. Schema.Channels.Select((column, position) => new ChannelSurvey(column, position))];
        Marks = [.. Schema.Channels.Select(column => new MarkSurvey(column, isAxis: false))];
        if (Schema.Axis is { Column: var axis, Steps: var steps })
        {
            Marks = [.. Marks, new MarkSurvey(axis, isAxis: true)];
            Times = new TimeSurvey(steps, Schema.Table.Rows.Select(row => row[axis.Index]));
        }

        rows.Rewind();
        for (LineKind kind; (kind = rows.Read()) != LineKind.End;)
        {
            if (kind == LineKind.Row)
            {
                AddRow(rows);
            }
            else
            {
                AddOther(rows, kind);
            }

            if (rows.Line % LinesBetweenReports == 0)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                options.Progress?.Invoke(rows.Lines.PartRead);
            }
        }

        LostFirstRows = rows.LostFirstRows;
        footer.ForEach(line => Schema.Settings.Read(line.Line, line.Text));
        Channels = Array.FindAll(columns, channel => !double.IsNaN(channel.First));
        ThrowIfMostlyDamaged();
    }

    public RowReader Reader { get; }

    public TableSchema Schema => Reader.Schema;

    public long Rows { get; private set; }

    public TimeSurvey? Times { get; }

    /// <summary>One for each of the layout's channels, and then one for its axis.</summary>
    public MarkSurvey[] Marks { get; }

    /// <inheritdoc cref="RowReader.LostFirstRows"/>
    public long LostFirstRows { get; }

    /// <summary>Rows with another label than was due.</summary>
    public LineList WrongLabels { get; } = new();

    /// <summary>Those that hold at least one number.</summary>
    public ChannelSurvey[] Channels { get; }

    /// <summary>Unreadable lines before the last row.</summary>
    public LineList Damaged { get; } = new();

    /// <summary>Comments and blank lines before the last row.</summary>
    public LineList Interruptions { get; } = new();

    /// <summary>Lines after the last row that begin as a row does.</summary>
    public LineList PartRowsAtEnd { get; } = new();

    public IEnumerable<string> Skipped => columns.Except(Channels).Select(channel => $"{channel.Column}: no numbers")
        .Concat(footer.Count == 0 ? [] : [$"{MessageText.Lines(footer[0].Line, lastFooterLine)}: below the data"]);

    private void AddRow(RowReader rows)
    {
        if (Times is not null)
        {
            Times.Add(rows.Time, rows.Line, pendingUnreadable.Count > 0);
            Marks[^1].Add(rows.Time, rows.Line);
        }

        if (rows.HasWrongLabel)
        {
            WrongLabels.Add(rows.Line);
        }

        if (pendingUnreadable.Count + pendingOther.Count > 0)
        {
            ThrowIfAnotherChannelStarts();
            Damaged.Take(pendingUnreadable);
            Interruptions.Take(pendingOther);
            PartRowsAtEnd.Clear();
            footer.Clear();
        }

        Rows++;
        foreach (ChannelSurvey column in columns)
        {
            column.Add(rows.Values[column.Position].Value, rows.Line);
            Marks[column.Position].Add(rows.Values[column.Position], rows.Line);
        }
    }

    private void AddOther(RowReader rows, LineKind kind)
    {
        (kind == LineKind.Unreadable ? pendingUnreadable : pendingOther).Add(rows.Line);
        if (kind == LineKind.Blank)
        {
            return;
        }

        lastFooterLine = rows.Line;
        if (footer.Count < FooterLines)
        {
            footer.Add((rows.Line, rows.Text));
        }

        // With no times, one word straight under the last row may well be a damaged sample.
        if (kind == LineKind.Unreadable && (rows.BeganAsRow || (Times is null && pendingUnreadable.Count + pendingOther.Count == 1)))
        {
            PartRowsAtEnd.Add(rows.Line);
        }
    }

    /// <summary>Times would show it by turning back. Without them, only a heading between the rows does.</summary>
    private void ThrowIfAnotherChannelStarts()
    {
        var (number, heading) = footer.Find(line => Interleaving.NamesAChannel(line.Text) && !Schema.TitleLines.Contains(line.Text));
        if (Times is null && Rows > 0 && heading is not null)
        {
            throw new InvalidDataException($"line {number}, '{heading.Excerpt()}', starts another channel below the first. "
                + "Export the channels side by side, or each to a file of its own.");
        }
    }

    private void ThrowIfMostlyDamaged()
    {
        if (Channels.Length == 0)
        {
            throw new InvalidDataException($"no row from line {Schema.Table.Body[0].Number} on has a value that can be read.");
        }

        if (Damaged.Count > Rows)
        {
            throw new InvalidDataException($"more than half of its rows cannot be read: {Damaged}. "
                + $"Each needs a number in every column, as line {Schema.Table.Rows[0].Number} has.");
        }
    }
}
