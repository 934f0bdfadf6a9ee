using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

/// <summary>Ye, "Linear phase Lagrange interpolation filter using odd number of basepoints".</summary>
[TestClass]
public sealed class YeTests
{
    [TestMethod]
    [DataRow(2, new[] { 2.389e-3, 8.067e-3, 1.457e-2, 1.957e-2 })]
    [DataRow(3, new[] { 7.690e-5, 3.776e-4, 1.048e-3, 2.153e-3 })]
    [DataRow(4, new[] { 2.214e-4, 8.378e-4, 1.636e-3, 2.300e-3 })]
    [DataRow(5, new[] { 2.569e-6, 2.712e-5, 1.085e-4, 2.629e-4 })]
    [DataRow(6, new[] { 3.492e-5, 1.378e-4, 2.768e-4, 3.958e-4 })]
    public void RaisedCosineSymbolsHaveHisErrorAtEachTimingOffset(int points, double[] meanSquaredErrors)
    {
        KernelTable table = Kernels.Build($"lagrange{points}", 10);
        var taps = Measure.Weights(table).Select((weight, index) => (Weight: weight, Tenths: index - (table.DelayHalves / 2))).ToArray();
        foreach (int offsetTenths in Enumerable.Range(1, 4))
        {
            // Independent ±1 symbols, two samples each: the error's power is the sum over the symbols of each one's error squared.
            double error = Enumerable.Range(-60, 121).Sum(symbol => Math.Pow(
                taps.Where(tap => (tap.Tenths - offsetTenths) % 10 == 0)
                    .Sum(tap => tap.Weight * RaisedCosine((tap.Tenths / 20.0) - symbol)) - (symbol == 0 ? 1 : 0), 2));

            Assert.AreEqual(1, error / meanSquaredErrors[offsetTenths - 1], 5e-4, $"offset 0.{offsetTenths}");
        }
    }

    [TestMethod]
    [DataRow(3)]
    [DataRow(5)]
    [DataRow(7)]
    public void OddKernelsTreatASignalAndItsReverseAlike(int points)
    {
        ushort[] input = Measure.Noise(30, points);
        foreach (int factor in new[] { 2, 3, 8, 63, 64 })
        {
            KernelTable table = Kernels.Build($"lagrange{points}", factor);

            ushort[] forward = Measure.Stream(table, input)[table.DelayHalves..^(factor - 1)];
            ushort[] backward = Measure.Stream(table, [.. input.Reverse()])[table.DelayHalves..^(factor - 1)];

            // A tie in rounding may go either way.
            Assert.IsLessThanOrEqualTo(
                1, forward.Zip(backward.Reverse(), (first, second) => Math.Abs(first - second)).Max(), $"factor {factor}");
        }
    }

    [TestMethod]
    public void AtTheJumpTheTableTakesTheMeanOfBothSides() =>
        CollectionAssert.AreEqual(
            new[] { -1, 0, 9, 16, 9, 0, -1 }.Select(weight => weight * (KernelTable.One / 16)).ToArray(),
            Kernels.Build("intfilt", 2).Impulse());

    // By Newton's form, the constant is 2/Q! times the product of the distances from the midpoint to one side's base points.
    [TestMethod]
    [DataRow(3, -1.0 / 8)]
    [DataRow(5, 3.0 / 128)]
    [DataRow(7, -5.0 / 1024)]
    public void TheJumpHalfWayIsAConstantTimesTheQthDifference(int points, double constant)
    {
        ushort[] input = Measure.Noise(60, points);
        double[] differences = [.. input.Select(code => (double)code)];
        for (int order = 0; order < points; order++)
        {
            differences = [.. differences.Skip(1).Zip(differences, (later, earlier) => later - earlier)];
        }

        ushort[] justBefore = Measure.Delayed(points, input, 500_001, 1_000_000);
        ushort[] justAfter = Measure.Delayed(points, input, 499_999, 1_000_000);

        for (int n = points; n < input.Length - points; n++)
        {
            Assert.AreEqual(constant * differences[n - ((points + 1) / 2)], justAfter[n] - justBefore[n], 1.2, $"output {n}");
        }
    }

    // With 40% excess bandwidth; time is in symbols.
    private static double RaisedCosine(double time) =>
        Math.PI / 4 * Sinc(time) * (Sinc((0.4 * time) + 0.5) + Sinc((0.4 * time) - 0.5));

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
}
