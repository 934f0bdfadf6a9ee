using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Reads a cell as a number, whatever the system's locale.</summary>
internal static partial class CellParser
{
    /// <summary>The form of a unit that is written straight after its number: C, °C, kPa, m/s^2, %.</summary>
    public const string AnyUnit = @"((?>[%°^*]?\p{L}{1,8})(/\p{L}{1,3})?(\^-?[123]|[²³])?|[%°])";

    private const int LongestNumber = 400;

    /// <summary>SCPI instruments write 9.9E37 for over-range and 9.91E37 for no reading.</summary>
    private const double OverRange = 9.9e37;
    private const double NoReading = 9.91e37;

    private static readonly double[] ExactPowers =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <inheritdoc cref="Dialect.Parse"/>
    public static Cell Parse(ReadOnlySpan<char> text, Dialect dialect, int unitExponent)
    {
        if (TryPlain(text, dialect.DecimalMark, unitExponent, out Cell cell))
        {
            return cell;
        }

        text = Dialect.Unwrap(text);
        return text.IsEmpty ? Cell.Empty
            : text.Length > LongestNumber ? Cell.Text
            : TryPlain(text, dialect.DecimalMark, unitExponent, out cell) ? cell
            : ParseUnusual(text, dialect, unitExponent);
    }

    /// <summary>The unit straight after the number in a cell, known or not.</summary>
    public static ReadOnlySpan<char> UnitIn(ReadOnlySpan<char> text)
    {
        Regex.ValueMatchEnumerator suffixes = Suffix().EnumerateMatches(text);
        return suffixes.MoveNext() ? text[suffixes.Current.Index..] : [];
    }

    private static Cell ParseUnusual(ReadOnlySpan<char> text, Dialect dialect, int unitExponent)
    {
        if (Infinity().IsMatch(text))
        {
            return new Cell(CellKind.Number, IsMinus(text[0]) ? double.NegativeInfinity : double.PositiveInfinity);
        }

        if (NotANumber().IsMatch(text))
        {
            return new Cell(CellKind.Number);
        }

        int afterDigits = text.LastIndexOfAnyInRange('0', '9') + 1;
        if (afterDigits == 0 || text.Contains(':'))
        {
            return afterDigits == 0 ? Cell.Text : ClockParser.Parse(text.ToString());
        }

        Unit unit = Unit.Parse(text[afterDigits..]);
        if (unit is { Quantity: Quantity.Volts or Quantity.Seconds, Multiple: 1 })
        {
            text = text[..afterDigits];
            unitExponent = unit.Exponent;
        }
        else if (dialect.IsLog && UnitIn(text) is [_, ..] other)
        {
            text = text[..^other.Length];
            (unit, unitExponent) = (new Unit(Quantity.Other, 0), 0);
        }

        bool isNumber = TryPlain(WithoutGroups(text, dialect), dialect.DecimalMark, unitExponent, out Cell cell);
        return isNumber ? cell with { Quantity = unit.Quantity } : Cell.Text;
    }

    private static ReadOnlySpan<char> WithoutGroups(ReadOnlySpan<char> text, Dialect dialect)
    {
        if (!Grouped().IsMatch(text))
        {
            return text;
        }

        // A lone comma or point may be the other decimal mark, in a file that mixes them.
        char group = text[1..][text[1..].IndexOfAnyExceptInRange('0', '9')];
        bool certain = group is not (',' or '.' or ' ') || dialect.MarkIsCertain || text.Contains(dialect.DecimalMark)
            || (group != ' ' && text.Count(group) > 1);
        return certain && group != dialect.DecimalMark ? text.ToString().Replace(group.ToString(), "", StringComparison.Ordinal) : text;
    }

    /// <summary>A sign, digits with one decimal mark, an exponent, and nothing else.</summary>
    private static bool TryPlain(ReadOnlySpan<char> text, char mark, int unitExponent, out Cell cell)
    {
        cell = default;
        int first = text.Length > 0 && (text[0] == '+' || IsMinus(text[0])) ? 1 : 0;
        int i = first, digits = 0, markAt = -1;
        long mantissa = 0;
        for (; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                digits += digits > 0 || text[i] != '0' ? 1 : 0;
                mantissa = unchecked((mantissa * 10) + (text[i] - '0'));
            }
            else if (text[i] == mark && markAt < 0)
            {
                markAt = i;
            }
            else
            {
                break;
            }
        }

        bool noDigits = i - first == (markAt < 0 ? 0 : 1);
        if (noDigits || i > LongestNumber || text[first] == ',' || text[i - 1] == ',' || !TryExponent(text[i..], out int exponent))
        {
            return false;
        }

        // A mantissa below 2^53 and a power up to 10^22 are exact, so one operation rounds correctly.
        int lastPlace = exponent + unitExponent - (markAt < 0 ? 0 : i - markAt - 1);
        double value = digits > 15 || Math.Abs(lastPlace) >= ExactPowers.Length ? ParseLong(text[first..i], mark, exponent + unitExponent)
            : lastPlace < 0 ? mantissa / ExactPowers[-lastPlace]
            : mantissa * ExactPowers[lastPlace];
        value = value < OverRange ? value : value == NoReading ? double.NaN : double.PositiveInfinity;
        cell = new Cell(CellKind.Number, IsMinus(text[0]) ? 0 - value : value, digits, lastPlace)
        {
            Form = markAt < 0 ? NumberForm.Whole
                : text.Length - markAt != 4 || i < text.Length || markAt - first is < 1 or > 3 || text[first] == '0' ? NumberForm.Fraction
                : text[^1] == '0' ? NumberForm.MaybeGroupedTens
                : NumberForm.MaybeGrouped,
        };
        return true;
    }

    private static bool TryExponent(ReadOnlySpan<char> text, out int exponent)
    {
        exponent = 0;
        if (text is not ['e' or 'E', _, ..])
        {
            return text.IsEmpty;
        }

        ReadOnlySpan<char> digits = text[(text[1] == '+' || IsMinus(text[1]) ? 2 : 1)..];
        foreach (char digit in digits)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return false;
            }

            exponent = (exponent * 10) + (digit - '0');
        }

        exponent = IsMinus(text[1]) ? -exponent : exponent;
        return digits.Length is >= 1 and <= 4;
    }

    private static double ParseLong(ReadOnlySpan<char> mantissa, char mark, int exponent)
    {
        Span<char> text = stackalloc char[mantissa.Length + 8];
        mantissa.Replace(text, mark, '.');
        text[mantissa.Length] = 'e';
        exponent.TryFormat(text[(mantissa.Length + 1)..], out int length, default, CultureInfo.InvariantCulture);
        return double.Parse(text[..(mantissa.Length + 1 + length)], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private static bool IsMinus(char sign) => sign is '-' or '\u2212' or '\u2013';

    [GeneratedRegex(@"^[-+\u2212]?(∞|inf|infinity|1[.,]#INF0*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Infinity();

    [GeneratedRegex(@"^([-+]?nan|#?n/a|null|ovf|-?1[.,]#(IND|QNAN)0*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NotANumber();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}([,.'’ \u00A0\u202F\u2009])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex($"(?<=[0-9]){AnyUnit}$")]
    private static partial Regex Suffix();
}
