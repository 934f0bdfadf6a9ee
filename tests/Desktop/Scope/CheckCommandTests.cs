using System.Text.Json;
using System.Xml.Linq;

namespace NanoUpsampler.Tests.Scope;

[TestClass]
public sealed class CheckCommandTests : IDisposable
{
    private static readonly BenchModel Usual = new() { Kernel = "linear", Factor = 3, RateHz = 201.5, Points = 2500, Inputs = 60.3 };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void ItFindsThePinsAmongOtherChannels()
    {
        JsonElement json = Tool.Run("check", Save(Usual), "--json").Succeeded().Json;

        string?[] texts = [.. "verdict kernel adcChannel dacChannel".Split(' ').Select(key => json.GetProperty(key).GetString())];
        CollectionAssert.AreEqual(new[] { "match", "linear", "In", "R&D" }, texts);
        Assert.AreEqual(3, json.GetProperty("factor").GetInt32());
        Assert.AreEqual(201.5, json.GetProperty("rateHz").GetDouble(), 0.1);
        Assert.AreEqual(Usual.DelaySeconds, json.GetProperty("delaySeconds").GetDouble(), 2e-4);
        Assert.IsInRange(0.2, 1.5, json.GetProperty("residualCodes").GetDouble());
    }

    [TestMethod]
    public void AMismatchExits1AndIsPlotted()
    {
        ToolResult result = Tool.Run(
            "check",
            Save(Usual with { Stall = (45, 3, Resume.OnTheBeat), Inputs = 75 }),
            "--adc",
            "in",
            "--dac",
            "2",
            "--plot",
            _folder.PathOf("check.svg"));

        Assert.AreEqual(1, result.ExitCode);
        Assert.StartsWith("mismatch: The output stalls", result.Out);
        string labels = XElement.Load(_folder.PathOf("check.svg")).Value;
        Assert.IsTrue(Array.TrueForAll(["DAC pin (R&D)", "Expected from linear", "Residual", "stall"], labels.Contains), labels);
    }

    [TestMethod]
    public void AnInconclusiveCaptureExits1AndNamesNoKernel()
    {
        ToolResult result = Tool.Run("check", Save(Usual), "--adc", "R&D", "--dac", "In", "--json", "--plot", _folder.PathOf("check.svg"));

        Assert.AreEqual((1, "inconclusive"), (result.ExitCode, result.Json.GetProperty("verdict").GetString()));
        Assert.AreEqual(JsonValueKind.Null, result.Json.GetProperty("kernel").ValueKind);
        Assert.Contains("Swap --adc and --dac", result.Out);
        Assert.Contains("no expected output", XElement.Load(_folder.PathOf("check.svg")).Value);
    }

    [TestMethod]
    public void AKernelCanBeGivenByAnyNameOrAsAFile()
    {
        string capture = Save(Usual);

        Assert.Contains("linear at factor 3", Tool.Run("check", capture, "--kernel", "cic2").Succeeded().Out);
        Tool.Run("check", capture, "--kernel", _folder.Write("near.txt", "0.334 0.666 1 0.666 0.334"), "--factor", "3").Succeeded();
        Assert.StartsWith(
            "mismatch", Tool.Run("check", capture, "--kernel", _folder.Write("far.txt", "0.2 0.8 1 0.8 0.2"), "--factor", "3").Out);
    }

    [TestMethod]
    public void BadUsageIsRefused()
    {
        string capture = Save(Usual);

        Tool.Run("check", _folder.Write("one.csv", "Time (s),V\n0,1\n1,2\n2,1\n")).Refused("needs two");
        Tool.Run("check", capture, "--adc", "In", "--dac", "In").Refused("different channels");
        Tool.Run("check", capture, "--dac", "CH9").Refused("CH9");
        Tool.Run("check", capture, "--kernel", "cubic").Refused("cubic");
        Tool.Run("check", capture, "--kernel", "halfband", "--factor", "5").Refused("power of two");
        Tool.Run("check", capture, "--compensate").Refused("--kernel");
        Tool.Run("check", capture, "--plot", capture).Refused("scope.csv");
    }

    private string Save(BenchModel bench)
    {
        var (adc, dac, _) = bench.Capture();
        var rows = adc.Select((volts, point) => $"{point / bench.PointsPerSecond},{point / 97 % 2 * 3.3},{dac[point]},0,{volts}");
        return _folder.Write("scope.csv", string.Join('\n', rows.Prepend("Time (s),Sync,R&D,Spare,In")));
    }
}
