using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Cuts a line above a table into a title for each column, if it is such a line.</summary>
internal static partial class TitleSplitter
{
    private const int LongestSpacedTitles = 8192;

    public static Title[]? Split(ParsedLine line, TableLayout table)
    {
        var splittings = Splittings(line, table).Concat(table.Dialect.IsLog || table.IsStamped ? ForNumbersOnly(line, table) : []);
        return splittings.FirstOrDefault(cells => AreTitles(cells, table))?.Select(Title.Parse).ToArray();
    }

    /// <summary>A program's titles leave out the marks between its numbers, and the stamp that the monitor adds.</summary>
    private static IEnumerable<string[]> ForNumbersOnly(ParsedLine line, TableLayout table)
    {
        string text = LogSplitter.AfterStamp(CommentMark().Replace(line.Text, ""));
        string[] parted = [.. text.Split(['\t', ';', ',', '|'], StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim(' ', '"'))];
        foreach (string[] cells in (string[][])[parted, BeforeName().Split(text.Trim())])
        {
            // Any remark has some count of words.
            bool areShort = cells == parted && cells.Length > 1 && cells.All(IsName);
            bool areTitles = areShort || cells.All(cell => Title.Parse(cell).IsKnown);
            int untitled = table.Columns.Length - cells.Length;
            if (areTitles && (untitled == 0 || (untitled == 1 && table.IsStamped)))
            {
                var byColumn = table.Columns.Zip([.. Enumerable.Repeat("Time", untitled), .. cells]).ToDictionary();
                yield return [.. Enumerable.Range(0, table.Columns[^1] + 1).Select(column => byColumn.GetValueOrDefault(column, ""))];
            }
        }
    }

    private static IEnumerable<string[]> Splittings(ParsedLine line, TableLayout table)
    {
        string text = CommentMark().Replace(line.Text, "").Trim(' ');
        string[] cells = table.Dialect.Cells(text);
        char separator = table.Dialect.Separator;
        if (table.Dialect.IsLog)
        {
            return Guesses(text, line, table).Where(guess => Title.Parse(guess[table.Columns[0] % guess.Length]).IsKnown);
        }

        if (separator == ' ')
        {
            // Settings may trail after titles that are single words.
            bool startsWithTitles = cells.Take(table.Width).All(word => Title.Parse(word).IsKnown && word[0] != '(');
            return Guesses(text, line, table).Concat(startsWithTitles ? [cells] : []);
        }

        // Among semicolons, a leading one ends an empty title and starts no comment.
        string[][] own = [separator == ';' && line.Text.StartsWith(';') ? line.Texts : cells];
        return text.Contains(separator) || table.Width == 1
            ? own
            : own.Concat(Guesses(text, line, table).Where(guess => IsAxis(Title.Parse(guess[0]))));
    }

    /// <summary>Titles that hold spaces, or are separated otherwise than the numbers, show only by their count.</summary>
    private static IEnumerable<string[]> Guesses(string text, ParsedLine line, TableLayout table)
    {
        string[][] guesses = text.Length > LongestSpacedTitles ? [] :
        [
            .. Dialect.Separators.Select(separator => new Dialect(separator, '.').Cells(text)),
            line.Texts,
            WideGap().Split(text),
            AfterBracket().Split(text),
            BeforeName().Split(text),
        ];

        // A unit in brackets stands alone only in a row of them.
        return guesses.Where(cells => cells.Length == table.Width && cells.DistinctBy(cell => cell.StartsWith('(')).Count() == 1);
    }

    private static bool AreTitles(string[] cells, TableLayout table)
    {
        if (cells.Length <= table.Columns[^1])
        {
            return false;
        }

        string[] own = [.. table.Columns.Select(column => cells[column])];
        if (!own.Any(cell => cell.Any(char.IsLetterOrDigit)) || own[0].Length > Limits.NameCharacters || FileSettings.IsKey(own[0]))
        {
            return false;
        }

        // A debugger heads a dump with its address and length.
        if (RowOfNumbers().IsMatch(own[0]))
        {
            return false;
        }

        // "HUnit, s" over a column of samples is a setting, and no title of times.
        var first = Title.Parse(own[0]);
        if (table.Columns[0] == 1 && FileSettings.IsKey(cells[0]) && own.All(cell => Title.Parse(cell).SaysTime))
        {
            return false;
        }

        string[] numbers = Array.FindAll(own, cell => table.Dialect.Parse(cell).IsNumeric);
        if (own.Length > 1 && IsAxis(first) && !own[0].EndsWith(':'))
        {
            // After "x-axis" or "Time", channels may be titled 1 and 2. After "Time base", a number is a setting.
            bool IsChannelNumber(string cell) => !first.Name.Contains(' ') && cell.Length <= 3 && cell.All(char.IsAsciiDigit);
            return own.Skip(1).Any(cell => cell.Length > 0) && numbers.All(IsChannelNumber);
        }

        bool isFull = own.Skip(1).All(cell => cell.Length > 0);

        // Beside a title of times or an index, one with a colon is a title too.
        string[] plain = Array.FindAll(own, cell => !Setting().IsMatch(cell));
        bool areSettings = plain.Length < own.Length && !(plain.Length * 2 > own.Length && own.Skip(1).Select(Title.Parse).Any(IsAxis));
        return numbers.Length == 0 && !areSettings && (isFull || own.Any(cell => Title.Parse(cell).UnitText.Length > 0));
    }

    private static bool IsName(string cell) => cell is [char first, ..] && char.IsLetter(first) && cell.Count(' ') <= 2;

    private static bool IsAxis(Title title) => title.SaysTime || title.SuggestsIndex;

    // Not a "#" that is a title of its own.
    [GeneratedRegex(@"^\s*(?>#+|%+|;+|//)(?!\t| *[,;|]) *")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@":$|[:=][\s,]|[:=][-+0-9]|,[-+]?[0-9]")]
    private static partial Regex Setting();

    [GeneratedRegex(@"(?i)^[0-9]+([ ,;][0-9a-f]+){2,}$")]
    private static partial Regex RowOfNumbers();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?<=[)\]])\s+(?![\s(\[])")]
    private static partial Regex AfterBracket();

    // Not before "(V)", "1", "A", "in V", "/ s" or "DC", which go on with the title before.
    [GeneratedRegex(@"(?<!\bin|/)\s+(?![\s(\[/]|[0-9]+\b|[A-H]\b|in\s|[AD]C\b)")]
    private static partial Regex BeforeName();
}
