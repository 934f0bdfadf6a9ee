using System.Xml.Linq;
using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Cli;

[TestClass]
public sealed class RunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static IEnumerable<string> Names => Kernels.Names();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void WithNoInputItPlaysTheClassicTest()
    {
        string output = _folder.PathOf("out.wav");
        var json = Tool.Run("run", "--bias", "mid", "--amplitude", "0.5", "-o", output, "--json").Succeeded().Json;

        // The inputs are 0, 1, 0, -1 at 64 codes, and min-norm's h is .28, .52, .72 and .88.
        double[] cycle = [0, 18, 33, 46, 56, 64, 56, 46, 33, 18];
        var (codes, rateHz) = Read(output);
        CollectionAssert.AreEqual(cycle.Concat(cycle.Select(code => -code)).Select(code => code / 128).ToArray(), codes[20..40]);
        Assert.AreEqual((1000, 1000.0), (codes.Length, rateHz));
        Assert.AreEqual(
            (200, 1000, 0, true),
            (Int("inputSamples"), Int("outputSamples"), Int("clipped"), json.GetProperty("passed").GetBoolean()));
        Assert.IsInRange(0.1, 0.5, json.GetProperty("maxErrorCodes").GetDouble());

        int Int(string key) => json.GetProperty(key).GetInt32();
    }

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void EveryKernelPassesOnBothOutputsWithClipping(string kernel)
    {
        Tool.Run("run", "--kernel", kernel, "--factor", "4", "--rate", "20", "--signal", "noise", "--amplitude", "1", "--board", "esp32")
            .Succeeded();
        Tool.Run("run", "--kernel", kernel, "--factor", "32", "--rate", "1000", "--seconds", "0.1", "--signal", "square:70",
            "--gain", "1.5", "--output", "i2s").Succeeded();
    }

    [TestMethod]
    [DataRow("sine:7")]
    [DataRow("square:10")]
    [DataRow("triangle:3.5")]
    [DataRow("chirp:1:90")]
    [DataRow("noise")]
    [DataRow("dc")]
    [DataRow("step")]
    [DataRow("impulse")]
    public void EverySignalPlaysAndPlots(string signal)
    {
        string plot = _folder.PathOf("out.svg");
        Tool.Run("run", "--signal", signal, "--plot", plot).Succeeded();

        string text = XDocument.Load(plot).Root!.Value;
        Assert.IsTrue(new[] { signal, "ADC samples", "DAC output", "images", "frequency (Hz)" }.All(text.Contains), text);
    }

    [TestMethod]
    [DataRow("hold", 4)]
    [DataRow("linear", 1)]
    [DataRow("linear", 64)]
    [DataRow("min-norm", 5)]
    [DataRow("lagrange5", 6)]
    [DataRow("halfband", 8)]
    public void OutputKTimesTheFactorLinesUpWithInputK(string kernel, int factor)
    {
        short[] samples = [.. Codes.Rough(51, 7, seed: 1).Select(code => (short)((code - 64) * 256))];
        string output = _folder.PathOf("out.wav");

        Tool.Run("run", WriteWav(samples, 48_000), "--kernel", kernel, "--factor", $"{factor}", "-o", output).Succeeded();

        var (codes, rateHz) = Read(output);
        Assert.AreEqual((samples.Length * factor, 48_000.0 * factor), (codes.Length, rateHz));
        CollectionAssert.AreEqual(
            samples.Select(sample => sample / 32768.0).ToArray(), codes.Where((_, index) => index % factor == 0).ToArray());
    }

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(250_001, 1)]
    [DataRow(999_983, 7)]
    [DataRow(1_000_000, 64)]
    public void TheIdealBoardIsNeverLate(int rateHz, int factor) =>
        Tool.Run("run", "--rate", $"{rateHz}", "--factor", $"{factor}", "--seconds", $"{500.0 / rateHz}", "--signal", "noise").Succeeded();

    [TestMethod]
    public void OneSampleIsEnough()
    {
        ToolResult one = Tool.Run("run", WriteWav([9000], 8000), "--plot", _folder.PathOf("out.svg"), "--json").Succeeded();

        Assert.AreEqual(5, one.Json.GetProperty("outputSamples").GetInt32());
    }

    [TestMethod]
    public void WithARateTheAdcSamplesTheFilesWaveform()
    {
        ToolResult resampled = Tool.Run("run", WriteWav(new short[4000], 8000), "--rate", "200", "--json").Succeeded();

        Assert.AreEqual(100, resampled.Json.GetProperty("inputSamples").GetInt32());
    }

    [TestMethod]
    public void AFileTooFastForTheBoardIsPlayedSlowerWithAWarning() =>
        Assert.Contains("highest rate", Tool.Run("run", WriteWav(new short[100], 8000), "--board", "esp32").Succeeded().Error);

    [TestMethod]
    public void VoltsGoInAndComeOutOfCsvFiles()
    {
        string output = _folder.PathOf("out.csv");

        string input = _folder.Write("in.csv", "t,v\n0,0.825\n0.01,2.475\n0.02,1.65\n");
        Tool.Run("run", input, "--kernel", "linear", "--factor", "2", "-o", output).Succeeded();

        var (volts, rateHz) = Read(output);
        Assert.AreEqual(200, rateHz!.Value, 1e-6);
        CollectionAssert.AreEqual(new[] { 0.825, 1.65, 2.475, 2.0625, 1.65, 1.65 }, volts.Select(value => Math.Round(value, 6)).ToArray());
    }

    [TestMethod]
    public void ASignalOutsideTheAdcsRangeIsCountedAndCanBeFitted()
    {
        string input = _folder.Write("in.csv", "t (s),v (V)\n0,-5\n1,1\n2,5\n3,2\n4,-1\n");
        string output = _folder.PathOf("out.wav");

        Assert.Contains("3 of 5 samples are outside", Tool.Run("run", input).Succeeded().Error);
        ToolResult fitted = Tool.Run("run", input, "--fit-input", "--amplitude", "0.5", "--kernel", "hold", "--factor", "1", "-o", output);
        Assert.AreEqual("", fitted.Succeeded().Error);
        Assert.AreEqual((-0.5, 0.5), (Read(output).Samples.Min(), Read(output).Samples.Max()));
    }

    [TestMethod]
    public void ClippedOutputsAreCountedAndAGainThatFitsHasNone()
    {
        int Clipped(string gain) => Tool.Run("run", "--signal", "dc", "--bias", "mid", "--gain", gain, "--amplitude", "0.9", "--json")
            .Succeeded().Json.GetProperty("clipped").GetInt32();

        // The phases sum to 1, 1.16, 1.24, 1.24 and 1.16, so all but the first pass the rail.
        Assert.AreEqual((200 * 4, 0), (Clipped("1"), Clipped("fit")));
    }

    [TestMethod]
    [DataRow("--factor 65", "1 to 64")]
    [DataRow("--kernel cubic", "min-norm")]
    [DataRow("--kernel halfband", "power of two")]
    [DataRow("--gain 5", "fit")]
    [DataRow("--gain NaN", "fit")]
    [DataRow("--bias 4096", "0 to 4095")]
    [DataRow("--rate 0", "--rate")]
    [DataRow("--signal saw:5", "sine:HZ")]
    [DataRow("--signal sine:-5", "above 0")]
    [DataRow("--board uno", "ideal, esp32")]
    [DataRow("--output out.wav", "-o")]
    [DataRow("--board esp32 --rate 8000", "highest rate")]
    [DataRow("missing.wav", "missing.wav")]
    [DataRow("missing.wav --signal dc", "not both")]
    [DataRow("--plot out.png", ".svg")]
    [DataRow("--plot /nowhere/out.svg", "nowhere")]
    public void BadUsageIsRefusedAndLeavesAnEarlierOutputAsItWas(string options, string cause)
    {
        string output = _folder.Write("out.wav", "earlier");

        Tool.Run(["run", "-o", output, .. options.Split(' ')]).Refused(cause);

        Assert.AreEqual("earlier", File.ReadAllText(Assert.ContainsSingle(Directory.GetFiles(_folder.Root))));
    }

    [TestMethod]
    public void WritingOverTheInputIsRefused()
    {
        string input = WriteWav([1, 2, 3], 8000);

        Tool.Run("run", input, "-o", input).Refused("in.wav");
        Tool.Run("run", _folder.Write("in.svg", "1\n2\n"), "--plot", _folder.PathOf("in.svg")).Refused("in.svg");
    }

    private static (double[] Samples, double? RateHz) Read(string path)
    {
        using var file = SignalFile.Open(path);
        double[] samples = new double[file.Frames];
        Assert.AreEqual(samples.Length, file.Read(samples));
        return (samples, file.RateHz);
    }

    private string WriteWav(short[] samples, int rateHz)
    {
        using var file = AtomicFile.Create(_folder.PathOf("in.wav"));
        var writer = SignalWriter.Create(file, ["in"], rateHz, samples.Length);
        writer.Write(samples);
        writer.Complete();
        file.Commit();
        return file.Path;
    }
}
