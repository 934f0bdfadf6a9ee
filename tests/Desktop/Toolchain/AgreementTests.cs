using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Running;
using NanoUpsampler.Toolchain.Steps;

namespace NanoUpsampler.Tests.Toolchain;

[TestClass]
public sealed class AgreementTests
{
    [TestMethod]
    [DataRow("a b c", "a x c", 2)]
    [DataRow("a b", "a b c", 3)]
    [DataRow("a b c", "a b", 3)]
    [DataRow("", "", 1)]
    public void ADifferenceOrAShortCountFailsAtItsLine(string nanoClr, string desktop, int line) =>
        Assert.Contains($"at line {line}:",
            Assert.ThrowsExactly<CheckFailedException>(() => Agreement.Require(Words(nanoClr), Words(desktop))).Message);

    [TestMethod]
    public void EveryTableIsHashedAndNoneMayBeMissing()
    {
        using var log = new StringWriter();
        string[] lines = [.. DesktopRun.Run(TablesStep.Sources)];
        string HashOf(string table) => lines.Single(line => line.StartsWith(table + ":", StringComparison.Ordinal)).Split(' ')[^1];

        TablesStep.Judge(lines, lines, log);

        Assert.AreEqual(HashOf("linear at 7"), HashOf("cic2 at 7"));
        Assert.AreNotEqual(HashOf("linear at 7"), HashOf("min-norm at 7"));
        Assert.ThrowsExactly<CheckFailedException>(() => TablesStep.Judge(lines[1..], lines[1..], log));
    }

    [TestMethod]
    public void TheBenchmarkPrintsEvenASlowTimeButFailsOnAShortCount()
    {
        using var log = new StringWriter();
        string[] lines = ["hold,factor 8,20000,170000,10500", "linear,16 bits,500000,250000,10500,125000"];

        BenchStep.Report(lines, lines, log);

        Assert.Contains("| hold | factor 8 | 20.0 | 170.0 | 10.5 | 8.50 |", log.ToString());
        Assert.Contains("| 0.50 | 125.0 | 0.25 |", log.ToString());
        Assert.Contains("1 of 2",
            Assert.ThrowsExactly<CheckFailedException>(() => BenchStep.Report([lines[0], "++++ Exception"], lines, log)).Message);
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
