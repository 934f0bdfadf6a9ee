namespace NanoUpsampler.Files.Text;

/// <summary>One of the first lines of a file, split and parsed in one dialect.</summary>
internal sealed class HeadLine
{
    private readonly Cell[] cells;

    public HeadLine(int number, string text, Dialect dialect)
    {
        Number = number;
        Text = text;
        Texts = dialect.Cells(text);
        cells = Array.ConvertAll(Texts, cell => CellParser.Parse(cell, dialect));
        NumericColumns = [.. Enumerable.Range(0, cells.Length).Where(column => cells[column].IsNumeric)];
        HasText = Array.Exists(cells, cell => cell.Kind == CellKind.Text);
    }

    /// <summary>From 1.</summary>
    public int Number { get; }

    public string Text { get; }

    public string[] Texts { get; }

    public int[] NumericColumns { get; }

    public bool HasText { get; }

    public bool IsBlank => !HasText && NumericColumns.Length == 0;

    public Cell this[int column] => column >= 0 && column < cells.Length ? cells[column] : new Cell(CellKind.Empty);

    public string TextAt(int column) => column >= 0 && column < Texts.Length ? Texts[column] : "";
}
