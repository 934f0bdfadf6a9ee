using NanoUpsampler.Conversion;

namespace NanoUpsampler.Tests.Conversion;

/// <summary>Text inputs, which have no full scale and seldom a round rate.</summary>
[TestClass]
public sealed class VoltsTests : IDisposable
{
    private readonly ConvertFixture _files = new();

    public void Dispose() => _files.Dispose();

    [TestMethod]
    [DataRow(0, 1, 1)]
    [DataRow(-325, 100, 1)]
    [DataRow(12, 1e-3, 1)]
    [DataRow(0, 1e-9, 1)]
    [DataRow(1.65, 1, 4)]
    [DataRow(3.3, 0, 0.5)]
    public void VoltsComeOutAsVoltsAtAnyLevel(double offset, double unit, double gain)
    {
        double[] input = [0.4, 3.28, -1.36, 0];
        double[] expected = [0.4, 1.84, 3.28, 0.96, -1.36, -0.68, 0, 0];

        var result = _files.WithCsv(1e-3, [.. input.Select(value => offset + (unit * value))])
            .Convert($"--factor 2 --kernel linear --gain {gain}", "out.csv");

        Assert.AreEqual("", result.Succeeded().Error);
        var (values, rateHz) = _files.Output();
        Assert.AreEqual(2000, rateHz);
        Assert.HasCount(expected.Length, values);
        for (int n = 0; n < expected.Length; n++)
        {
            Assert.AreEqual(gain * (offset + (unit * expected[n])), values[n], (unit * 1e-9) + (Math.Abs(offset) * 1e-14));
        }
    }

    [TestMethod]
    public void AnInstrumentsDecimalsPassUnchanged()
    {
        var result = _files.WithCsv(1e-3, [3.28, -0.08, 0.0002, 4.08]).Convert("--factor 1 --json", "out.csv").Succeeded();

        Assert.IsFalse(result.Json.GetProperty("inputWasRounded").GetBoolean());
        Assert.AreEqual(File.ReadAllText(_files.Folder.PathOf("in.csv")), File.ReadAllText(_files.Folder.PathOf("out.csv")));
    }

    [TestMethod]
    [DataRow("out.csv")]
    [DataRow("out.wav")]
    public void NoKernelClipsOnVolts(string output)
    {
        var random = new Random(1);
        _files.WithCsv(1e-3, [.. Enumerable.Range(0, 600).Select(_ => ((2 * random.Next(2)) - 1) * 3.27)]);
        string[] ratios = ["--to-rate 1777", "--to-rate 1777 --kernel lagrange7 --gain 2"];
        foreach (string options in Kernels.Names().Select(kernel => $"--factor 2 --kernel {kernel}").Concat(ratios))
        {
            Assert.AreEqual("", _files.Convert(options, output).Succeeded().Error, options);
        }
    }

    [TestMethod]
    [DataRow(0.5, 1.0)]
    [DataRow(12, 16.384)]
    [DataRow(0.003, 0.0032768)]
    public void AWavsScaleIsStated(double peakVolts, double fullScaleVolts)
    {
        var result = _files.WithCsv(1e-3, [0, peakVolts, -peakVolts / 2]).Convert("--factor 1").Succeeded();

        Assert.Contains($"full scale is {fullScaleVolts} V either side of 0 V", result.Out);
        Assert.AreEqual(peakVolts, _files.Output().Values[1] * fullScaleVolts, peakVolts * 1e-9);
    }

    [TestMethod]
    public void AChannelThatTheSharedScaleStarvesIsNamedAndIsWholeOnItsOwn()
    {
        _files.WithCsv(1e-3, [0, 300, -300], [0.001, 0.004, 0.002]);

        Assert.Contains("CH2 spans only", _files.Convert("--factor 1", "out.csv").Succeeded().Error);
        Assert.AreEqual("", _files.Convert("--factor 1 --channel CH2", "out.csv").Succeeded().Error);
        Assert.AreEqual(0.004, _files.Output().Values[1], 1e-12);
    }

    [TestMethod]
    public void ARateThatIsNotWholeGivesAnExactRatio()
    {
        var result = _files.WithCsv(120e-6, [.. Enumerable.Range(0, 250).Select(n => Math.Round(Math.Sin(n / 9.0), 3))])
            .Convert("--to-rate 48000 --json").Succeeded();

        Assert.AreEqual("144/25", result.Json.GetProperty("ratio").GetString());
        Assert.HasCount(1440, _files.Samples());
        Assert.Contains("is written as 16667 Hz", _files.Convert("--factor 2").Succeeded().Error);
    }

    [TestMethod]
    [DataRow(44_100, 48_000, 160, 147)]
    [DataRow(8333.33333333333, 25_000, 3, 1)]
    [DataRow(0.1, 0.3, 3, 1)]
    [DataRow(399_361.039, 48_000, 48_000_000, 399_361_039)]
    [DataRow(4e10, 48_000, 3, 2_500_000)]
    [DataRow(44_100, 44_100.1, 441_001, 441_000)]
    [DataRow(1_000_000_007, 1_000_000_009, 1_000_000_009, 1_000_000_007)]
    public void RatiosAreInLowestTerms(double fromHz, double toHz, int outputs, int inputs) =>
        Assert.AreEqual(new Ratio(outputs, inputs), Ratio.Between(fromHz, toHz));
}
