namespace NanoUpsampler.Files.Text;

/// <summary>A column that is read.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Title">Its name, and its unit from wherever that was found.</param>
/// <param name="UnitFollows">The next cell of each row holds that row's unit.</param>
internal sealed record Column(int Index, Title Title, bool UnitFollows)
{
    public override string ToString() => $"column {Index + 1}" + (Title.Name.Length > 0 ? $" ('{Wording.Excerpt(Title.Name)}')" : "");
}

/// <summary>The column that orders the rows: times, or a count of samples.</summary>
internal sealed record Axis(Column Column, bool IsIndex, Steps Steps);

/// <summary>What each column of a table is, as far as the file's first lines tell.</summary>
internal sealed class Layout
{
    private readonly TitleRows titles;

    public Layout(NumericBlock block, int? timeColumn)
    {
        Block = block;
        titles = new TitleRows(block);
        Settings = new Settings(block.Dialect);
        foreach (HeadLine line in block.Header.Concat(block.Rows.Where(row => row.HasText).Take(100)))
        {
            Settings.Read(line.Number, line.Number < block.Body[0].Number ? line.Text : Beside(line));
        }

        // A titled column may be empty for a while: a channel that starts late.
        List<Column> columns = [.. Enumerable.Range(0, block.Width).Where(index => block.Columns.Contains(index) || IsTitledAndWordless(index)).Select(ColumnAt)];
        Axis = AxisFinder.Find(block, columns, timeColumn);
        Channels = [.. columns.Where(column => column != Axis?.Column && !(timeColumn != 0 && SkipsAsAxis(column)))];
        if (!Channels.All(IsDigital))
        {
            Skipped.AddRange(Channels.Where(IsDigital).Select(column => $"{column}: digital"));
            Channels = [.. Channels.Where(column => !IsDigital(column))];
        }

        if (Settings.VoltUnits.Distinct().Count() == 1 || Settings.VoltUnits.Count == Channels.Count)
        {
            Channels = [.. Channels.Select((channel, i) => channel.Title.UnitText.Length > 0 ? channel
                : channel with { Title = channel.Title with { Unit = Settings.VoltUnits[i % Settings.VoltUnits.Count] } })];
        }

        if (WhyNoWaveform(columns[0]) is string fault)
        {
            throw new InvalidDataException(fault);
        }

        Turns = Turns.Find(block, Channels);
        if (Turns is { Labels.Length: > 1 } && !IsDealt)
        {
            Warnings.Add($"its rows seem to hold {Wording.Excerpt(string.Join(", ", Turns.Names))} in turn, and are read as one signal. Export each channel as a column");
        }

        NoteWhatIsSkipped(columns);
    }

    public NumericBlock Block { get; }

    public Settings Settings { get; }

    public Axis? Axis { get; }

    public IReadOnlyList<Column> Channels { get; }

    public Turns? Turns { get; }

    /// <summary>The rows are one column of samples with no times, to be dealt to the channels in turn.</summary>
    public bool IsDealt => Turns is { Labels.Length: > 1 } && Axis is null && Channels.Count == 1;

    public IEnumerable<string> TitleLines => titles.Lines.Select(line => line.Text);

    public List<string> Skipped { get; } = [];

    public List<string> Warnings { get; } = [];

    private string Beside(HeadLine row) => string.Join('\t', row.Texts.Where((_, column) => !Block.Columns.Contains(column)));

    private bool IsTitledAndWordless(int index) => titles[index] != Title.None && !titles[index].SaysTime
        && (index > Block.Columns[0] || !Settings.IsSetting(titles[index].Name))
        && !titles.Lines.Any(line => line[index].IsNumeric && line[index].LastPlace != 0)
        && Block.Rows.Count(row => row[index].Kind == CellKind.Text) <= Block.Rows.Count(row => row[index].IsNumeric)
        && (index > Block.Columns[0] || Block.Rows.All(row => !row.HasText));

    private Title? LabelOf(int index) =>
        Block.Rows.Count(row => row.TextAt(index - 1) is [.., ':' or '=']) * 2 > Block.Rows.Length ? Title.OfLabel(Block.Rows[^1].TextAt(index - 1)) : null;

    private bool IsDigital(Column column) => column.Title.SuggestsDigital && Block.Rows.All(row => row[column.Index].Form is NumberForm.Whole or NumberForm.Unknown);

