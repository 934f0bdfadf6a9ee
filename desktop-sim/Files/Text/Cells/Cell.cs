namespace NanoUpsampler.Files.Text;

internal enum CellKind
{
    Empty,
    Text,

    /// <summary>A number. It is infinite for an over-range mark, and NaN for a mark that stands for no reading.</summary>
    Number,

    /// <summary>A time of day, in seconds since midnight.</summary>
    Clock,
}

/// <summary>What the way that a number is written says of its mark.</summary>
internal enum NumberForm
{
    /// <summary>Nothing: it is no plain number.</summary>
    Unknown,
    Whole,

    /// <summary>The mark can only be a decimal one.</summary>
    Fraction,

    /// <summary>As 1,979, where the mark may group thousands.</summary>
    MaybeGrouped,

    /// <summary>The same, with a last digit of 0.</summary>
    MaybeGroupedTens,
}

/// <summary>What one cell holds.</summary>
/// <param name="Kind">Whether <paramref name="Value"/> means anything.</param>
/// <param name="Value">The nearest double.</param>
/// <param name="Digits">The significant digits written.</param>
/// <param name="LastPlace">The power of ten of the last of them.</param>
/// <param name="Quantity">That of a unit written in the cell.</param>
internal readonly record struct Cell(
    CellKind Kind, double Value = double.NaN, int Digits = 0, int LastPlace = 0, Quantity Quantity = Quantity.None)
{
    public static Cell Empty => new(CellKind.Empty);

    public static Cell Text => new(CellKind.Text);

    public NumberForm Form { get; init; }

    /// <summary>The date of a time of day, as a count of days from 1; 0 if it has none that starts with the year.</summary>
    public int Day { get; init; }

    /// <summary>The digits of a date in any order, as one number. They tell only whether two dates are the same.</summary>
    public int DateDigits { get; init; }

    public bool IsNumeric => Kind >= CellKind.Number;

    public bool IsText => Kind == CellKind.Text;

    public bool IsEmpty => Kind == CellKind.Empty;
}
