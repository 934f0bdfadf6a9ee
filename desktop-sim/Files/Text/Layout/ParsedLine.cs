namespace NanoUpsampler.Files.Text;

/// <summary>One of the first lines of a file, split and parsed in one dialect. <paramref name="Number"/> counts from 1.</summary>
internal sealed record ParsedLine(int Number, string Text, string[] Texts, Cell[] Cells)
{
    public int[] NumericColumns { get; } = [.. Enumerable.Range(0, Cells.Length).Where(column => Cells[column].IsNumeric)];

    public bool HasText { get; } = Array.Exists(Cells, cell => cell.IsText);

    public bool IsBlank => !HasText && NumericColumns.Length == 0;

    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : Cell.Empty;

    public static ParsedLine Of(int number, string text, Dialect dialect)
    {
        string[] texts = dialect.Cells(text);
        return new ParsedLine(number, text, texts, Array.ConvertAll(texts, cell => dialect.Parse(cell)));
    }

    public string TextAt(int column) => column >= 0 && column < Texts.Length ? Texts[column] : "";
}
