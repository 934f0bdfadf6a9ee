namespace NanoUpsampler.Files.Text;

/// <summary>A table that has been checked from end to end: again, if the whole of it belied its first lines.</summary>
internal sealed class Reading
{
    private const int LongestPreamble = 8;

    private readonly LineReader lines;
    private readonly ReadOptions options;

    private Reading(LineReader lines, NumericBlock block, ReadOptions options, IReadOnlySet<long>? wildLines = null)
    {
        this.lines = lines;
        this.options = options;
        Layout = new Layout(block, options.TimeColumn);
        Rows = new RowReader(lines, Layout, wildLines);
        Survey = new Survey(lines, Rows, Layout, options);
    }

    public Layout Layout { get; }

    public RowReader Rows { get; }

    public Survey Survey { get; }

    /// <summary>The guesses that the whole table led to.</summary>
    public string[] Warnings { get; private set; } = [];

    public static Reading Of(LineReader lines, ReadOptions options)
    {
        var first = new Reading(lines, DialectFinder.FindBlock(lines, options.DecimalComma), options);
        return first.WithMarkSettled().WithoutPreamble().WithoutWildTimes();
    }

    private Reading WithMarkSettled()
    {
        Dialect dialect = Layout.Block.Dialect;
        bool isComma = dialect.DecimalMark == ',';
        var (mark, other) = isComma ? ("comma", "point") : ("point", "comma");
        MarkSurvey[] columns = Survey.Marks;
        if (dialect.MarkIsCertain || Array.Exists(columns, column => column.HasFraction))
        {
            return this;
        }

        if (Array.Find(columns, column => column.GroupsThousands) is MarkSurvey grouped)
        {
            return Again(
                DialectFinder.FindBlock(lines, !isComma),
                $"the {mark} in {grouped} is taken to group thousands, since numbers in the hundreds have none. If it is the decimal mark, give --decimal {mark}");
        }

        // Where commas separate cells, a point hardly ever groups thousands.
        if (dialect is not { Separator: ',', DecimalMark: '.' } && Array.Find(columns, column => column.MayGroupThousands) is MarkSurvey doubtful)
        {
            Warnings = [$"the {mark} in {doubtful} is taken as the decimal mark. If it groups thousands, give --decimal {other}"];
        }

        return this;
    }

    /// <summary>A bare list may start with a few settings. The first gives them away by counting the rows after them.</summary>
    private Reading WithoutPreamble()
    {
        NumericBlock block = Layout.Block;
        double count = block.Rows[0][block.Columns[0]].Value;
        double preamble = Survey.Rows + Survey.Damaged.Count - count;
        if (block.Width > 1 || options.TimeColumn is not null || !block.Rows[0].Texts[0].All(char.IsAsciiDigit)
            || preamble is < 1 or > LongestPreamble || count <= LongestPreamble || preamble >= block.Rows.Length)
        {
            return this;
        }

        // Among a converter's codes, the first may be near their count by chance.
        NumericBlock rest = block.From(block.Rows[(int)preamble]);
        double[] samples = rest.Values(0);
        return samples.All(double.IsInteger) && samples.Any(sample => Math.Abs(sample) * 2 > count) ? this : Again(
            rest,
            $"{Wording.Lines(block.Rows[0].Number, rest.Header.Length)}: taken as a header, since the first number counts the {count} rows below. "
            + "To read every line as a sample, give --time-column 0");
    }

    private Reading WithoutWildTimes() =>
        Survey.WildTimes?.FewLines() is { Count: > 0 } wild ? new Reading(lines, Layout.Block, options, wild) { Warnings = Warnings } : this;

    private Reading Again(NumericBlock block, string warning) => new(lines, block, options) { Warnings = [.. Warnings, warning] };
}
