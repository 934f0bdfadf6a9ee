namespace NanoUpsampler.Tests.Scope;

[TestClass]
public sealed class RandomBenchTests(TestContext context)
{
    /// <summary>One bench of each kind. CHECK_TRIALS and CHECK_FIRST_SEED make this the long trial of docs/judging.md.</summary>
    [TestMethod]
    public void RandomBenchesGetNoWrongVerdict() => Assert.IsGreaterThan(0.8, ShareRight(RandomBench.Kinds));

    [TestMethod]
    public void NoisyConvertersMostlyMatch() => Assert.IsGreaterThanOrEqualTo(0.75, ShareRight(RandomBench.NoisyKinds));

    [TestMethod]
    public void PoorCapturesGetNoWrongVerdict() => ShareRight(RandomBench.PoorKinds);

    [TestMethod]
    [DataRow(11457, DisplayName = "Saturation at factor 2 is not taken for hold")]
    [DataRow(11192, DisplayName = "A square wave with readings close to its edges")]
    public void HardBenchesAreJudgedRightly(int seed) => Assert.AreEqual(Grade.Right, new RandomBench(seed).Run().Grade);

    [TestMethod]
    [DataRow(14, "few points", DisplayName = "An ADC pin with too few points is not taken for droop")]
    [DataRow(34, "few points", DisplayName = "Straight lines are not taken for the steps of a hold")]
    [DataRow(53, "slow square", DisplayName = "An edge is not taken for a longer one that saturates")]
    public void MisleadingBenchesAreNotJudgedWrongly(int seed, string kind) =>
        Assert.AreNotEqual(Grade.Wrong, new RandomBench(seed, [kind]).Run().Grade);

    // Fails on any wrong verdict.
    private double ShareRight(string[] kinds)
    {
        var results = RandomBench.Seeds(kinds.Length)
            .Select(seed => new RandomBench(seed, kinds))
            .Select(bench => (bench.Kind, Name: bench.ToString(), Result: bench.Run()))
            .Select(run => (run.Kind, run.Result.Grade, Text: $"{run.Name}: {run.Result.Verdict.Reason}"))
            .ToList();
        foreach (var kind in results.GroupBy(result => result.Kind))
        {
            var counts = Enum.GetValues<Grade>().Select(grade => $"{kind.Count(result => result.Grade == grade)} {grade}");
            context.WriteLine($"{kind.Key}: {string.Join(", ", counts)}");
        }

        Assert.AreEqual("", string.Join('\n', results.Where(result => result.Grade == Grade.Wrong).Select(result => result.Text)));
        return results.Average(result => result.Grade == Grade.Right ? 1 : 0);
    }
}
