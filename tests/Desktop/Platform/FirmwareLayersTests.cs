using System.Text.RegularExpressions;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Platform;

/// <summary>The loops and the storage meet the console only in firmware/Console.</summary>
[TestClass]
public sealed partial class FirmwareLayersTests
{
    [TestMethod]
    [DataRow("Sampling")]
    [DataRow("i2s")]
    [DataRow("Storage")]
    public void NoTypeOfTheConsoleIsNamedIn(string folder)
    {
        string[] consoleTypes = [.. TypeName().Matches(Source("Scpi") + Source("Console")).Select(match => match.Groups[1].Value)];

        Assert.Contains("ErrorQueue", consoleTypes);
        Assert.IsEmpty(consoleTypes.Where(type => Regex.IsMatch(Source(folder), $@"(?<![.\w]|Job ){type}\b(?! =)")));
    }

    private static string Source(string folder) => string.Join(
        '\n',
        Directory.GetFiles(Repository.PathOf($"firmware/{folder}"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines)
            .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)));

    [GeneratedRegex(@"internal (?:\w+ )*(?:class|enum) (\w+)")]
    private static partial Regex TypeName();
}
