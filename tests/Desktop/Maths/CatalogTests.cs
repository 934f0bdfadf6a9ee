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

    private static bool HaveOneResponse(string left, string right)
    {
        double[] first = Kernel.BuiltIn(left, 8).Exact;
        double[] second = Kernel.BuiltIn(right, 8).Exact;
        return first.Length == second.Length && first.Zip(second).All(pair => Math.Abs(pair.First - pair.Second) < 1e-12);
    }
}
