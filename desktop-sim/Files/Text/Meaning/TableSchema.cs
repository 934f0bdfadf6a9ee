namespace NanoUpsampler.Files.Text;

/// <summary>The meaning stage: what each column of a table is, as far as the file's first lines tell.</summary>
internal sealed class TableSchema
{
    private readonly TitleRows titles;
    private readonly ColumnFinder columnFinder;

    public TableSchema(TableLayout table, int? timeColumn)
    {
        (Table, titles) = (table, table.Titles);
        Settings = new FileSettings(table.Dialect);
        foreach (ParsedLine line in table.Header.Concat(table.Rows.Where(row => row.HasText).Take(100)))
        {
            bool isAbove = line.Number < table.Body[0].Number;
            Settings.Read(line.Number, isAbove ? line.Text : Beside(line), isAbove);
        }

        columnFinder = new ColumnFinder(table, titles);
        List<Column> columns = columnFinder.Find();
        List<Column>? codes = timeColumn is null or 0 ? AsCodes(columns) : null;
        columns = codes ?? columns;
        Axis = codes is null ? AxisFinder.Find(table, columns, timeColumn) : null;
        Channels = [.. columns.Where(column => column != Axis?.Column && !(timeColumn != 0 && SkipsAsAxis(column)))];
        Column[] digital = Channels.All(IsDigital) ? [] : [.. Channels.Where(IsDigital)];
        Skipped.AddRange(digital.Select(column => $"{column}: digital"));
        Channels = WithSettings([.. Channels.Except(digital)]);
        if (WhyNoWaveform(columns[0]) is string fault)
        {
            throw new InvalidDataException(fault);
        }

        Interleaving = Interleaving.Find(table, Channels);
        if (Interleaving is { Labels.Length: > 1 } && !IsInterleaved)
        {
            Warnings.Add($"its rows seem to hold {Interleaving} in turn, and are read as one signal. Export each channel as a column");
        }

        NoteWhatIsSkipped(columns);
        WarnOfUnreadDigits();
    }

    public TableLayout Table { get; }

    public FileSettings Settings { get; }

    public Axis? Axis { get; }

    public IReadOnlyList<Column> Channels { get; }

    public Interleaving? Interleaving { get; }

    /// <summary>The rows are one column of samples with no times, to be dealt to the channels in turn.</summary>
    public bool IsInterleaved => Interleaving is { Labels.Length: > 1 } && Axis is null && Channels.Count == 1;

    public IEnumerable<string> TitleLines => titles.Lines.Select(line => line.Text);

    public List<string> Skipped { get; } = [];

    public List<string> Warnings { get; } = [];

    private string Beside(ParsedLine row) => string.Join('\t', row.Texts.Where((_, column) => !Table.Columns.Contains(column)));

    private bool IsDigital(Column column) =>
        column.Title.SuggestsDigital && Table.Rows.All(row => row[column.Index].Form is NumberForm.Whole or NumberForm.Unknown);

    /// <summary>The columns with their scales, if they hold nothing but codes; otherwise null.</summary>
    private List<Column>? AsCodes(List<Column> columns)
    {
        List<Column> full = columns.FindAll(column => Table.Columns.Contains(column.Index));
        bool allWhole = Table.Rows.All(row => Table.Columns.All(column => row[column].Form is NumberForm.Whole or NumberForm.Unknown));
        return allWhole && Settings.OfChannels.Scales(full) is CodeScale[] scales
            ? [.. full.Zip(scales, (column, scale) => column with { Scale = scale })]
            : null;
    }

    /// <summary>The settings name a channel, and give its unit, where its title does not.</summary>
    private Column[] WithSettings(IReadOnlyList<Column> channels)
    {
        string?[] names = Settings.OfChannels.Names(channels), units = Settings.OfChannels.Units(channels);
        List<Unit> volts = Settings.VoltUnits;
        bool oneServesAll = volts.Distinct().Count() == 1 && units.All(unit => unit is null);
        bool voltsFit = oneServesAll || volts.Count == channels.Count;
        Column With(Column channel, int i)
        {
            Title title = channel.Title is { IsOnlyAUnit: true, Quantity: Quantity.Seconds } alone
                ? alone with { Name = alone.UnitText }
                : channel.Title;
            bool isNameless = title.Name.Length == 0 || (!titles.AnyIsKnown && columnFinder.LabelOf(channel.Index) is null);
            title = isNameless && names[i] is string name ? title with { Name = name.Excerpt() } : title;
            Unit unit = voltsFit ? volts[i % volts.Count] : Unit.Parse(units[i]);
            title = title.UnitText.Length > 0 ? title
                : unit.Quantity == Quantity.Volts ? title with { Unit = unit }
                : title with { UnitText = units[i]?.Excerpt() ?? "" };
            return channel with { Title = title };
        }

        return [.. channels.Select(With)];
    }

    /// <summary>Files often have an index as well as times, or times again beside each channel.</summary>
    private bool SkipsAsAxis(Column column)
    {
        if (Axis is null)
        {
            return false;
        }

        if (Axis.LargerParts.Length > 0 && AxisFinder.IsCalendarPart(column))
        {
            Skipped.AddRange(Axis.LargerParts.Contains(column) ? [] : [$"{column}: part of the date"]);
            return true;
        }

        double[] values = Table.Values(column.Index);
        bool isSignal = column.Title.SaysSignal || Settings.OfChannels.HasUnitAbove(column);
        bool repeats = !isSignal && values.Length > 2 && values.SequenceEqual(Table.Values(Axis.Column.Index));
        bool counts = AxisFinder.Counts(Table, column) && (column.Title.SuggestsIndex || column.Index < Axis.Column.Index);
        if (!repeats && !counts && !HoldsTimes(column, Axis))
        {
            return false;
        }

        Skipped.Add($"{column}: {(counts ? "an index" : "more times")}");
        if (!repeats && !counts && column.Index > Axis.Column.Index + 1)
        {
            Warnings.Add($"the times in {column} differ from those in {Axis.Column}, which are used for every channel. "
                + "Choose with --time-column N");
        }

        return true;
    }

