namespace NanoUpsampler.Files.Text;

/// <summary>A column that is read.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Title">Its name, and its unit from wherever that was found.</param>
/// <param name="UnitFollows">The next cell of each row holds that row's unit.</param>
internal sealed record Column(int Index, Title Title, bool UnitFollows)
{
    public override string ToString() => $"column {Index + 1}" + (Title.Name.Length > 0 ? $" ('{Title.Name.Excerpt()}')" : "");
}

/// <summary>The column that orders the rows: times, or a count of samples.</summary>
internal sealed record Axis(Column Column, bool IsIndex, Steps Steps);

/// <summary>The meaning stage: what each column of a table is, as far as the file's first lines tell.</summary>
internal sealed class TableSchema
{
    private readonly TitleRows titles;

    public TableSchema(TableLayout table, int? timeColumn)
    {
        (Table, titles) = (table, table.Titles);
        Settings = new FileSettings(table.Dialect);
        foreach (ParsedLine line in table.Header.Concat(table.Rows.Where(row => row.HasText).Take(100)))
        {
            Settings.Read(line.Number, line.Number < table.Body[0].Number ? line.Text : Beside(line));
        }

        List<Column> columns = [.. Enumerable.Range(0, table.Width).Where(HoldsNumbers).Select(ColumnAt)];
        Axis = AxisFinder.Find(table, columns, timeColumn);
        Channels = [.. columns.Where(column => column != Axis?.Column && !(timeColumn != 0 && SkipsAsAxis(column)))];
        Column[] digital = Channels.All(IsDigital) ? [] : [.. Channels.Where(IsDigital)];
        Skipped.AddRange(digital.Select(column => $"{column}: digital"));
        Channels = [.. Channels.Except(digital)];

        if (Settings.VoltUnits.Distinct().Count() == 1 || Settings.VoltUnits.Count == Channels.Count)
        {
            Channels = [.. Channels.Select((channel, i) => channel.Title.UnitText.Length > 0 ? channel
                : channel with { Title = channel.Title with { Unit = Settings.VoltUnits[i % Settings.VoltUnits.Count] } })];
        }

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

    // A titled column may be empty for a while: a channel that starts late.
    private bool HoldsNumbers(int index) => Table.Columns.Contains(index) || IsTitledAndWordless(index);

    private bool IsTitledAndWordless(int index) => titles[index] != Title.None && !titles[index].SaysTime
        && (index > Table.Columns[0] || !FileSettings.IsKey(titles[index].Name))
        && !titles.Lines.Any(line => line[index].IsNumeric && line[index].LastPlace != 0)
        && Table.Rows.Count(row => row[index].IsText) <= Table.Rows.Count(row => row[index].IsNumeric)
        && (index > Table.Columns[0] || Table.Rows.All(row => !row.HasText));

    private Title? LabelOf(int index) => Table.Rows.Count(row => row.TextAt(index - 1) is [.., ':' or '=']) * 2 > Table.Rows.Length
        ? Title.OfLabel(Table.Rows[^1].TextAt(index - 1))
        : null;

    private bool IsDigital(Column column) =>
        column.Title.SuggestsDigital && Table.Rows.All(row => row[column.Index].Form is NumberForm.Whole or NumberForm.Unknown);

    private Column ColumnAt(int index)
    {
        Title title = LabelOf(index) ?? titles[index];
        Unit beside = Unit.Parse(Table.Rows[0].TextAt(index + 1));
        Unit besideLast = Unit.Parse(Table.Rows[^1].TextAt(index + 1));
        bool unitFollows = beside.Quantity is Quantity.Volts or Quantity.Seconds && besideLast.Quantity == beside.Quantity;

        // A cell with its own unit is parsed straight to volts or seconds.
        Unit unit = unitFollows ? beside : new Unit(Table.Rows[0][index].Quantity, 0);
        return new Column(index, unit.Quantity == Quantity.None ? title : new Title(title.Name, unit, unit.ToString()), unitFollows);
    }

    /// <summary>Files often have an index as well as times, or times again beside each channel.</summary>
    private bool SkipsAsAxis(Column column)
    {
        if (Axis is null)
        {
            return false;
        }

        double[] values = Table.Values(column.Index);
        bool repeats = !column.Title.SaysSignal && values.Length > 2 && values.SequenceEqual(Table.Values(Axis.Column.Index));
        bool counts = AxisFinder.Counts(Table, column) && (column.Title.SuggestsIndex || column.Index < Axis.Column.Index);
        if (!repeats && !counts && !column.Title.SaysTime)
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

    private string? WhyNoWaveform(Column first)
    {
        int line = Table.Rows[0].Number;
        bool isOneRow = Channels.Count > 8 && titles.Lines.Count == 0 && Table.Body.Count(row => !row.IsBlank) == 1;
        first = Axis?.Column ?? first;
        return Channels.Count switch
        {
            0 => $"its only numbers, from line {line} on, are times or an index. If they are the signal, give --time-column 0.",
            > Limits.Channels => $"it has {Channels.Count} channels, and the limit is {Limits.Channels}. Each row must be one sample.",
            _ when isOneRow => $"all its numbers are on line {line}. Each sample needs a row of its own.",
            _ when first.Title.Quantity == Quantity.Hertz => $"{first} is a frequency, so it holds a spectrum. Export the waveform.",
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
        var labels = columns.Where(column => LabelOf(column.Index) is not null).Select(column => column.Index - 1);
        var used = columns.SelectMany(column => Enumerable.Range(column.Index, column.UnitFollows ? 2 : 1)).Concat(labels);
        Column[] others = [.. filled.Except(used).Order().Take(16).Select(index => new Column(index, titles[index], false))];
        if (others.Length > 0)
        {
            Skipped.Add($"{string.Join<Column>(", ", others)}: settings, text or digital words");
        }

        WarnOfUnusedUnits(notes.Where(line => line.Number > Table.Header.Length - TitleRows.Reach));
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
