using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Analysis;

/// <summary>Cuts the list of coefficients out of what a filter designer exports. Its lines keep their numbers, for messages.</summary>
internal static partial class FilterExport
{
    private const int Hexadecimal = 16;

    public static RefusedException Iir(string sign) =>
        new($"It is an IIR filter: {sign}. A kernel is an FIR filter, with one list of coefficients. Design it as one.");

    /// <summary>The list, in decimal. Text that is in no designer's format comes back as it is.</summary>
    public static string ListIn(string text, Action<string> warn)
    {
        if (IirSign().Match(text) is { Success: true } sign)
        {
            throw Iir($"line {CoefficientList.LineOf(text, sign.Index)} says '{KernelText.Excerpt(sign.Value.Trim())}'");
        }

        string asCoe = CoeComment().Replace(text, "${end}");
        return CoeData().IsMatch(asCoe) ? OfCoe(asCoe, warn)
            : Numerator().IsMatch(text) ? OfFcf(text)
            : OctaveVariables.ListIn(text, warn) ?? SourceArrays.ListIn(text, warn) ?? text;
    }

    /// <summary>A word of <paramref name="bits"/> bits, as a signed number.</summary>
    public static long TwosComplement(string word, int radix, int bits)
    {
        Int128 value = 0;
        foreach (char letter in word)
        {
            int digit = "0123456789abcdef".IndexOf(char.ToLowerInvariant(letter), 0, radix);
            value = digit >= 0 ? (value * radix) + digit
                : throw new RefusedException($"'{KernelText.Excerpt(word)}' is not a number in radix {radix}.");
            if (bits is < 1 or > 64 || value >> bits != 0)
            {
                throw new RefusedException($"'{KernelText.Excerpt(word)}' does not fit a width of {bits} bits, and 64 is the most.");
            }
        }

        return (long)value << (64 - bits) >> (64 - bits);
    }

    /// <summary>Xilinx's format: settings and then data, each ended by a semicolon.</summary>
    private static string OfCoe(string text, Action<string> warn)
    {
        Group data = CoeData().Match(text).Groups["data"];
        string list = CoefficientList.InPlace(text, data);
        int radix = WholeNumber(CoeRadix(), text) ?? throw new RefusedException("It states no radix. Add a line such as 'radix = 10;'.");
        if (radix == 10)
        {
            return list.Replace(",", ", ", StringComparison.Ordinal);
        }

        if (radix is not (2 or 8 or Hexadecimal))
        {
            throw new RefusedException($"It states a radix of {radix}. The radix must be 2, 8, 10 or 16.");
        }

        int? statedBits = WholeNumber(CoeWidth(), text);
        int bits = statedBits ?? (LongestWord(list) * int.Log2(radix));
        if (statedBits is null)
        {
            warn($"it states no width, so its words are taken as {bits}-bit two's complement. "
                + "If that is wrong, add a line such as 'coefficient_width = 18;'.");
        }

        return Word().Replace(list, word => $"{TwosComplement(word.Value, radix, bits)} ");
    }

    /// <summary>MATLAB's format: comments that describe the filter, and then its coefficients under a heading.</summary>
    private static string OfFcf(string text)
    {
        MatchCollection numerators = Numerator().Matches(text);
        if (numerators.Count > 1)
        {
            throw new RefusedException($"It holds {numerators.Count} filters or stages. Export one, or their combined impulse response.");
        }

        string list = FcfComment().Replace(CoefficientList.InPlace(text, numerators[0].Groups["data"]), "");
        int count = Word().Count(list);
        if (WholeNumber(FcfLength(), text) is int length && count < length)
        {
            throw new RefusedException($"It states a length of {length} and holds {count} coefficients, so it is cut short.");
        }

        if (FcfRadix().Match(text) is not { Success: true } format)
        {
            return list;
        }

        int radix = format.Groups["binary"].Success ? 2 : Hexadecimal;
        Match fixedPoint = FcfFixedPoint().Match(text);
        return Word().Replace(list, word => $"{FcfValue(word.Value, radix, fixedPoint):R}");
    }

    /// <summary>A word is in the stated fixed-point format, such as s16,15, or else holds the bits of a float or a double.</summary>
    private static double FcfValue(string word, int radix, Match fixedPoint)
    {
        if (fixedPoint.Success)
        {
            int bits = int.Parse(fixedPoint.Groups["bits"].ValueSpan, CultureInfo.InvariantCulture);
            int fractionBits = int.Parse(fixedPoint.Groups["fraction"].ValueSpan, CultureInfo.InvariantCulture);
            return Math.ScaleB(TwosComplement(word, radix, fixedPoint.Groups["unsigned"].Success ? bits + 1 : bits), -fractionBits);
        }

        return (word.Length * int.Log2(radix)) switch
        {
            64 => BitConverter.Int64BitsToDouble(TwosComplement(word, radix, 64)),
            32 => BitConverter.Int32BitsToSingle((int)TwosComplement(word, radix, 32)),
            _ => throw new RefusedException(
                $"'{KernelText.Excerpt(word)}' is no float or double, and no fixed-point format is stated. Export it in decimal."),
        };
    }

    private static int LongestWord(string list) => Word().Matches(list).Select(word => word.Length).DefaultIfEmpty().Max();

    private static int? WholeNumber(Regex setting, string text) =>
        setting.Match(text) is { Success: true } found ? int.Parse(found.Groups["value"].ValueSpan, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(@"(?im)Discrete-Time IIR|^[ \t]*(Denominator|SOS Matrix)[ \t]*:", RegexOptions.NonBacktracking)]
    private static partial Regex IirSign();

    [GeneratedRegex(@"[^\s,""]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"(?im)(^|;)[ \t]*(coefdata|memory_initialization_vector)\s*=(?<data>[^;\[{]*)(;|\z)", RegexOptions.NonBacktracking)]
    private static partial Regex CoeData();

    // A semicolon starts a comment, unless another setting follows it on the line.
    [GeneratedRegex(@"(?im)^[ \t]{0,80};.*|(?<end>;)(?![ \t]{0,80}\w{1,40}[ \t]{0,80}=).*")]
    private static partial Regex CoeComment();

    [GeneratedRegex(@"(?i)radix\s*=\s*(?<value>[0-9]{1,6})", RegexOptions.NonBacktracking)]
    private static partial Regex CoeRadix();

    [GeneratedRegex(@"(?i)coefficient_width\s*=\s*(?<value>[0-9]{1,6})", RegexOptions.NonBacktracking)]
    private static partial Regex CoeWidth();

    [GeneratedRegex(@"(?im)^[ \t]{0,80}Numerator[ \t]*:(?<data>(?s:.)*?)(?=^[ \t]{0,80}Numerator|\z)")]
    private static partial Regex Numerator();

    [GeneratedRegex("%.*")]
    private static partial Regex FcfComment();

    [GeneratedRegex(@"(?i)Filter Length\s*:\s*(?<value>[0-9]{1,6})", RegexOptions.NonBacktracking)]
    private static partial Regex FcfLength();

    [GeneratedRegex(@"(?i)Coefficient Format\s*:\s*(hex|(?<binary>bin))", RegexOptions.NonBacktracking)]
    private static partial Regex FcfRadix();

    [GeneratedRegex(@"(?i)Numerator\s*:\s*(s|(?<unsigned>u))(?<bits>[0-9]{1,2}),(?<fraction>-?[0-9]{1,3})", RegexOptions.NonBacktracking)]
    private static partial Regex FcfFixedPoint();
}
