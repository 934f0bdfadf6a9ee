using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Analysis;

/// <summary>Reads a plain list of numbers, as a person, a spreadsheet, MATLAB or NumPy writes one.</summary>
internal static partial class CoefficientList
{
    /// <exception cref="RefusedException">It holds something else, or could be read in two ways.</exception>
    public static Coefficient[] Parse(string text, Action<string> warn)
    {
        string bare = Declaration().Replace(WithoutComments(text), KeepLineEnds).Replace('\u2212', '-');
        RefuseAny(EmptyField(), bare, "an empty place before a number. Write 0 there, or take it out");
        RefuseAny(SpreadsheetError(), text, "a spreadsheet's error in place of a number");
        RefuseAny(BracketedNumber(), bare, "a number in brackets of its own, which may mean a negative one. Write it with its sign");

        Word[] words = [.. bare.Split('\n').SelectMany(WordsOf).Where(word => word.Text.Length > 0)];
        Printed[] numbers = [.. SettleCommas(words, warn).Select(ReadNumber)];
        if (numbers.Length == 0)
        {
            throw new RefusedException("It holds no coefficients.");
        }

        var lines = numbers.GroupBy(number => number.Line).ToArray();
        double[][] rows = [.. lines.Select(line => line.Select(number => number.Value).ToArray())];
        if (CoefficientColumns.OnlyOneToKeep(rows, isBracketed: bare.ContainsAny(']', '}'), warn) is int column)
        {
            numbers = [.. lines.SelectMany(line => line.Skip(column).Take(1))];
        }

        // Printers drop trailing zeros, so precision is the whole list's: so many places, or so many significant digits.
        int lastPlace = numbers.Min(number => number.LastPlace);
        int digits = numbers.Max(number => number.Digits);
        double Doubt(Printed number) => Math.Pow(10, Math.Max(lastPlace, number.LastPlace + number.Digits - digits)) / 2;
        return [.. numbers.Select(number => new Coefficient(number.Value, number.Value == 0 ? 0 : Doubt(number)))];
    }

    public static string WithoutComments(string text) => Comment().Replace(text, KeepLineEnds);

    public static int LineOf(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    /// <summary>A part of a text, on the lines that it had there.</summary>
    public static string InPlace(string text, Capture part) => new string('\n', LineOf(text, part.Index) - 1) + part.Value;

    private static IEnumerable<Word> WordsOf(string line, int index) =>
        Words().Matches(line).Select(word => new Word(word.Value.Trim(','), index + 1));

    private static void RefuseAny(Regex fault, string text, string what)
    {
        if (fault.Match(text) is { Success: true } found)
        {
            throw new RefusedException($"Line {LineOf(text, found.Index + found.Length)} has {what}.");
        }
    }

    private static string KeepLineEnds(Match match) => " " + new string('\n', match.ValueSpan.Count('\n'));

    // Only a word such as 0,25 can be read in two ways.
    private static IEnumerable<Word> SettleCommas(Word[] words, Action<string> warn)
    {
        Word[] withComma = Array.FindAll(words, word => word.Text.Contains(',', StringComparison.Ordinal));
        bool likeFractions = withComma.Any(word => word.Text.TrimStart('-', '+') is ['0', ',', ..] || word.Text.ContainsAny('e', 'E'));
        if (withComma.Length == 0 || !withComma.All(word => CommaNumber().IsMatch(word.Text)) || (words.Length == 1 && !likeFractions))
        {
            return words.SelectMany(word => word.Text.Split(',').Select(part => word with { Text = part }));
        }

        Word first = withComma[0];
        if (!likeFractions || words.Length == 1 || words.Any(word => word.Text.Contains('.', StringComparison.Ordinal)))
        {
            throw new RefusedException($"On line {first.Line}, {first} could be two numbers, or one with a decimal comma. "
                + "Put a space after the comma, or write a decimal point.");
        }

        warn($"its commas are read as decimal commas, as in {first} on line {first.Line}. "
            + "If they separate numbers, put a space after each.");
        return words.Select(word => word with { Text = word.Text.Replace(',', '.') });
    }

    private static Printed ReadNumber(Word word)
    {
        GroupCollection parts = Number().Match(word.Text).Groups;
        if (!double.TryParse(parts["value"].ValueSpan, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
        {
            throw new RefusedException($"On line {word.Line}, {word} is not a number. "
                + "A list holds numbers such as -0.25 or 1e-3, and comments that start with #.");
        }

        int exponent = parts["exponent"].Success ? int.Parse(parts["exponent"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        int digits = (parts["whole"].Value + parts["fraction"].Value).TrimStart('0').Length;
        return new Printed(value, exponent - parts["fraction"].Length, digits, word.Line);
    }

    // A % straight after a digit is a percentage, which is then refused.
    [GeneratedRegex(@"/\*[\s\S]*?\*/|(#|//|\B%).*", RegexOptions.NonBacktracking)]
    private static partial Regex Comment();

    // What comes before the bracket in "h = [", "float h[5] = {" or "array([".
    [GeneratedRegex(@"\A\s*([A-Za-z_][^=\n]*=\s*([A-Za-z_][\w.]*)?|[A-Za-z_][\w.]*)\s*[\[({]", RegexOptions.NonBacktracking)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(\A\s*|\d[ \t]*[,;][ \t]*)[,;][ \t,;]*[-+.\d]", RegexOptions.NonBacktracking)]
    private static partial Regex EmptyField();

    // These would pass for comments.
    [GeneratedRegex(@"#(N/A|DIV/0!|VALUE!|REF!|NUM!|NULL!|NAME\?)")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"\(\d*[.,]?\d+\)", RegexOptions.NonBacktracking)]
    private static partial Regex BracketedNumber();

    // A no-break space between digits groups thousands, so it does not end a word.
    [GeneratedRegex("""([^\s;\[\](){}"']|(?<=\d)[\u00A0\u202F](?=\d))+""")]
    private static partial Regex Words();

    [GeneratedRegex(@"^[-+]?\d+,\d+([eE][-+]?\d+)?$")]
    private static partial Regex CommaNumber();

    // No printer writes 05: it is the tail of 0,05.
    [GeneratedRegex(@"^(?<value>[-+]?(?<whole>0|[1-9][0-9]*)?(\.(?<fraction>[0-9]*))?([eE](?<exponent>[-+]?[0-9]{1,4}))?)[fF]?$")]
    private static partial Regex Number();

    private sealed record Word(string Text, int Line)
    {
        public override string ToString() => $"'{KernelText.Excerpt(Text)}'";
    }

    // LastPlace is the power of ten that the last digit stands for, and Digits counts the significant ones.
    private sealed record Printed(double Value, int LastPlace, int Digits, int Line);
}
