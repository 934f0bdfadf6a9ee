namespace NanoUpsampler.Files.Text;

/// <summary>Finds the columns that hold numbers, each with the name and unit that its title, its label or its cells give.</summary>
internal sealed class ColumnFinder(TableLayout table, TitleRows titles)
{
    public List<Column> Find() => [.. Enumerable.Range(0, table.Width).Where(HoldsNumbers).Select(ColumnAt)];

    public Title? LabelOf(int index)
    {
        ParsedLine last = table.Rows[^1];
        bool isLabelled = table.Rows.Count(row => row.TextAt(index - 1) is [.., ':' or '=']) * 2 > table.Rows.Length;

        // In "x = 1" the label is two cells.
        string label = last.TextAt(index - 1);
        label = label.Length == 1 && last[index - 2].IsText ? last.Texts[index - 2] + label : label;
        return isLabelled ? Title.OfLabel(label) : null;
    }

    // A titled column may be empty for a while: a channel that starts late.
    private bool HoldsNumbers(int index) => table.Columns.Contains(index) || IsTitledAndWordless(index);

    private bool IsTitledAndWordless(int index) => titles[index] != Title.None && !titles[index].SaysTime
        && (index > table.Columns[0] || !FileSettings.IsKey(titles[index].Name))
        && !titles.Lines.Any(line => line[index].IsNumeric && line[index].LastPlace != 0)
        && table.Rows.Count(row => row[index].IsText) <= table.Rows.Count(row => row[index].IsNumeric)
        && (index > table.Columns[0] || table.Rows.All(row => !row.HasText));

    private string UsualUnit(int index) =>
        table.Rows.CountBy(row => CellParser.UnitIn(row.TextAt(index)).ToString()).MaxBy(count => count.Value).Key;

    private Column ColumnAt(int index)
    {
        Title title = LabelOf(index) ?? titles[index];
        string next = table.Rows[0].TextAt(index + 1), lastNext = table.Rows[^1].TextAt(index + 1);
        Unit beside = Unit.Parse(next);
        if (beside.Quantity is Quantity.Volts or Quantity.Seconds && Unit.Parse(lastNext).Quantity == beside.Quantity)
        {
            return new Column(index, new Title(title.Name, beside, beside.ToString()), UnitFollows: true);
        }

        // A cell with its own unit is parsed straight to volts or seconds.
        Unit own = new(table.Rows[0][index].Quantity, 0);
        if (own.Quantity != Quantity.None)
        {
            string text = own.Quantity == Quantity.Other ? UsualUnit(index) : own.ToString();
            return new Column(index, new Title(title.Name, own, text), UnitFollows: false);
        }

        // Where a word stands before the first number, the words between numbers are their names.
        bool mayBeName = table.Rows[0][index + 2].IsNumeric && table.Rows[0].TextAt(index - 1) is [.., >= 'A' and <= 'z']
            && table.Rows[0].TextAt(index - 1) != next;
        bool otherUnitFollows = title.UnitText.Length == 0 && next == lastNext && Unit.CouldBe(next) && !mayBeName;
        return new Column(index, otherUnitFollows ? title with { UnitText = next } : title, otherUnitFollows);
    }
}
