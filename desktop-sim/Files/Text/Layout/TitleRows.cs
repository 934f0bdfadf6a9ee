namespace NanoUpsampler.Files.Text;

/// <summary>The row of names and the row of units above a table.</summary>
internal sealed class TitleRows
{
    /// <summary>How many lines above the table are looked at, blank ones and rules aside.</summary>
    public const int Reach = 4;

    private readonly TableLayout table;
    private readonly Title[] titles;
    private bool hasNames;
    private bool hasUnits;

    public TitleRows(TableLayout table)
    {
        this.table = table;
        titles = [.. Enumerable.Repeat(Title.None, Math.Max(table.Width, table.Columns[^1] + 1))];
        ParsedLine[] above = [.. table.Header.Where(line => line.Text.Any(char.IsLetterOrDigit)).Reverse().Take(Reach)];
        foreach (ParsedLine line in above)
        {
            if (TitleSplitter.Split(line, table) is Title[] row && TryTake(row, isNearest: line == above[Lines.Count]))
            {
                Lines.Add(line);
            }
        }

        // In a lone row such as "time, v", the unit is the name too.
        if (!hasNames && this[table.Columns[0]].Name.Length > 0)
        {
            titles = [.. titles.Select(title => title.IsOnlyAUnit ? title with { Name = title.UnitText } : title)];
        }
    }

    /// <summary>The lines that the titles came from: none if the table has no titles.</summary>
    public List<ParsedLine> Lines { get; } = [];

    public bool AnyIsKnown => table.Columns.Any(column => this[column].IsKnown);

    public Title this[int column] => column < titles.Length ? titles[column] : Title.None;

    private bool TryTake(Title[] row, bool isNearest)
    {
        Title[] own = [.. table.Columns.Select(column => row[column])];
        bool isUnits = AreUnits(own);
        bool isKnown = own[0].IsKnown || own.Any(title => title.SaysSignal);

        // Names such as "Value, Value" give way to better ones above them.
        bool namesAreGood = AnyIsKnown && table.Columns.DistinctBy(column => this[column].Name).Count() == own.Length;
        bool isWanted = isUnits ? !hasUnits : !hasNames || (isKnown && !namesAreGood);

        // Above other names, a row with nothing but "Time" is a setting.
        bool isSetting = !isUnits && (hasNames || !isNearest) && own.All(title => title.SaysTime);
        if (!isWanted || isSetting || !(isKnown || isNearest))
        {
            return false;
        }

        for (int column = 0; column < Math.Min(row.Length, titles.Length); column++)
        {
            bool isUnknownUnit = isUnits && column > table.Columns[0] && row[column].Name.Length > 0;
            titles[column] = Merge(isUnknownUnit ? new Title("", default, row[column].Name) : row[column], titles[column]);
        }

        hasNames |= !isUnits;
        hasUnits |= isUnits;
        return true;
    }

    /// <summary>Under the names, a row of units may start with a word such as "Sequence".</summary>
    private bool AreUnits(Title[] row)
    {
        int units = row.Count(title => title.IsOnlyAUnit);
        bool hasNoNames = row.Skip(hasNames ? 0 : 1).All(title => title.Name.Length == 0);

        // "Hour, Minute, Second" are names.
        bool areClockParts = row.Where(title => title is { IsOnlyAUnit: true, Unit.Multiple: 60 or 3600 }).Distinct().Count() > 1;
        return units > 0 && !areClockParts && (hasNoNames || (row[0].IsOnlyAUnit && units * 2 > row.Length));
    }

    private static Title Merge(Title upper, Title lower)
    {
        // A strange word under "Time" is a unit that is not known.
        Title measured = lower.UnitText.Length > 0 ? lower
            : upper is { SaysTime: true, UnitText: "" } && !lower.IsKnown ? upper with { UnitText = lower.Name }
            : upper;
        return measured with { Name = upper.Name.Length > 0 ? upper.Name : lower.Name };
    }
}
