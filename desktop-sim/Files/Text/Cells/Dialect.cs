namespace NanoUpsampler.Files.Text;

/// <summary>The cells stage: how a file separates its cells and writes its numbers.</summary>
/// <remarks>
/// CSV libraries expect one table in a known dialect. Here each dialect is tried on the same ragged
/// lines, runs of spaces separate cells, and a stray quote must not swallow the rows after it.
/// </remarks>
/// <param name="Separator">A space stands for any run of white space.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="MarkIsCertain">The user named the mark, so the other one in "1,500" groups thousands.</param>
internal sealed record Dialect(char Separator, char DecimalMark, bool MarkIsCertain = false)
{
    /// <summary>In order of preference, where they read a file equally well.</summary>
    public const string Separators = "\t;,| ";

    public const string Padding = " \t\f\u00A0\u202F\u3000\u200B\uFEFF\0\u001A";

    /// <summary>Where spaces separate cells and settings stand to their left: how many cells at a line's end are data.</summary>
    public int? CellsAfterWords { get; init; }

    /// <summary>A label is a cell of its own, so <c>A0:1.9</c> is two.</summary>
    public bool SplitsLabels { get; init; }

    /// <summary>There is no one separator: see <see cref="LogSplitter"/>.</summary>
    public bool IsLog { get; init; }

    public static bool IsComment(ReadOnlySpan<char> line) => line is ['#' or '%' or ';', ' ', ..] or ['/', '/', ..];

    /// <summary>Finds as many cells as fit in <paramref name="cells"/>, and returns their count.</summary>
    public int Split(ReadOnlySpan<char> line, Span<Range> cells)
    {
        if (IsLog)
        {
            return LogSplitter.Split(line, DecimalMark, cells);
        }

        bool spaced = Separator == ' ';
        int count = 0;
        for (int i = AfterWords(line); i <= line.Length && count < cells.Length; i++)
        {
            while (i < line.Length && (spaced ? char.IsWhiteSpace(line[i]) : line[i] == ' '))
            {
                i++;
            }

            if (spaced && i == line.Length)
            {
                break;
            }

            int start = i;
            if (SplitsLabels && LabelLength(line[i..]) is > 0 and int length)
            {
                cells[count++] = start..(start + length);
                i += length - 1;
                continue;
            }

            i = AfterQuotes(line, i);
            while (i < line.Length && !(spaced ? char.IsWhiteSpace(line[i]) : line[i] == Separator))
            {
                i++;
            }

            cells[count++] = start..i;
        }

        return count;
    }

    /// <summary>Reads one cell, whatever the system's locale.</summary>
    /// <param name="text">The cell as it stands in the line.</param>
    /// <param name="unitExponent">Added to the number's exponent before rounding, so that 2366 mV is the same double as 2.366 V.</param>
    public Cell Parse(ReadOnlySpan<char> text, int unitExponent = 0) => CellParser.Parse(text, this, unitExponent);

    /// <summary>The text of each cell, trimmed and unquoted: one more than the limit at most.</summary>
    public string[] Cells(string line)
    {
        Span<Range> cells = stackalloc Range[Math.Min(line.Length, Limits.Columns) + 1];
        var texts = new string[Split(line, cells)];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = Unwrap(line.AsSpan(cells[i])).ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        return texts;
    }

    /// <summary>Takes off padding, and the quotes and marks by which spreadsheets keep a cell as text.</summary>
    public static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim(Padding);
        cell = cell switch
        {
            ['"', .. var inner, '"'] => inner,
            ['=', '"', .. var inner, '"'] => inner,
            ['\'', .. var inner, '\''] => inner,
            _ => cell,
        };
        return (cell is ['\'', .. var text] ? text : cell).Trim(Padding);
    }

    public override string ToString() => IsLog ? "various marks, as in a log"
        : Separator switch { '\t' => "tabs", ';' => "semicolons", ',' => "commas", '|' => "bars", _ => "spaces" };

    /// <summary>The length of a name and its colon or equals sign at the start of <paramref name="text"/>; 0 if there is none.</summary>
    public int LabelLength(ReadOnlySpan<char> text)
    {
        int end = text is [char first, ..] && char.IsLetter(first) ? text.IndexOfAny(':', '=', Separator) : -1;
        return end > 0 && text[end] != Separator ? end + 1 : 0;
    }

    private int AfterWords(ReadOnlySpan<char> line)
    {
        if (CellsAfterWords is not int cells || line.TrimStart() is not [char first, ..] || !char.IsLetter(first))
        {
            return 0;
        }

        for (; cells > 0; cells--)
        {
            line = line[..(line.TrimEnd().LastIndexOfAny(' ', '\t') + 1)];
        }

        return line.Length;
    }

    private static int AfterQuotes(ReadOnlySpan<char> line, int start)
    {
        int i = start;
        while (i < line.Length && line[i] == '"' && line[(i + 1)..].IndexOf('"') is >= 0 and int length)
        {
            i += length + 2;
        }

        return i;
    }
}
