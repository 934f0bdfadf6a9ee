using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

[TestClass]
public sealed class ResponseTests
{
    private static readonly double[] Frequencies = [.01, .05, .1, .15, .2, .25, .3, .4];

    // From the kernels' formulas, at factor 8.
    [TestMethod]
    [DataRow("hold", new[] { 34.9, 20.9, 14.8, 11.2, 8.5, 6.4, 4.5, 1.4 })]
    [DataRow("linear", new[] { 76.0, 48.0, 35.7, 28.2, 22.6, 17.9, 13.9, 6.6 })]
    [DataRow("min-norm", new[] { 23.3, 23.6, 25.0, 28.3, 37.5, 27.9, 19.2, 8.4 })]
    [DataRow("parabola", new[] { 18.4, 18.5, 19.1, 20.2, 22.6, 28.4, 27.7, 10.4 })]
    [DataRow("lagrange4", new[] { 138.6, 82.7, 58.7, 44.6, 34.7, 26.9, 20.4, 9.5 })]
    [DataRow("cic3", new[] { 116.2, 74.0, 55.4, 43.9, 35.2, 28.0, 21.6, 10.4 })]
    public void TheIntegerTableRejectsImagesAsItsFormulaDoes(string name, double[] rejectionsDb)
    {
        KernelTable table = Kernels.Build(name, 8);
        var response = new FrequencyResponse(table);
        foreach (var (frequency, expectedDb) in Frequencies.Zip(rejectionsDb))
        {
            Assert.AreEqual(expectedDb, Measure.RejectionDb(table, frequency), 0.051, $"f = {frequency}");
            Assert.AreEqual(expectedDb, response.ImageRejectionDb(frequency), 0.051, $"f = {frequency}");
        }
    }

    [TestMethod]
    [DataRow("hold")]
    [DataRow("linear")]
    [DataRow("cic2")]
    [DataRow("cic3")]
    [DataRow("cic4")]
    [DataRow("cic5")]
    public void CompensationIsFlatWithinAFifthOfADecibelAtEveryFactor(string name)
    {
        foreach (int factor in Enumerable.Range(1, KernelTable.MaxFactor))
        {
            KernelTable table = Kernels.Build(name + Kernels.CompensatedSuffix, factor);

            double[] gainsDb = [.. Measure.UpTo(0.2, 20).Select(frequency => Measure.Decibels(Measure.Gain(table, frequency)))];

            Assert.AreEqual(0, gainsDb[0], 1e-9);
            Assert.IsLessThan(0.2, gainsDb.Max() - gainsDb.Min(), $"factor {factor}");
        }
    }

    [TestMethod]
    public void HalfbandKeepsSixtyDecibelsUpToAQuarterAtEveryFactor()
    {
        foreach (int factor in new[] { 2, 4, 8, 16, 32, 64 })
        {
            KernelTable table = Kernels.Build("halfband", factor);

            Assert.IsGreaterThan(60, Measure.UpTo(0.25, 50).Min(frequency => Measure.RejectionDb(table, frequency)), $"factor {factor}");
        }
    }
}
