using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Firmware;

namespace NanoUpsampler.Tests.Toolchain;

[TestClass]
public sealed class HeapSweepTests
{
    [TestMethod]
    public void FindsTheLeastSizeAndEachFailureAboveIt()
    {
        var sweep = HeapSweep.Run(bytes => bytes >= 60 * 1024 && bytes is not (128 * 1024 or 90 * 1024 or (60 * 1024) + 256));

        Assert.AreEqual(60 * 1024, sweep.LeastBytes);
        Assert.AreEqual((68 * 4) + 1, sweep.Sizes);
        CollectionAssert.AreEqual(new[] { 128 * 1024, 90 * 1024, (60 * 1024) + 256 }, sweep.Failures.ToArray());
    }

    [TestMethod]
    public void AProgramThatNeverWorksNeedsMoreThanTheMost() =>
        Assert.IsGreaterThan(HeapSweep.MostBytes, HeapSweep.Run(_ => false).LeastBytes);

    [TestMethod]
    public void ARuntimeThatIgnoresTheSizeIsNoPass() =>
        Assert.Contains("NANOCLR_HEAP", Assert.ThrowsExactly<CheckFailedException>(() => HeapSweep.Run(_ => true)).Message);
}
