using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

[TestClass]
public sealed class SpectrumTests
{
    [TestMethod]
    [DataRow(1000, 50.0)]
    [DataRow(1024, 123.4)]
    [DataRow(777, 301.7)]
    public void AToneOnAnOffsetPeaksAtItsFrequencyAndLevelAndLeaksLittle(int count, double toneHz)
    {
        var spectrum = Spectrum.Of([.. Enumerable.Range(0, count).Select(n => 3 + (0.1 * double.SinPi(2 * toneHz * n / 1000)))], 1000);

        var (bin, peakDb) = spectrum.Decibels.Index().MaxBy(level => level.Item);
        Assert.AreEqual(toneHz, bin * spectrum.BinHz, spectrum.BinHz);
        Assert.AreEqual(-20, peakDb, 0.25);
        Assert.IsLessThan(-110, spectrum.Decibels.Where((_, index) => Math.Abs((index * spectrum.BinHz) - toneHz) > 10).Max());
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(100)]
    public void SilenceIsTheFloor(int count) =>
        Assert.AreEqual(Spectrum.FloorDb, Spectrum.Of(new double[count], 1).Decibels.Distinct().Single());
}
