namespace NanoUpsampler.Files.Text;

/// <summary>Takes a text file through its stages, a folder each: lines, cells, layout, meaning and samples.</summary>
/// <remarks>Layout and meaning come from the first lines. Where the whole file contradicts them, it is surveyed again.</remarks>
internal sealed class TextFile(LineReader lines, ReadOptions options)
{
    private const int LongestPreamble = 8;

    private readonly List<string> warnings = [];

    public TextSource Open()
    {
        TableSurvey survey = Survey(TableFinder.Find(lines, options.DecimalComma));
        survey = WithMarkSettled(survey);
        WarnOfRowInHeader(survey.Schema.Table);
        survey = WithoutPreamble(survey);
        survey = survey.Times?.Outliers.FewLines() is { Count: > 0 } outliers ? Survey(survey.Schema.Table, outliers) : survey;
        warnings.AddRange(survey.Schema.Table.Doubt is string doubt ? [doubt] : []);
        return TextSource.Open(survey, options.FileRateHz, warnings);
    }

    private TableSurvey Survey(TableLayout table, IReadOnlySet<long>? outlierLines = null) =>
        new(new RowReader(lines, new TableSchema(table, options.TimeColumn), outlierLines), options);

    private TableSurvey WithMarkSettled(TableSurvey survey)
    {
        Dialect dialect = survey.Schema.Table.Dialect;
        bool isComma = dialect.DecimalMark == ',';
        var (mark, other) = isComma ? ("comma", "point") : ("point", "comma");
        if (dialect.MarkIsCertain || survey.Marks.Any(column => column.HasFraction))
        {
            return survey;
        }

        if (Array.Find(survey.Marks, column => column.GroupsThousands) is MarkSurvey grouped)
        {
            warnings.Add($"the {mark} in {grouped} is taken to group thousands, since numbers in the hundreds have none. "
                + $"If it is the decimal mark, give --decimal {mark}");
            return Survey(TableFinder.Find(lines, !isComma));
        }

        // Where commas separate cells, a point hardly ever groups thousands.
        if (dialect is not { Separator: ',', DecimalMark: '.' } && Array.Find(survey.Marks, each => each.MayGroupThousands) is { } doubtful)
        {
            warnings.Add($"the {mark} in {doubtful} is taken as the decimal mark. If it groups thousands, give --decimal {other}");
        }

        return survey;
    }

    /// <summary>With no titles to show where the table starts, a damaged first row cannot be told from a note or a name.</summary>
    private void WarnOfRowInHeader(TableLayout table)
    {
        ParsedLine? above = table.Header.LastOrDefault(line => !line.IsBlank);
        if (above is not null && !table.Titles.AnyIsKnown && ResemblesRow(above, table))
        {
            warnings.Add($"line {above.Number}, '{above.Text.Excerpt()}', is taken as a header. "
                + "If it is a damaged row, the first sample is missing");
        }
    }

    private static bool ResemblesRow(ParsedLine line, TableLayout table)
    {
        bool isComment = Dialect.IsComment(line.Text);
        bool isSetting = line.TextAt(0).Count(char.IsLetter) > 1;
        bool isStartTime = !table.IsStamped && (line[0].Kind == CellKind.Clock || ClockParser.IsDate(line.TextAt(0)));
        bool isTooLong = line.Text.Length > 2 * table.Rows.Max(row => row.Text.Length);
        bool isMostlyDigits = line.Text.Count(char.IsAsciiDigit) > line.Text.Count(char.IsLetter);
        bool startsLikeRow = line[0].Kind == CellKind.Number && line.Texts.Length == table.Width;
        return (isMostlyDigits || startsLikeRow) && !(isComment || isSetting || isStartTime || isTooLong);
    }

    /// <summary>A bare list may start with a few settings. The first gives them away by counting the rows after them.</summary>
    private TableSurvey WithoutPreamble(TableSurvey survey)
    {
        TableLayout table = survey.Schema.Table;
        double count = table.Rows[0][table.Columns[0]].Value;
        double preamble = survey.Rows + survey.Damaged.Count - count;
        if (table.Width > 1 || options.TimeColumn is not null || !table.Rows[0].Texts[0].All(char.IsAsciiDigit)
            || preamble is < 1 or > LongestPreamble || count <= LongestPreamble || preamble >= table.Rows.Length)
        {
            return survey;
        }

        // Among a converter's codes, the first may be near their count by chance.
        TableLayout rest = table.From(table.Rows[(int)preamble]);
        double[] samples = rest.Values(0);
        if (samples.All(double.IsInteger) && samples.Any(sample => Math.Abs(sample) * 2 > count))
        {
            return survey;
        }

        warnings.Add($"{MessageText.Lines(table.Rows[0].Number, rest.Header.Length)}: taken as a header, since the first number "
            + $"counts the {count} rows below. To read every line as a sample, give --time-column 0");
        return Survey(rest);
    }
}
