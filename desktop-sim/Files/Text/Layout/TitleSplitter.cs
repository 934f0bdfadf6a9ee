using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Cuts a line above a table into a title for each column, if it is such a line.</summary>
internal static partial class TitleSplitter
{
    private const int LongestSpacedTitles = 8192;

    public static Title[]? Split(ParsedLine line, TableLayout table) =>
        Splittings(line, table).FirstOrDefault(cells => AreTitles(cells, table))?.Select(Title.Parse).ToArray();

    private static IEnumerable<string[]> Splittings(ParsedLine line, TableLayout table)
    {
        string text = CommentMark().Replace(line.Text, "").Trim(' ');
        string[] cells = table.Dialect.Cells(text);
        char separator = table.Dialect.Separator;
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

    private static bool IsAxis(Title title) => title.SaysTime || title.SuggestsIndex;

    // Not a "#" that is a title of its own.
    [GeneratedRegex(@"^\s*(?>#+|%+|;+|//)(?!\t| *[,;|]) *")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@":$|[:=][\s,]|[:=][-+0-9]|,[-+]?[0-9]")]
    private static partial Regex Setting();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?<=[)\]])\s+(?![\s(\[])")]
    private static partial Regex AfterBracket();

    // Not before "(V)", "1", "A", "in V", "/ s" or "DC", which go on with the title before.
    [GeneratedRegex(@"(?<!\bin|/)\s+(?![\s(\[/]|[0-9]+\b|[A-H]\b|in\s|[AD]C\b)")]
    private static partial Regex BeforeName();
}
