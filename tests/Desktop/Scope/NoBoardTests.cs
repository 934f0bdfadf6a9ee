using NanoUpsampler.Scope;

namespace NanoUpsampler.Tests.Scope;

[TestClass]
public sealed class NoBoardTests
{
    /// <summary>CHECK_TRIALS and CHECK_FIRST_SEED lengthen this too.</summary>
    [TestMethod]
    public void TracesThatAreNoBoardNeverMatchOrShowAFault()
    {
        foreach (NoBoard traces in RandomBench.Seeds(usualCount: 40).Select(seed => new NoBoard(seed)))
        {
            Verdict verdict = traces.Run();

            Assert.AreNotEqual(Outcome.Match, verdict.Outcome, $"{traces}: {verdict.Reason}");
            Assert.AreEqual((null, null), (verdict.Fault?.Word, verdict.Kernel), $"{traces}: {verdict.Reason}");
        }
    }
}
