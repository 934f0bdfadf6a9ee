using System.Numerics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

/// <summary>The hold as a CIC, after Lyons and others on comp.dsp.</summary>
[TestClass]
public sealed class HoldTests
{
    public static IEnumerable<int> Factors => [2, 3, 5, 8, 31, 64];

    [TestMethod]
    [DynamicData(nameof(Factors))]
    public void ItsZerosAreTheRootsOfUnityButOne(int factor)
    {
        KernelTable hold = Kernels.Build("hold", factor);

        Complex[] zeros = Zeros.Of(hold);

        Assert.HasCount(factor - 1, zeros);
        Assert.AreEqual(factor - 1, hold.DelayHalves);
        foreach (int k in Enumerable.Range(1, factor - 1))
        {
            Assert.AreEqual(0, Measure.Gain(hold, k), 1e-12);
            Assert.AreEqual(0, zeros.Min(zero => (zero - Complex.FromPolarCoordinates(1, 2 * Math.PI * k / factor)).Magnitude), 1e-9);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Factors))]
    public void LinearIsTwoCombsAndTwoIntegrators(int factor)
    {
        ushort[] input = Measure.Noise(40, factor);

        ushort[] output = Measure.Stream(Kernels.Build("linear", factor), input);

        // The inner comb, upsampler and integrator are a hold, which leaves one difference, held and summed.
        long sum = (long)input[0] * factor;
        for (int n = factor; n < output.Length; n++)
        {
            sum += input[n / factor] - input[(n / factor) - 1];
            Assert.AreEqual(sum / (double)factor, output[n], 0.51);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Factors))]
    public void AFoldedHoldIsAHoldAndThenTheFilter(int factor)
    {
        double[] filter = [0.1, 0.45, 0.6, -0.2, 0.05];
        using var folder = new TempFolder();
        string path = folder.Write("fir.txt", string.Join(' ', filter));
        KernelTable folded = new KernelRequest(path, factor, FoldHold: true).Load(warning => Assert.Fail(warning)).Table;
        ushort[] input = Measure.Noise(40, factor);

        ushort[] output = Measure.Stream(folded, input);

        Assert.IsTrue(folded.PassesDc);
        for (int n = filter.Length; n < output.Length; n++)
        {
            Assert.AreEqual(filter.Select((weight, age) => weight * input[(n - age) / factor]).Sum(), output[n], 0.51);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Factors))]
    public void ACicDroopsAsTheHoldToThePowerOfItsStages(int factor)
    {
        double hold = double.SinPi(0.2) / (factor * double.SinPi(0.2 / factor));
        foreach (int stages in Enumerable.Range(2, 4))
        {
            Assert.AreEqual(Math.Pow(hold, stages), Measure.Gain(Kernels.Build($"cic{stages}", factor), 0.2), 1e-6);
        }
    }
}
