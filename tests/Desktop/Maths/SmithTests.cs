namespace NanoUpsampler.Tests.Maths;

/// <summary>J. O. Smith on linear interpolation as resampling.</summary>
[TestClass]
public sealed class SmithTests
{
    private static readonly KernelTable Triangle = Kernels.Build("linear", 64);

    [TestMethod]
    public void TheResponseIsSincSquared()
    {
        foreach (double frequency in Measure.UpTo(3, 60).Skip(1))
        {
            Assert.AreEqual(
                Math.Pow(double.SinPi(frequency) / (Math.PI * frequency), 2),
                Measure.Gain(Triangle, frequency),
                1e-4,
                $"f = {frequency}");
        }
    }

    [TestMethod]
    public void TheFirstSidelobeIs26AndAHalfDecibelsDown() =>
        Assert.AreEqual(-26.5, Measure.Decibels(Measure.UpTo(1, 200).Max(step => Measure.Gain(Triangle, 1 + step))), 0.05);

    [TestMethod]
    public void FactorOneIsTheIdentityForEveryKernel()
    {
        ushort[] input = Codes.Rough(200, 16, 1);
        foreach (string name in Kernels.Names())
        {
            CollectionAssert.AreEqual(input, Measure.Stream(Kernels.Build(name, 1), input), name);
        }
    }

    [TestMethod]
    [DataRow(1, 2)]
    [DataRow(1, 5)]
    [DataRow(3, 8)]
    [DataRow(62, 63)]
    public void AFractionalDelayIsUpsamplingDelayingAndDownsampling(int steps, int factor)
    {
        ushort[] input = Measure.Noise(50, factor);
        double eta = steps / (double)factor;
        KernelTable table = Kernels.Build("linear", factor);

        ushort[] upsampled = Measure.Stream(table, input);
        ushort[] delayed = Measure.Delayed(2, input, steps, factor);

        for (int n = 1; n < input.Length; n++)
        {
            double exact = ((1 - eta) * input[n]) + (eta * input[n - 1]);
            Assert.AreEqual(exact, upsampled[(n * factor) + table.LeadOutputs - steps], 0.51);
            Assert.AreEqual(exact, delayed[n], 0.51);
        }
    }
}
