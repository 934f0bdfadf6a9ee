using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>What the lines of a log tell of a pair such as "512,100": whether it is one number or two.</summary>
internal sealed partial class CommaEvidence(string[] lines)
{
    /// <summary>Whether the commas between digits are decimal marks; null if nothing tells.</summary>
    public bool? AreDecimal =>
        !InMost(Pair().IsMatch) || InMost(Padded().IsMatch) || lines.Any(SignAfterComma().IsMatch) ? false
        : lines.Any(line => Pair().Matches(line).Any(pair => OnlyAFraction().IsMatch(pair.ValueSpan))) ? true
        : TailsAreWhole() ? false
        : InMost(line => Pair().Count(line) > 1 || PairWithUnit().IsMatch(line)) ? true
        : null;

    /// <summary>The lines have numbers with a decimal point too.</summary>
    public bool BesidePoints => InMost(WithPoint().IsMatch);

    public string Doubt(char markTaken)
    {
        string pair = Pair().Match(lines.Last(Pair().IsMatch)).Value.Excerpt();
        return markTaken == ','
            ? $"'{pair}' is taken as one number with a decimal comma. If it is two, give --decimal point"
            : $"'{pair}' is taken as two numbers. If it is one with a decimal comma, give --decimal comma";
    }

    private bool InMost(Func<string, bool> holds) => lines.Count(holds) * 2 > lines.Length;

    /// <summary>A printer of decimals either keeps their count or drops the zeros at their end.</summary>
    private bool TailsAreWhole()
    {
        string[] tails = [.. lines.Select(line => Pair().Match(line).Groups["tail"].Value).Where(tail => tail.Length > 0)];
        return tails.DistinctBy(tail => tail.Length).Count() > 1 && tails.Any(tail => tail[^1] == '0');
    }

    // Not part of "2.5,100" or of "512,100,3".
    [GeneratedRegex("-?(?<![0-9.]|[0-9],)(?>[0-9]+),(?<tail>(?>[0-9]+))(?![.,][-0-9])([eE][-+]?[0-9])?")]
    private static partial Regex Pair();

    // No whole number is written as -0, or with a leading zero or an exponent.
    [GeneratedRegex("^-0,|,0[0-9]|[eE]")]
    private static partial Regex OnlyAFraction();

    [GeneratedRegex("(?<![0-9.,])0(?>[0-9]+),")]
    private static partial Regex Padded();

    [GeneratedRegex("[0-9],-[0-9]")]
    private static partial Regex SignAfterComma();

    [GeneratedRegex(@"[0-9],(?>[0-9]+) ?(\p{L}|[%°])")]
    private static partial Regex PairWithUnit();

    // Not a date such as 05.03.2024.
    [GeneratedRegex(@"(?<![0-9.])(?>[0-9]+)\.(?>[0-9]+)(?!\.)")]
    private static partial Regex WithPoint();
}
