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

/// <summary>What one cell holds.</summary>
/// <param name="Kind">Whether <paramref name="Value"/> means anything.</param>
/// <param name="Value">The nearest double.</param>
/// <param name="Digits">The significant digits written.</param>
/// <param name="LastPlace">The power of ten of the last of them.</param>
/// <param name="Quantity">That of a unit written in the cell.</param>
internal readonly record struct Cell(CellKind Kind, double Value = double.NaN, int Digits = 0, int LastPlace = 0, Quantity Quantity = Quantity.None)
{
    public bool IsNumeric => Kind >= CellKind.Number;
}
