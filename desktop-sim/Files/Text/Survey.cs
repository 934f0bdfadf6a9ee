namespace NanoUpsampler.Files.Text;

/// <summary>The first pass over a table: it counts the rows and finds every fault before a sample is given out.</summary>
internal sealed class Survey
{
    private const int LinesBetweenReports = 1 << 14;
    private const int FooterLines = 200;

    private readonly Layout layout;
    private readonly ChannelSurvey[] columns;

    // Lines since the last row: damage if another row follows, and otherwise the footer.
    private readonly LineList pendingUnreadable = new();
    private readonly LineList pendingOther = new();
    private readonly LineList pendingPartRows = new();
    private readonly List<(long Line, string Text)> footer = [];
    private long lastFooterLine;

    public Survey(LineReader lines, RowReader rows, Layout layout, ReadOptions options)
    {
        this.layout = layout;
        columns = [.. layout.Channels.Select((column, position) => new ChannelSurvey(column, position))];
        Marks = [.. layout.Channels.Select(column => new MarkSurvey(column, isAxis: false))];
        if (layout.Axis is { Column: var axis, Steps: var steps })
        {
            Marks = [.. Marks, new MarkSurvey(axis, isAxis: true)];
            WildTimes = new WildTimes(steps);
            Times = new TimeSurvey(steps, layout.Block.Rows.Select(row => row[axis.Index]));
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
                options.Progress?.Invoke(lines.PartRead);
            }
        }

        LostFirstRows = rows.LostFirstRows;
        footer.ForEach(line => layout.Settings.Read(line.Line, line.Text));
        Channels = Array.FindAll(columns, channel => !double.IsNaN(channel.First));
        ThrowIfMostlyDamaged();
    }

    public long Rows { get; private set; }

    public TimeSurvey? Times { get; }

    public WildTimes? WildTimes { get; }

    /// <summary>One for each of the layout's channels, and then one for its axis.</summary>
    public MarkSurvey[] Marks { get; }

    /// <inheritdoc cref="RowReader.LostFirstRows"/>
    public long LostFirstRows { get; }

    /// <summary>Rows with another label than was due.</summary>
    public LineList OutOfTurn { get; } = new();

    /// <summary>Those that hold at least one number.</summary>
    public ChannelSurvey[] Channels { get; }

    /// <summary>Unreadable lines before the last row.</summary>
    public LineList Damaged { get; } = new();

    /// <summary>Comments and blank lines before the last row.</summary>
    public LineList Interruptions { get; } = new();

    /// <summary>Lines after the last row that begin as a row does.</summary>
    public LineList PartRowsAtEnd => pendingPartRows;

    public IEnumerable<string> Skipped => columns.Except(Channels).Select(channel => $"{channel.Column}: no numbers")
        .Concat(footer.Count == 0 ? [] : [$"{Wording.Lines(footer[0].Line, lastFooterLine)}: below the data"]);

    private void AddRow(RowReader rows)
    {
        if (Times is not null)
        {
            Times.Add(rows.Time, rows.Line, pendingUnreadable.Count > 0);
            WildTimes?.Add(rows.Time.Value, rows.Line);
            Marks[^1].Add(rows.Time, rows.Line);
        }

        if (rows.IsOutOfTurn)
        {
            OutOfTurn.Add(rows.Line);
        }

        if (pendingUnreadable.Count + pendingOther.Count > 0)
        {
            ThrowIfAnotherChannelStarts();
            Damaged.Take(pendingUnreadable);
            Interruptions.Take(pendingOther);
            pendingPartRows.Clear();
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
            pendingPartRows.Add(rows.Line);
        }
    }

    /// <summary>Times would show it by turning back. Without them, only a heading between the rows does.</summary>
    private void ThrowIfAnotherChannelStarts()
    {
        if (Times is null && Rows > 0 && footer.Find(line => Turns.NamesAChannel(line.Text) && !layout.TitleLines.Contains(line.Text)) is (long number, string heading))
        {
            throw new InvalidDataException(
                $"line {number}, '{Wording.Excerpt(heading)}', starts another channel below the first. Export the channels side by side, or each to a file of its own.");
        }
    }

    private void ThrowIfMostlyDamaged()
    {
        if (Channels.Length == 0)
        {
            throw new InvalidDataException($"no row from line {layout.Block.Body[0].Number} on has a value that can be read.");
        }

        if (Damaged.Count > Rows)
        {
            throw new InvalidDataException($"more than half of its rows cannot be read: {Damaged}. "
                + $"Each needs a number in every column, as line {layout.Block.Rows[0].Number} has.");
        }
    }
}
