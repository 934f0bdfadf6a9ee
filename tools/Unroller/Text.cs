using System.Text.RegularExpressions;

namespace NanoUpsampler.Unroller;

internal static partial class Text
{
    private const int Columns = 140;

    /// <summary>Joins parts, leaving out the null ones.</summary>
    public static string Lines(params IEnumerable<string?> parts) => string.Join('\n', parts.OfType<string>());

    /// <summary>Cases from the highest phase down, each falling through to the next, so that one jump suits any factor.</summary>
    public static string FallThrough(int phases, int firstLabel, Func<int, string> statement, string ending) =>
        Lines(Enumerable.Range(0, phases).Reverse().Select(phase =>
            $"case {firstLabel + phase}: {statement(phase)} {(phase > 0 ? $"goto case {firstLabel + phase - 1};" : ending)}"));

    /// <summary>Indents by the braces that stand on lines of their own.</summary>
    public static string Indented(string code)
    {
        var lines = new List<string>();
        int depth = 0;
        foreach (string line in code.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries))
        {
            depth -= line == "}" ? 1 : 0;
            lines.AddRange(line.Length == 0 ? [""] : Wrapped(line, new string(' ', 4 * depth)));
            depth += line == "{" ? 1 : 0;
        }

        return Lines(lines) + "\n";
    }

    private static List<string> Wrapped(string line, string indent)
    {
        string[] parts = BetweenStatements().Split(line);
        List<string> lines = [indent + parts[0]];
        foreach (string part in parts.Skip(1))
        {
            if (lines[^1].Length + 1 + part.Length <= Columns)
            {
                lines[^1] += " " + part;
            }
            else
            {
                lines.Add($"{indent}    {part}");
            }
        }

        return lines;
    }

    // A space after a statement or an if's condition, outside braces.
    [GeneratedRegex(@"(?<=[;}]|\)(?= \{)) (?![^{]*\})")]
    private static partial Regex BetweenStatements();
}
