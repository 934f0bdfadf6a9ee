using System.Text.Json;
using System.Text.RegularExpressions;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Maths;

/// <summary>The figures in the docs are what their commands print today.</summary>
[TestClass]
public sealed class DocumentedFiguresTests
{
    [TestMethod]
    public void TheTableOfKernelsIsCurrent()
    {
        string[][] rows = Rows("kernels.md", @"^\| `[^`]+` \| \d+ \| \d+/");
        foreach (var (column, hertz) in new[] { 10, 50, 100, 150, 200, 250, 300, 400 }.Index())
        {
            JsonElement kernels = Tool.Run("compare", "--signal", $"sine:{hertz}", "--rate", "1000", "--factor", "8", "--json")
                .Succeeded().Json.GetProperty("kernels");
            foreach (string[] row in rows)
            {
                JsonElement found = kernels.EnumerateArray().Single(kernel => kernel.GetProperty("kernel").ValueEquals(row[0]));

                Assert.AreEqual($"{found.GetProperty("taps")}", row[1], row[0]);
                Assert.AreEqual(
                    $"{found.GetProperty("snrDb").GetDouble():0}/{found.GetProperty("imageRejectionDb").GetDouble():0}",
                    row[column + 2],
                    $"{row[0]} at {hertz} Hz");
            }
        }
    }

    [TestMethod]
    public void TheTableOfStepsIsCurrent()
    {
        JsonElement kernels = Tool.Run("kernels", "--factor", "8", "--json").Succeeded().Json.GetProperty("kernels");
        foreach (string[] row in Rows("kernels.md", @"^\| `[^`]+` \| \d+ \| \d+/"))
        {
            JsonElement found = kernels.EnumerateArray().Single(kernel => kernel.GetProperty("kernel").ValueEquals(row[0]));

            Assert.AreEqual($"{found.GetProperty("overshootPercent").GetDouble():0}%", row[^2], row[0]);
            Assert.AreEqual(found.GetProperty("settlingMs").GetDouble(), double.Parse(row[^1], null), 0.5, row[0]);
        }
    }

    [TestMethod]
    public void TheTableOfDesignsIsCurrent()
    {
        using var folder = new TempFolder();
        foreach (string[] row in Rows("custom-kernels.md", @"^\| `--band"))
        {
            JsonElement found = Tool.Run(["design", "--factor", "8", "-o", folder.PathOf("k.json"), "--json", .. row[0].Split(' ')])
                .Succeeded().Json;

            Assert.AreEqual(double.Parse(row[1], null), found.GetProperty("rejectionDb").GetDouble(), 0.1, row[0]);
            Assert.AreEqual(double.Parse(row[2], null), found.GetProperty("rippleDb").GetDouble(), 0.001, row[0]);
        }
    }

    private static string[][] Rows(string page, string pattern)
    {
        string[] lines = Array.FindAll(File.ReadAllLines(Repository.PathOf($"docs/{page}")), new Regex(pattern).IsMatch);
        Assert.IsNotEmpty(lines);
        const StringSplitOptions Cells = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        return Array.ConvertAll(lines, line => line.Replace("`", "", StringComparison.Ordinal).Split('|', Cells));
    }
}
