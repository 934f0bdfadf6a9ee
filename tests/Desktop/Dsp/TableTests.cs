using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Dsp;

[TestClass]
public sealed class TableTests
{
    private static readonly string[] FatKernels = ["min-norm", "parabola", "sinc-lobe", "sine-lobe"];

    public static IEnumerable<string> Names => Kernels.Names();

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void AtEveryFactorTheTableIsItsFormulaSymmetricAndSumsToOne(string name)
    {
        foreach (int factor in Enumerable.Range(1, KernelTable.MaxFactor).Where(factor => Kernels.Suits(name, factor)))
        {
            var kernel = Kernel.BuiltIn(name, factor);
            int[] impulse = kernel.Table.Impulse();
            string where = $"{name} at {factor}";

            Assert.HasCount(kernel.Exact.Length, impulse, where);
            Assert.IsLessThan(2.0, impulse.Zip(kernel.Exact, (weight, exact) => Math.Abs(weight - (exact * KernelTable.One))).Max(), where);
            Assert.IsTrue(impulse.SequenceEqual(impulse.Reverse()), where);
            Assert.AreEqual(impulse.Length - 1, kernel.Table.DelayHalves, where);

            bool sumsToOne = Enumerable.Range(0, factor)
                .All(phase => impulse.Where((_, n) => n % factor == phase).Sum() == KernelTable.One);
            Assert.AreEqual(factor == 1 || !FatKernels.Contains(name), sumsToOne, where);
            Assert.AreEqual(sumsToOne, kernel.Table.PassesDc, where);
        }
    }
}
