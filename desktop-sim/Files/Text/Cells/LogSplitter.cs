using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Splits a line that has no one separator, as a program prints it and a serial monitor stamps it.</summary>
/// <remarks>The cells are its time stamps, numbers, labels and words. Whatever lies between them separates.</remarks>
internal static partial class LogSplitter
{
    // After a comma, only milli- or microseconds are part of a stamp. Anything else is the first value.
    private const string Stamp = @"(\p{L}{3} \p{L}{3} [ 0-3][0-9] |" + ClockParser.Date + @"[T _]{1,3})?[0-9]{1,2}:[0-9]{1,2}:[0-9]{1,2}"
        + @"(\.[0-9]{3},[0-9]{3}(?=\])|\.[0-9]+|[,:][0-9]{3}([0-9]{3})?(?=\]| +[^ ]))?"
        + @"(Z\b|[-+][0-9]{2}:[0-9]{2}| ?[AP]M\b| [0-9]{4}\])?"
        + "|" + ClockParser.Date + @" [0-9]{1,2}:[0-9]{2}( ?[AP]M\b)?";

    // A terminal's colours, line ends as Python shows them, and the count of days in "[0 00:01:02.345]".
    private const string Ignored = @"\e\[[0-9;]{0,20}[A-Za-z]|\\[rnt]|^\[[0-9]{1,3} (?=[0-9]{2}:[0-9]{2}:)";

    // "2024-03-05", "16:22", "192.168.1.5" and "main.cpp:42" hold no values.
    private const string Compound = "(" + ClockParser.Date + @"|[0-9]{1,2}:[0-5][0-9](\.[0-9]+)?)(?![\w.])"
        + @"|(?>[0-9]+)(\.(?>[0-9]+)){2,}|\p{L}\w{0,40}\.[a-z]{1,3}:[0-9]+";

    // A spreadsheet's "(1.5)" and "1.5-" are negative, and would lose their sign.
    private const string Accounting = @"(?<=^|[,;\t""])(\([0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?\)|[0-9][-+0-9.e]{0,30}-)(?=$|[,;\t""])";

    // "A0:", "sensor 2 =", "Temp (C):" and "\"t\":".
    private const string Label = @"\p{L}(?>[\w/]{0,40})"
        + @"([- ][0-9]{1,2}(?= ?[:=](?![0-9]{2}:))| ?[(\[][^()\[\]]{1,12}[)\]])?[""']? *[:=]";

    // A unit may follow with no space. So may the next label, where a program forgot its separator.
    private const string AfterNumber = @"((?=\p{L}{1,40}[:=])|" + CellParser.AnyUnit + @"?(?!\w|\.[0-9]))";
    private const string Sign = @"((?<![0-9])[-+\u2212])?";
    private const string Exponent = "(e[-+]?[0-9]+)?";
    private const string Word = @"[-+]inf\b|[\w%°][\w%°/^]*(\.\w+)*";
    private const string BeforeNumber = $"{Ignored}|{Stamp}|{Compound}|{Accounting}|{Label}|{Sign}";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <inheritdoc cref="Dialect.Split"/>
    public static int Split(ReadOnlySpan<char> line, char decimalMark, Span<Range> cells)
    {
        int count = 0;
        foreach (ValueMatch cell in (decimalMark == ',' ? CellWithComma() : CellWithPoint()).EnumerateMatches(line))
        {
            if (count == cells.Length)
            {
                break;
            }

            if (line[cell.Index] is not ('\e' or '\\' or '['))
            {
                cells[count++] = cell.Index..(cell.Index + cell.Length);
            }
        }

        return count;
    }

    /// <summary>What the program printed: the line without a time stamp at its start, and without the mark after that.</summary>
    public static string AfterStamp(string line) => line[LeadingStamp().Match(line).Length..];

    /// <summary>Whether the stamp is set off by an arrow or brackets, which no spreadsheet writes.</summary>
    public static bool HasMonitorStamp(string line) => LeadingStamp().Match(line).ValueSpan.ContainsAny('>', ']');

    [GeneratedRegex($@"{BeforeNumber}(?>([0-9]+(\.[0-9]+)?|(?<![\w.])\.[0-9]+){Exponent}){AfterNumber}|{Word}", Options)]
    private static partial Regex CellWithPoint();

    [GeneratedRegex($"{BeforeNumber}(?>[0-9]+(,[0-9]+)?{Exponent}){AfterNumber}|{Word}", Options)]
    private static partial Regex CellWithComma();

    [GeneratedRegex($@"^(\[[\w ]{{0,12}}?|\s{{0,8}})({Stamp})(\]:?|\s*(-{{0,2}}>+|[:|]|-\s))?\s*", Options)]
    private static partial Regex LeadingStamp();
}