    private Column ColumnAt(int index)
    {
        Title title = LabelOf(index) ?? titles[index];
        HeadLine row = Block.Rows[0];
        Unit beside = Unit.Parse(row.TextAt(index + 1));
        bool unitFollows = beside.Quantity is Quantity.Volts or Quantity.Seconds && Unit.Parse(Block.Rows[^1].TextAt(index + 1)).Quantity == beside.Quantity;

        // A cell with its own unit is parsed straight to volts or seconds.
        Unit unit = unitFollows ? beside : new Unit(row[index].Quantity, 0);
        return new Column(index, unit.Quantity == Quantity.None ? title : title with { Unit = unit, UnitText = unit.ToString() }, unitFollows);
    }

    /// <summary>Files often have an index as well as times, or times again beside each channel.</summary>
    private bool SkipsAsAxis(Column column)
    {
        if (Axis is null)
        {
            return false;
        }

        double[] values = Block.Values(column.Index);
        bool repeats = !column.Title.SaysSignal && values.Length > 2 && values.SequenceEqual(Block.Values(Axis.Column.Index));
        bool counts = AxisFinder.Counts(Block, column) && (column.Title.SuggestsIndex || column.Index < Axis.Column.Index);
        if (!repeats && !counts && !column.Title.SaysTime)
        {
            return false;
        }

        Skipped.Add($"{column}: {(counts ? "an index" : "more times")}");
        if (!repeats && !counts && column.Index > Axis.Column.Index + 1)
        {
            Warnings.Add($"the times in {column} differ from those in {Axis.Column}, which are used for every channel. Choose with --time-column N");
        }

        return true;
    }

    private string? WhyNoWaveform(Column first)
    {
        int line = Block.Rows[0].Number;
        if (Channels.Count == 0)
        {
            return $"its only numbers, from line {line} on, are times or an index. If they are the signal, give --time-column 0.";
        }

        if (Channels.Count > Limits.Channels)
        {
            return $"it has {Channels.Count} channels, and the limit is {Limits.Channels}. Each row must be one sample.";
        }

        if (Channels.Count > 8 && titles.Lines.Count == 0 && Block.Body.Count(row => !row.IsBlank) == 1)
        {
            return $"all its numbers are on line {line}. Each sample needs a row of its own.";
        }

        if ((Axis?.Column ?? first) is { Title.Unit.Quantity: Quantity.Hertz } frequency)
        {
            return $"{frequency} is a frequency, so it holds a spectrum. Export the waveform.";
        }

        return Settings.SaysDecibels ? "its values are in decibels, which have lost their sign. Export them on a linear scale." : null;
    }

    private void NoteWhatIsSkipped(List<Column> columns)
    {
        HeadLine[] notes = [.. Block.Header.Where(line => !line.IsBlank && !titles.Lines.Contains(line))];
        if (notes.Length > 0)
        {
            Skipped.Insert(0, $"{Wording.Lines(notes[0].Number, notes[^1].Number)}: notes and settings above the data");
        }

        int[] others = [.. Block.Rows.SelectMany(row => Enumerable.Range(0, row.Texts.Length).Where(index => row[index].Kind != CellKind.Empty))
            .Except(columns.SelectMany(column => new[] { column.Index - (LabelOf(column.Index) is null ? 0 : 1), column.Index, column.Index + (column.UnitFollows ? 1 : 0) })).Order()];
        if (others.Length > 0)
        {
            Skipped.Add($"{string.Join(", ", others.Take(16).Select(index => new Column(index, titles[index], false)))}: settings, text or digital words");
        }

        WarnOfUnusedUnits(notes.Where(line => line.Number > Block.Header.Length - TitleRows.Reach));
    }

    /// <summary>A prefix that was missed would put every value out by a thousand.</summary>
    private void WarnOfUnusedUnits(IEnumerable<HeadLine> justAbove)
    {
        bool IsMissed(Unit unit) => unit.Exponent != 0 && unit.Quantity switch
        {
            Quantity.Volts => Channels.All(channel => channel.Title.Unit.Quantity != Quantity.Volts),
            Quantity.Seconds => Axis is { IsIndex: false, Column.Title.Unit.Quantity: not Quantity.Seconds },
            _ => false,
        };

        foreach (HeadLine line in justAbove.Where(line => !line.Text.Contains('=') && !Settings.IsSetting(line.Text)))
        {
            if (line.Text.Split('(', ')', '[', ']').Any(part => IsMissed(Unit.Parse(part))))
            {
                Warnings.Add($"line {line.Number} names a unit but does not line up with the columns, which are taken as volts and seconds");
            }
        }
    }
}
