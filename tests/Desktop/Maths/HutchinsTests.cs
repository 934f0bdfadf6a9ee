using System.Text.Json;

namespace NanoUpsampler.Tests.Maths;

/// <summary>Hutchins, "Interpolation with a minimum norm polynomial" (Electronotes): factor 5, and a sine of four inputs a cycle.</summary>
[TestClass]
public sealed class HutchinsTests
{
    private static readonly Lazy<JsonElement> Compared = new(
        () => Tool.Run("compare", "--signal", "sine:50", "--rate", "200", "--factor", "5", "--json").Succeeded().Json);

    public static IEnumerable<(string Name, double Thd, double SquaredError)> Figures =>
    [
        ("linear", .1344, .4546),
        ("lagrange3", .1377, .1928),
        ("parabola", .0378, .0255),
        ("sinc-lobe", .0628, .0622),
        ("min-norm", .0444, .0736),
        ("sine-lobe", 0, 0),
    ];

    [TestMethod]
    [DataRow("linear", new[] { .8, .6, .4, .2 })]
    [DataRow("lagrange3", new[] { .96, .84, .28, .12, 0, -.08, -.12 })]
    [DataRow("parabola", new[] { .96, .84, .64, .36 })]
    [DataRow("sinc-lobe", new[] { .9355, .7568, .5046, .2339 })]
    [DataRow("min-norm", new[] { .88, .72, .52, .28 })]
    [DataRow("sine-lobe", new[] { .9511, .8090, .5878, .3090 })]
    public void TheTableHasHisWeights(string name, double[] side)
    {
        double[] printed = [.. side.Reverse(), 1, .. side];

        CollectionAssert.AreEqual(printed, Array.ConvertAll(Measure.Weights(Kernels.Build(name, 5)), weight => Math.Round(weight, 4)));
    }

    [TestMethod]
    [DynamicData(nameof(Figures))]
    public void TheIntegerStreamHasHisDistortionAndError(string name, double thd, double squaredError)
    {
        const int Amplitude = 30000;
        KernelTable table = Kernels.Build(name, 5);
        ushort[] input = [.. Enumerable.Range(0, 16).Select(n => (ushort)(Measure.Middle + (Amplitude * double.SinPi(n / 2.0))))];

        var codes = Measure.Stream(table, input).Skip(20 + table.LeadOutputs).Take(20);
        double[] cycle = [.. codes.Select(code => (code - Measure.Middle) / (double)Amplitude)];

        double harmonics = Math.Sqrt(Enumerable.Range(2, 9).Sum(harmonic => Math.Pow(Measure.Magnitude(cycle, harmonic / 20.0), 2)));
        Assert.AreEqual(thd, harmonics / Measure.Magnitude(cycle, 1 / 20.0), 1e-4);
        Assert.AreEqual(squaredError, cycle.Select((value, n) => Math.Pow(value - double.SinPi(n / 10.0), 2)).Sum(), 1e-4);
    }

    [TestMethod]
    [DynamicData(nameof(Figures))]
    public void CompareReproducesHisTable(string name, double thd, double squaredError)
    {
        JsonElement row = Compared.Value.GetProperty("kernels").EnumerateArray().Single(
            kernel => kernel.GetProperty("kernel").ValueEquals(name));

        Assert.AreEqual(thd, row.GetProperty("thd").GetDouble(), 5e-5);
        Assert.AreEqual(squaredError, row.GetProperty("squaredError").GetDouble(), 5e-5);

        // A cycle of the sine itself squares to 10.
        Assert.AreEqual(squaredError, 10 * Math.Pow(10, -row.GetProperty("snrDb").GetDouble() / 10), 5e-5);
    }
}
