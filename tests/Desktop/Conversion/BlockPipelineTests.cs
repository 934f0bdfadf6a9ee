using NanoUpsampler.Conversion.Streaming;

namespace NanoUpsampler.Tests.Conversion;

[TestClass]
public sealed class BlockPipelineTests
{
    [TestMethod]
    [Timeout(60_000, CooperativeCancellation = false)]
    public void BlocksAreWrittenInOrderThoughALaterOneIsComputedFirst()
    {
        using var secondComputed = new ManualResetEventSlim();
        var written = new List<long>();
        BlockPipeline.Run(50, threads: 3, () => new Worker((step, block) =>
        {
            Action? act = (step, block) switch
            {
                ("compute", 0) => secondComputed.Wait,
                ("compute", 1) => secondComputed.Set,
                ("write", _) => () => written.Add(block),
                _ => null,
            };
            act?.Invoke();
        }));

        CollectionAssert.AreEqual(Enumerable.Range(0, 50).Select(block => (long)block).ToList(), written);
    }

    [TestMethod]
    [Timeout(60_000, CooperativeCancellation = false)]
    [DataRow("read")]
    [DataRow("compute")]
    [DataRow("write")]
    public void AFailureOnAnyThreadStopsThemAllAndReachesTheCaller(string failingStep)
    {
        long lastWritten = -1;
        var failure = Assert.ThrowsExactly<IOException>(() => BlockPipeline.Run(long.MaxValue, threads: 3, () => new Worker((step, block) =>
        {
            if (step == failingStep && block == 7)
            {
                throw new IOException(step);
            }

            if (step == "write")
            {
                lastWritten = block;
            }
        })));

        Assert.AreEqual(failingStep, failure.Message);
        Assert.IsLessThan(7, lastWritten);
    }

    private sealed class Worker(Action<string, long> onStep) : IBlockWorker
    {
        private long _block;

        public void Read(long block) => onStep("read", _block = block);

        public void Compute() => onStep("compute", _block);

        public void Write() => onStep("write", _block);
    }
}
