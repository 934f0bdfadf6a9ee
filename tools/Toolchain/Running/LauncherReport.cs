using System.Text.RegularExpressions;

namespace NanoUpsampler.Toolchain.Running;

/// <summary>The output of nanoFramework's UnitTestLauncher, held against the tests that were declared.</summary>
internal sealed partial record LauncherReport(int Declared, int Passed, IReadOnlyList<string> Faults)
{
    public static LauncherReport Judge(IEnumerable<string> lines, IReadOnlyDictionary<string, int> declared)
    {
        Match[] results = [.. lines.Select(line => ResultLine().Match(line)).Where(match => match.Success)];
        Dictionary<string, int> runs = results.CountBy(result => result.Groups["method"].Value).ToDictionary();
        Match[] unpassed = [.. results.Where(result => result.Groups["outcome"].Value != "passed")];

        List<string> faults = [.. unpassed.Select(result => result.Value)];
        faults.AddRange(declared.Keys.Union(runs.Keys)
            .Select(method => (method, Ran: runs.GetValueOrDefault(method), Due: declared.GetValueOrDefault(method)))
            .Where(test => test.Ran != test.Due)
            .Select(test => $"{test.method} ran {test.Ran} of {test.Due} times"));
        if (declared.Count == 0)
        {
            faults.Add("The assembly declares no test.");
        }

        return new LauncherReport(declared.Values.Sum(), results.Length - unpassed.Length, faults);
    }

    // Not anchored at the start, since a test may print without ending its line.
    [GeneratedRegex(@"Test (?<outcome>passed|failed|skipped),(?<method>[^,]+)\.\d+,.*")]
    private static partial Regex ResultLine();
}
