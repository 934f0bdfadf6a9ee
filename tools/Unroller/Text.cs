namespace NanoUpsampler.Unroller;

internal static class Text
{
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
            lines.Add(line.Length == 0 ? "" : new string(' ', 4 * depth) + line);
            depth += line == "{" ? 1 : 0;
        }

        return Lines(lines) + "\n";
    }
}
