using NanoUpsampler.Esp32;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Tests.Board;

namespace NanoUpsampler.Tests.Link;

/// <summary>The verbs of <c>device</c> with the median, and with firmware from before it.</summary>
[TestClass]
public sealed class MedianSettingTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Rig _rig = new(BoardModel.Esp32) { KeepsCodes = false };

    private string Saved => _folder.PathOf("saved");

    [TestMethod]
    public void ItIsSetShownKeptByOtherChangesAndSaved()
    {
        Assert.AreEqual(3, MedianIn(Device("set", "--median", "3", "--json")));
        Assert.Contains("Median   of 3", Device("set", "--kernel", Triangle(), "--factor", "2").Succeeded().Out);
        Assert.AreEqual(3, MedianIn(Device("save", "--json")));
        Assert.AreEqual(3, MedianIn(Device("bench", "--kernel", "hold", "--json")));
        Assert.AreEqual("3", _rig.Ask("MED 1;*RCL 0;MED?"));
    }

    [TestMethod]
    public void ItChangesTogetherWithARateThatOnlyOneOfTheMediansHolds()
    {
        string fast = $"{int.Parse(_rig.Ask("STAT:MAXR?"), null) - 10}";
        _rig.Obey($"RATE {fast}");

        Device("set", "--median", "5", "--gain", "0.5").Refused("highest rate");
        Assert.AreEqual($"1;{fast};1", _rig.Ask("MED?;RATE?;GAIN?"));
        Device("set", "--median", "5", "--rate", "100").Succeeded();
        Assert.AreEqual("5;100", _rig.Ask("MED?;RATE?"));
        Device("set", "--median", "1", "--rate", "9000").Refused("highest rate");
        Assert.AreEqual("5;100", _rig.Ask("MED?;RATE?"));
        Device("set", "--median", "1", "--rate", fast).Succeeded();
        Assert.AreEqual($"1;{fast}", _rig.Ask("MED?;RATE?"));
    }

    [TestMethod]
    [DataRow("record", "--samples", "40")]
    [DataRow("watch", "--seconds", "0.3")]
    public void ARecordingNamesItAndReplaysToTheSameCodes(string verb, string option, string length)
    {
        _rig.Obey("MED 5");

        Assert.Contains("median 5", Device(verb, option, length, "-o", Saved).Succeeded().Out);

        Assert.AreEqual((5, 5), (RecordingFile.ReadIfOne(Saved)!.Settings.Median, MedianIn(Tool.Run("inspect", Saved, "--json"))));
        Assert.MatchesRegex(@"all \d+ of the board's DAC codes are the desktop's", Tool.Run("run", Saved).Succeeded().Out);
        File.WriteAllText(Saved, File.ReadAllText(Saved).Replace("median\": 5", "median\":5").Replace("median\":5", "median\":4"));
        Tool.Run("run", Saved).Refused("the median cannot be '4'");
    }

    [TestMethod]
    public void VerifyPassesAndLeavesIt()
    {
        _rig.Obey("MED 3");
        OneKernel(line => line).Device("verify").Succeeded();
        Assert.AreEqual("3", _rig.Ask("MED?"));
    }

    [TestMethod]
    public void FirmwareWithNoMedianWorksWithEveryVerbAndIsLeftNoError()
    {
        string[][] verbs =
        [
            ["set", "--rate", "100", "--median", "1"], ["set", "--kernel", Triangle(), "--factor", "2"], ["save"], ["forget"], ["verify"],
            ["calibrate", "--clear"], ["bench"], ["watch", "--seconds", "0.2"], ["record", "--samples", "5", "-o", Saved],
        ];
        foreach (string[] verb in verbs)
        {
            Assert.AreEqual(("", "0"), (Older(verb).Succeeded().Error, _rig.Ask("SYST:ERR:COUN?")), verb[0]);
        }

        Assert.AreEqual(1, MedianIn(Older(["status", "--json"])));
        Assert.DoesNotContain("median", File.ReadAllText(Saved));
        Older(["set", "--median", "3", "--rate", "150"]).Refused("no median", "upsampler flash");
        Assert.AreEqual("100", _rig.Ask("RATE?"));

        ToolResult Older(string[] verb) => OneKernel(line => line.Replace("MED", "UNKNOWN", StringComparison.Ordinal)).Device(verb);
    }

    public void Dispose()
    {
        _rig.Dispose();
        _folder.Dispose();
    }

    private static int MedianIn(ToolResult result) => result.Succeeded().Json.GetProperty("median").GetInt32();

    private string Triangle() => _folder.Write("fir.txt", "0.5 1 0.5");

    private ToolResult Device(params string[] args) => new RigWire(_rig).Device(args);

    private ScriptedWire OneKernel(Func<string, string> change) => new(line =>
        line.StartsWith("KERN:CAT?", StringComparison.Ordinal) ? $"hold;{MockBoard.NoError}" : _rig.Ask(change(line)) + "\n");
}
