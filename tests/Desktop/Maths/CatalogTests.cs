using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

[TestClass]
public sealed class CatalogTests
{
    [TestMethod]
    public void EveryKernelHasItsEntryOnTheDesktop() =>
        CollectionAssert.AreEqual(Kernels.Names(), KernelCatalog.All.Select(entry => entry.Name).ToArray());

    [TestMethod]
    public void AKernelIsAnAliasOrAnotherFormJustWhenAnEarlierOneHasItsResponse()
    {
        BuiltInKernel[] all = Kernels.All();
        foreach (var (index, kernel) in all.Index())
        {
            bool repeats = all[..index].Any(earlier => HaveOneResponse(earlier.Name, kernel.Name));

            Assert.AreEqual(repeats, kernel.IsAlias || kernel.Form != KernelForm.Table, kernel.Name);
        }
    }

    [TestMethod]
    public void BasePointsNameThePolynomialWithTheSameResponse()
    {
        foreach (BuiltInKernel kernel in Kernels.All().Where(kernel => kernel.BasePoints > 0))
        {
            Assert.IsTrue(HaveOneResponse(kernel.Name, $"lagrange{kernel.BasePoints}"), kernel.Name);
        }
    }

    // Min-norm's phases sum to 1 + t - t², and its excess fades as the bias follows through two poles of 128 inputs.
    [TestMethod]
    [DataRow("hold", 0, 0.0)]
    [DataRow("linear", 0, 0.8)]
    [DataRow("lagrange4", 6.4, 2.8)]
    [DataRow("min-norm", 24, null)]
    public void KernelsGivesEachOnesOvershootAndSettling(string name, double overshootPercent, double? settlingInputs)
    {
        var kernel = Tool.Run("kernels", "--json").Succeeded().Json.GetProperty("kernels").EnumerateArray()
            .Single(entry => entry.GetProperty("kernel").ValueEquals(name));

        int faded = Enumerable.Range(0, 2000).First(n => 0.24 * (1 + (n / 128.0)) * Math.Exp(-n / 128.0) < 0.02);
        Assert.AreEqual(overshootPercent, kernel.GetProperty("overshootPercent").GetDouble(), 0.01);
        double expectedMs = 5 * (settlingInputs ?? faded);
        Assert.AreEqual(expectedMs, kernel.GetProperty("settlingMs").GetDouble(), 0.02 * expectedMs);
    }

    private static bool HaveOneResponse(string left, string right)
    {
        double[] first = Kernel.BuiltIn(left, 8).Exact;
        double[] second = Kernel.BuiltIn(right, 8).Exact;
        return first.Length == second.Length && first.Zip(second).All(pair => Math.Abs(pair.First - pair.Second) < 1e-12);
    }
}
