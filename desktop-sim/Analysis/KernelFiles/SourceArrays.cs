using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Analysis;

/// <summary>Finds the array of coefficients among the declarations and code of a C, MATLAB or Python file.</summary>
internal static partial class SourceArrays
{
    /// <summary>The array's numbers, in brackets; null if the text declares no array.</summary>
    /// <exception cref="RefusedException">It has several, or the array is not the filter as it stands.</exception>
    public static string? ListIn(string text, Action<string> warn)
    {
        string code = CoefficientList.WithoutComments(text);
        Match[] declared = [.. Declaration().Matches(code).Where(array => Number().IsMatch(array.Groups["data"].ValueSpan))];

        // A filter's state starts as zeros, and a lone number is a length, a gain or the denominator of an FIR filter.
        Match[] lists = Array.FindAll(declared, array => SecondNumber().IsMatch(Data(array)) && Data(array).ContainsAnyInRange('1', '9'));
        lists = lists.Length > 1 ? Array.FindAll(lists, array => !IsOneAndZeros(Data(array))) : lists;
        if (Array.Find(lists, array => IsFeedback(Name(array), lists.Length)) is Match feedback)
        {
            throw FilterExport.Iir($"'{Name(feedback)}' is named as a denominator or as second-order sections");
        }

        return (lists.Length > 0 ? lists : declared) switch
        {
            [] => null,
            [Match only] => ListOf(only, code, warn),
            var several => throw new RefusedException(
                $"It holds {several.Length} arrays ({string.Join(", ", several.Take(8).Select(Name))}). Keep only the filter's."),
        };
    }

    /// <summary>As the denominator of an FIR filter is.</summary>
    public static bool IsOneAndZeros(ReadOnlySpan<char> list) => OneAndZeros().IsMatch(list);

    private static string Name(Match array) => KernelText.Excerpt(array.Groups["name"].Value);

    private static ReadOnlySpan<char> Data(Match array) => array.Groups["data"].ValueSpan;

    private static bool IsFeedback(string name, int arrays) => Sections().IsMatch(name) || (arrays > 1 && Denominator().IsMatch(name));

    private static string ListOf(Match array, string code, Action<string> warn)
    {
        if (InnerRow().Count(Data(array)) > 1)
        {
            throw new RefusedException($"'{Name(array)}' has several rows, as phases, sections or complex numbers do. "
                + "Write one list of real coefficients, in time order.");
        }

        string name = array.Groups["name"].Value;
        string after = code[(array.Index + array.Length)..];
        bool isAssignedAgain = Assignment().Matches(after).Any(assignment => assignment.Groups["name"].Value == name);
        if (!StatementEnd().IsMatch(after) || isAssignedAgain)
        {
            throw new RefusedException($"Its code goes on to change '{Name(array)}', and code is not run. Write the final numbers.");
        }

        string list = Decoration().Replace(CoefficientList.InPlace(code, array.Groups["data"]), "");
        list = HexLiteral().Replace(list, word => $"{FilterExport.TwosComplement(word.Groups[1].Value, 16, TypeBits(array, code))}");
        int count = Number().Count(list);
        if (int.TryParse(array.Groups["length"].ValueSpan, CultureInfo.InvariantCulture, out int length) && length != count)
        {
            warn($"'{Name(array)}' is declared with {length} coefficients, and holds {count}.");
        }

        // In C, a comma is never a decimal mark.
        return $"[{(array.ValueSpan[^1] == '}' ? list.Replace(",", ", ", StringComparison.Ordinal) : list)}]";
    }

    private static int TypeBits(Match array, string code)
    {
        string type = code[(code.LastIndexOfAny(['\n', ';'], array.Index) + 1)..array.Index];
        return SizedType().Match(type).Groups["size"].Value switch
        {
            "8" or "7" => 8,
            "16" or "15" or "short" or "fractional" => 16,
            "32" or "31" => 32,
            _ => throw new RefusedException($"'{Name(array)}' is in hexadecimal, and its type does not tell which words are negative. "
                + "Declare it as int16_t or int32_t, or write it in decimal."),
        };
    }

    // "h[5] PROGMEM = {...}", "h = [...]" or "h = np.array([...]".
    [GeneratedRegex(
        """
        \b(?<name>[A-Za-z_]\w*) (\s*\[(?<length>[^\]\n]*)\])* ([ \t]+(PROGMEM|[A-Z]+_ATTR|__attribute__[^=\n]*))? \s*=\s*
        ( \{ (?<data>([^{}=;]|\{[^{}=;]*\})*) \} | ([\w.]*(array|single|double)\(\s*)? \[ (?<data>([^\[\]=]|\[[^\[\]=]*\])*) \] )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.NonBacktracking)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\A'?(\s*,\s*(dtype\s*=\s*)?[\w.'""]+)?\s*\)?[ \t]*(;|\n|\z)", RegexOptions.NonBacktracking)]
    private static partial Regex StatementEnd();

    [GeneratedRegex(@"(?m)(^|;)[ \t]*(?<name>\w+)[ \t]*[-+*/]?=[^=]", RegexOptions.NonBacktracking)]
    private static partial Regex Assignment();

    [GeneratedRegex(@"(?<![\w.])\.?[0-9]([eE][-+]|[\w.])*")]
    private static partial Regex Number();

    [GeneratedRegex(@"[\w.][\s,;]+[^0-9]*[0-9]", RegexOptions.NonBacktracking)]
    private static partial Regex SecondNumber();

    [GeneratedRegex(@"\A\s*1(\.0*)?f?([\s,]+0(\.0*)?f?)+[\s,]*\z", RegexOptions.NonBacktracking)]
    private static partial Regex OneAndZeros();

    [GeneratedRegex(@"[\[{][^\]}]*[0-9.f][\s,]+[-+.0-9][^\]}]*[\]}]", RegexOptions.NonBacktracking)]
    private static partial Regex InnerRow();

    // A cast, a whole number's suffix, or MATLAB's mark for a line that goes on.
    [GeneratedRegex(@"(?m)\([A-Za-z_][\w ]{0,30}\)|(?<=[0-9])[uUlL]{1,3}\b|\.\.\.(?=[ \t]{0,80}$)")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"\b0[xX]([0-9a-fA-F]+)\b")]
    private static partial Regex HexLiteral();

    [GeneratedRegex(@"(?i)(int|\bq|\b[si])(?<size>7|8|15|16|31|32)(_t)?\b|\b(?<size>short|fractional)\b")]
    private static partial Regex SizedType();

    [GeneratedRegex("(?i)(^|_)sos($|_)|biquad|(^|_)iir")]
    private static partial Regex Sections();

    [GeneratedRegex("(?i)(^|_)(a|den|denom|denominator)(_?coef[a-z]*)?($|_)")]
    private static partial Regex Denominator();
}