    /// <summary>Measurements such as a pulse's width have titles of time too. They wander, or have a unit as channels do.</summary>
    private bool HoldsTimes(Column column, Axis axis)
    {
        bool isMeasured = Steps.Of(Table.Values(column.Index)).Wander || Settings.OfChannels.HasUnitAbove(column);
        bool isClock = Table.Rows[0][column.Index].Kind == CellKind.Clock;
        return isClock || (column.Title.SaysTime && (!isMeasured || column.Title == axis.Column.Title));
    }

    private string? WhyNoWaveform(Column first)
    {
        int line = Table.Rows[0].Number;
        bool isWide = Channels.Count > 8 && titles.Lines.Count == 0;
        bool isOneRow = isWide && Table.Body.Count(row => !row.IsBlank) == 1;
        bool hasRowOfTimes = isWide && Table.Rows.Length < Channels.Count
            && Steps.Of([.. Table.Columns.Select(column => Table.Rows[0][column].Value)]) is { Rise: true, Even: true };
        first = Axis?.Column ?? first;
        bool isSweep = first.Title.SaysFrequency && Steps.Of(Table.Values(first.Index)).OneWay && Table.Columns.Length > 1;
        return Channels.Count switch
        {
            _ when Settings.OfChannels.SpectrumSign is string sign => $"{sign} says that it holds a spectrum. Export the waveform.",
            0 when UnreadColumns() is [int unread, ..] => $"its rows have times, but '{Table.Rows[^1].TextAt(unread).Excerpt()}' "
                + $"in column {unread + 1} cannot be read as a value. Write decimal numbers, with a space or a comma between them.",
            0 when Table.IsStamped => $"from line {line} on, its rows have times of day but no values.",
            0 => $"its only numbers, from line {line} on, are times or an index. If they are the signal, give --time-column 0.",
            _ when hasRowOfTimes && !isOneRow => $"the numbers on line {line} rise evenly, as times do, "
                + "so each row seems to be a variable. Each sample needs a row of its own: save the variables as columns.",
            > Limits.Channels => $"it has {Channels.Count} channels, and the limit is {Limits.Channels}. Each row must be one sample.",
            _ when isOneRow => $"all its numbers are on line {line}. Each sample needs a row of its own.",
            _ when isSweep => $"{first} is a frequency, so it holds a spectrum. Export the waveform.",
            _ when Settings.SaysDecibels => "its values are in decibels, which have lost their sign. Export them on a linear scale.",
            _ => null,
        };
    }

    private void NoteWhatIsSkipped(List<Column> columns)
    {
        ParsedLine[] notes = [.. Table.Header.Where(line => !line.IsBlank && !titles.Lines.Contains(line))];
        if (notes.Length > 0)
        {
            Skipped.Insert(0, $"{MessageText.Lines(notes[0].Number, notes[^1].Number)}: notes and settings above the data");
        }

        var filled = Table.Rows.SelectMany(row => Enumerable.Range(0, row.Texts.Length).Where(index => !row[index].IsEmpty));
        var labels = columns.Where(column => columnFinder.LabelOf(column.Index) is not null).Select(column => column.Index - 1);
        var used = columns.SelectMany(column => Enumerable.Range(column.Index, column.UnitFollows ? 2 : 1)).Concat(labels);
        Column[] others = [.. filled.Except(used).Order().Take(16).Select(index => new Column(index, titles[index], false))];
        if (others.Length > 0)
        {
            Skipped.Add($"{string.Join<Column>(", ", others)}: settings, text or digital words");
        }

        WarnOfUnusedUnits(notes.Where(line => line.Number > Table.Header.Length - TitleRows.Reach));
    }

    /// <summary>The date beside a time of day, and digital words that are titled as such, are known to be no values.</summary>
    private int[] UnreadColumns()
    {
        bool hasClock = Table.Rows[0].Cells.Any(cell => cell.Kind == CellKind.Clock) || Axis is { IsIndex: false };
        bool IsDate(int column) => hasClock && ClockParser.IsDate(Table.Rows[^1].TextAt(column));
        return [.. Table.UnreadColumns.Where(column => !titles[column].SuggestsDigital && !IsDate(column))];
    }

    private void WarnOfUnreadDigits()
    {
        foreach (int index in UnreadColumns().Take(8))
        {
            string example = Table.Rows[^1].TextAt(index).Excerpt();
            Warnings.Add($"{new Column(index, titles[index], false)} is skipped, though its rows hold digits, as in '{example}'");
        }
    }

    /// <summary>A prefix that was missed would put every value out by a thousand.</summary>
    private void WarnOfUnusedUnits(IEnumerable<ParsedLine> justAbove)
    {
        bool IsMissed(Unit unit) => unit.Exponent != 0 && unit.Quantity switch
        {
            Quantity.Volts => Channels.All(channel => channel.Title.Quantity != Quantity.Volts),
            Quantity.Seconds => Axis is { IsIndex: false, Column.Title.Quantity: not Quantity.Seconds },
            _ => false,
        };

        Warnings.AddRange(justAbove.Where(line => !line.Text.Contains('=') && !FileSettings.IsKey(line.Text))
            .Where(line => line.Text.Split('(', ')', '[', ']').Any(part => IsMissed(Unit.Parse(part))))
            .Select(line => $"line {line.Number} names a unit but does not line up with the columns, "
                + "which are taken as volts and seconds"));
    }
}
