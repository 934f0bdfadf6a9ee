namespace NanoUpsampler.Files.Text;

/// <summary>Watches a column for whether its mark is a decimal one: 1,979 beside 0,865 is, and 1,979 beside 865 is not.</summary>
internal sealed class MarkSurvey(Column column, bool isAxis)
{
    private long? firstMarkedLine;
    private long wholes;
    private long hundreds;
    private bool keepsZeros;

    /// <summary>Some number cannot be a whole one with its thousands grouped.</summary>
    public bool HasFraction { get; private set; }

    /// <summary>One sample in the hundreds may be a damaged cell.</summary>
    public bool GroupsThousands => firstMarkedLine is not null && hundreds >= (isAxis ? 1 : 2);

    /// <summary>Thousands of millivolts are common, and a writer of 1,500 would not shorten 2,000 to 2.</summary>
    public bool MayGroupThousands =>
        firstMarkedLine is not null && (column.Title.Unit.Exponent < 0 || hundreds > 0 || (wholes > 0 && keepsZeros));

    public void Add(Cell cell, long line)
    {
        HasFraction |= cell.Form == NumberForm.Fraction;
        keepsZeros |= cell.Form == NumberForm.MaybeGroupedTens;
        wholes += cell.Form == NumberForm.Whole ? 1 : 0;
        hundreds += cell is { Form: NumberForm.Whole, Digits: 3 } ? 1 : 0;
        firstMarkedLine ??= cell.Form is NumberForm.MaybeGrouped or NumberForm.MaybeGroupedTens ? line : null;
    }

    public override string ToString() => $"{column}, first on line {firstMarkedLine},";
}
