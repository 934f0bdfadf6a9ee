using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>The row of names and the row of units above a table.</summary>
/// <param name="Titles">By column, from 0. Empty if the table has none.</param>
/// <param name="Lines">The lines that they came from.</param>
internal sealed partial record TitleRows(Dictionary<int, Title> Titles, List<HeadLine> Lines)
{
    /// <summary>How many lines above the table are looked at, blank ones aside.</summary>
    public const int Reach = 4;

    private const int LongestSpacedTitles = 8192;

    public Title this[int column] => Titles.GetValueOrDefault(column, Title.None);

    public static TitleRows Find(NumericBlock block)
    {
        var found = new TitleRows([], []);
        bool hasNames = false, hasUnits = false;
        HeadLine[] above = [.. block.Header.Where(line => line.Text.Any(char.IsLetterOrDigit)).Reverse().Take(Reach)];
        foreach (HeadLine line in above)
        {
            if (Split(line, block) is not Title[] titles)
            {
                continue;
            }

            Title[] own = [.. block.Columns.Select(column => titles[column])];
            bool isUnits = AreUnits(own, mayStartWithWord: !hasNames);
            bool isKnown = own[0].IsKnown || own.Any(title => title.SaysSignal);

            // Names such as "Value, Value" give way to better ones above them.
            bool isWanted = isUnits ? !hasUnits : !hasNames || (isKnown && !found.HasGoodNames(block));
            if (isWanted && (isKnown || line == above[found.Lines.Count]))
            {
                found.Add(line, isUnits ? [.. titles.Select((title, column) => column > block.Columns[0] && title.Name.Length > 0 ? new Title("", default, title.Name) : title)] : titles);
                (hasNames, hasUnits) = (hasNames || !isUnits, hasUnits || isUnits);
            }
        }

        // In a lone row such as "time, v", the unit is the name too.
        if (!hasNames && found[block.Columns[0]].Name.Length > 0)
        {
            found.Titles.Where(pair => pair.Value.IsOnlyAUnit).ToList().ForEach(pair => found.Titles[pair.Key] = pair.Value with { Name = pair.Value.UnitText });
        }

        return found;
    }

    /// <summary>Under the names, a row of units may start with a word such as "Sequence".</summary>
    private static bool AreUnits(Title[] titles, bool mayStartWithWord) =>
        titles.Count(title => title.IsOnlyAUnit) is > 0 and int units
        && (titles.Skip(mayStartWithWord ? 1 : 0).All(title => title.Name.Length == 0) || (titles[0].IsOnlyAUnit && units * 2 > titles.Length));

    /// <summary>One title for each column, or null if the line is something else.</summary>
    private static Title[]? Split(HeadLine line, NumericBlock block)
    {
        string text = CommentMark().Replace(line.Text, "");
        string[]? cells = Splittings(line, text, block).FirstOrDefault(cells => Fits(cells, block));
        return cells?.Select(Title.Parse).Concat(Enumerable.Repeat(Title.None, block.Width)).ToArray();
    }

    private static IEnumerable<string[]> Splittings(HeadLine line, string text, NumericBlock block)
    {
        char own = block.Dialect.Separator;
        if (own != ' ')
        {
            yield return own == ';' && line.Text.StartsWith(';') ? line.Texts : block.Dialect.Cells(text);
        }

        if (text.Length > LongestSpacedTitles || (own != ' ' && (text.Contains(own) || block.Width == 1)))
        {
            yield break;
        }

        // Titles that hold spaces, or that are separated otherwise than the numbers, must match in count.
        string[][] others =
        [
            .. Dialect.Separators.Select(separator => new Dialect(separator, '.').Cells(text)),
            block.Dialect.Cells(line.Text),
            WideGap().Split(text.Trim()),
            AfterBracket().Split(text.Trim()),
            BeforeName().Split(text.Trim()),
        ];
        foreach (string[] cells in others.Where(cells => cells.Length == block.Width && cells.DistinctBy(cell => cell.StartsWith('(')).Count() == 1
            && (own == ' ' || Title.Parse(cells[0]) is { SaysTime: true } or { SuggestsIndex: true })))
        {
            yield return cells;
        }

        // Settings may trail after titles that are single words.
        if (own == ' ' && block.Dialect.Cells(text) is var words && words.Length > block.Width && words.Take(block.Width).All(word => Title.Parse(word).IsKnown && word[0] != '('))
        {
            yield return words;
        }
    }

    private static bool Fits(string[] cells, NumericBlock block)
    {
        string[] own = [.. block.Columns.Select(column => column < cells.Length ? cells[column] : "")];
        var first = Title.Parse(own[0]);
        bool startsWithAxis = own.Length > 1 && (first.SaysTime || first.SuggestsIndex) && !own[0].EndsWith(':');
        bool IsNumber(string cell) => CellParser.Parse(cell, block.Dialect).IsNumeric;
        if (cells.Length <= block.Columns[^1] || !own.Any(cell => cell.Any(char.IsLetterOrDigit)) || own[0].Length > Limits.NameCharacters || Settings.IsSetting(own[0]))
        {
            return false;
        }

        // After "x-axis" or "Time", the channels may be titled 1 and 2. After "Time interval", a number is a setting.
        return startsWithAxis
            ? own.Skip(1).Any(cell => cell.Length > 0) && own.All(cell => !IsNumber(cell) || (cell.Length <= 3 && cell.All(char.IsAsciiDigit) && !first.Name.Contains(' ')))
            : own.All(cell => !IsNumber(cell) && !Setting().IsMatch(cell)) && (own.Skip(1).All(cell => cell.Length > 0) || own.Any(cell => Title.Parse(cell).UnitText.Length > 0));
    }

    private bool HasGoodNames(NumericBlock block) =>
        block.Columns.Any(column => this[column].IsKnown) && block.Columns.DistinctBy(column => this[column].Name).Count() == block.Columns.Length;

    private void Add(HeadLine line, Title[] titles)
    {
        Lines.Add(line);
        for (int column = 0; column < titles.Length; column++)
        {
            var (below, title) = (this[column], titles[column]);
            Title measured = below.UnitText.Length > 0 ? below : title;
            Titles[column] = measured with { Name = title.Name.Length == 0 ? below.Name : title.Name };
        }
    }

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
