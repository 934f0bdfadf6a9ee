using System.Text.RegularExpressions;

namespace NanoUpsampler.Analysis;

/// <summary>Finds the coefficients among the variables of a text file that Octave has saved.</summary>
internal static partial class OctaveVariables
{
    /// <summary>The numbers of its one array; null if the text is no such file.</summary>
    /// <exception cref="RefusedException">It has several arrays, or none.</exception>
    public static string? ListIn(string text, Action<string> warn)
    {
        Match[] all = [.. Variable().Matches(text).Cast<Match>()];
        if (all is [])
        {
            return null;
        }

        Match[] arrays = all.Length > 1 ? Array.FindAll(all, each => ArrayType().IsMatch(each.Groups["type"].ValueSpan)) : all;
        Match[] lists = Array.FindAll(arrays, each => arrays.Length == 1 || !IsFirDenominator(each));
        Match only = lists switch
        {
            [Match one] => one,
            [] => throw new RefusedException($"None of its variables ({Names(all)}) is an array of coefficients."),
            _ => throw new RefusedException($"It holds {lists.Length} arrays ({Names(lists)}). Save only an FIR filter's coefficients."),
        };
        if (!PlainType().IsMatch(only.Groups["type"].ValueSpan))
        {
            throw new RefusedException($"Octave saved {Names([only])} as a {KernelText.Excerpt(only.Groups["type"].Value)}, "
                + "which is no list of real numbers. Save it as a plain row or column.");
        }

        if (all.Length > 1)
        {
            warn($"only its variable {Names([only])} is used, and not {Names(all.Except([only]))}.");
        }

        return CoefficientList.InPlace(text, only.Groups["data"]);
    }

    private static bool IsFirDenominator(Match array) =>
        SourceArrays.IsOneAndZeros(CoefficientList.WithoutComments(array.Groups["data"].Value));

    private static string Names(IEnumerable<Match> variables) =>
        string.Join(", ", variables.Take(8).Select(each => $"'{KernelText.Excerpt(each.Groups["name"].Value)}'"));

    // An array of integers has its shape on the line after "ndims".
    [GeneratedRegex(
        @"(?m)^[#%] name: (?<name>\S+)\s+[#%] type: (?<type>[\w ]{0,40}(scalar|matrix|range|string|struct|cell|bool)) *\n"
            + @"(\s{0,9}[#%] ndims.*\s+.*\n)?(?<data>(?s:.)*?)(?=^[#%] name: |\z)")]
    private static partial Regex Variable();

    [GeneratedRegex("matrix|range")]
    private static partial Regex ArrayType();

    [GeneratedRegex(@"^(global )?(float |u?int[0-9]+ )?(matrix|scalar)$")]
    private static partial Regex PlainType();
}
