using System.Globalization;

namespace NanoUpsampler.Tests.Scope;

[TestClass]
public sealed class RandomBenchTests(TestContext context)
{
    /// <summary>One bench of each kind. CHECK_TRIALS and CHECK_FIRST_SEED make this the long trial of docs/judging.md.</summary>
    [TestMethod]
    public void RandomBenchesGetNoWrongVerdict()
    {
        var results = Enumerable.Range(Setting("CHECK_FIRST_SEED", 0), Setting("CHECK_TRIALS", RandomBench.Kinds.Length))
            .Select(seed => new RandomBench(seed))
            .Select(bench => (bench.Kind, Name: bench.ToString(), Result: bench.Run()))
            .Select(run => (run.Kind, run.Result.Grade, Text: $"{run.Name}: {run.Result.Verdict.Reason}"))
            .ToList();
        foreach (var kind in results.GroupBy(result => result.Kind))
        {
            var counts = Enum.GetValues<Grade>().Select(grade => $"{kind.Count(result => result.Grade == grade)} {grade}");
            context.WriteLine($"{kind.Key}: {string.Join(", ", counts)}");
        }

        Assert.AreEqual("", string.Join('\n', results.Where(result => result.Grade == Grade.Wrong).Select(result => result.Text)));
        Assert.IsGreaterThan(0.8 * results.Count, results.Count(result => result.Grade == Grade.Right));
    }

    [TestMethod]
    [DataRow(11457, DisplayName = "Saturation at factor 2 is not taken for hold")]
    [DataRow(11192, DisplayName = "A square wave with readings close to its edges")]
    public void HardBenchesAreJudgedRightly(int seed) => Assert.AreEqual(Grade.Right, new RandomBench(seed).Run().Grade);

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is string text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;
}
