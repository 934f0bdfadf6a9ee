using System.Text.Json;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Link;

[TestClass]
public sealed class SetAndStatusTests
{
    // A triangle at factor 2, and its table: the factor, twice the delay, and the weights with 2^24 as 1.
    private const string Triangle = "0.5 1 0.5";
    private const string TriangleTable = "2,2,8388608,16777216,8388608";

    [TestMethod]
    public void StatusShowsTheSettingsAndTheErrorsThatWereQueued()
    {
        using var board = new LiveBoard();
        board.Ask("CONF linear,4,DAC,1000,0.5,250;NONSENSE;FACT 99;*OPC?");
        JsonElement status = board.Device("--json", "status").Succeeded().Json;
        string[] keys = ["kernel", "factor", "output", "bias", "gain", "rateHz", "late", "clipped"];
        Assert.AreEqual("linear 4 dac 1000 0.5 250 0 0", string.Join(' ', keys.Select(key => status.GetProperty(key))));
        Assert.AreEqual(
            "-113,\"Undefined header\" -222,\"Data out of range\"", string.Join(' ', status.GetProperty("errors").EnumerateArray()));
    }

    [TestMethod]
    public void AnEarlierErrorIsAWarningAndNotARefusal()
    {
        using var board = new LiveBoard();
        board.Ask("NONSENSE;*OPC?");
        Assert.Contains("-113", board.Device("set", "--factor", "2").Succeeded().Error);
    }

    [TestMethod]
    public void SetChangesWhatIsGivenAndKeepsTheRestWithThePortOnEitherSide()
    {
        using var board = new LiveBoard();
        Assert.Contains("Factor   8", board.Device("set", "--factor", "8", "--bias", "mid", "--gain", "0.123456").Succeeded().Out);
        Tool.Run("device", "set", "--kernel", "CIC3", "--compensate", "--timeout", "60", "--port", $"tcp:127.0.0.1:{board.Port}")
            .Succeeded();
        Assert.AreEqual("cic3+comp,8,DAC,MID,0.123456,200", board.Ask("CONF?"));
        board.Device("set", "--output", "i2s", "--factor", "32", "--rate", "1000", "--gain", "fit").Succeeded();
        Assert.AreEqual("cic3+comp,32,I2S,MID,FIT,1000", board.Ask("CONF?"));
    }

    [TestMethod]
    [DataRow("--kernel linear --factor 2 --rate 90000", "highest rate")]
    [DataRow("--kernel halfband --gain 2", "factor")]
    [DataRow("--kernel wobble --rate 100", "wobble")]
    [DataRow("--kernel user", "no user table")]
    [DataRow("--rate 100 --output hdmi", "dac or i2s")]
    [DataRow("--json", "needs a setting")]
    public void ARefusalNamesItsReasonAndChangesNothing(string options, string reason)
    {
        using var board = new LiveBoard(BoardModel.Esp32);
        board.Device(["set", .. options.Split(' ')]).Refused(reason);
        Assert.AreEqual("min-norm,5,DAC,AUTO,1,200;0", board.Ask("CONF?;:SYST:ERR:COUN?"));
    }

    [TestMethod]
    public void AFirListTakesTheBoardsFactorAndAKernelFileBringsItsOwn()
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard();
        board.Ask("FACT 2;*OPC?");
        board.Device("set", "--kernel", folder.Write("fir.txt", Triangle)).Succeeded();
        Assert.AreEqual($"user;{TriangleTable}", board.Ask("KERN?;TABL?"));

        ToolResult table = Tool.Run("table", "lagrange8", "--factor", "16", "--json").Succeeded();
        board.Device("set", "--kernel", folder.Write("long.json", table.Out)).Succeeded();
        Assert.AreEqual($"16;16,126,{string.Join(',', table.Json.GetProperty("impulse").EnumerateArray())}", board.Ask("FACT?;TABL?"));
    }

    [TestMethod]
    [DataRow("user")]
    [DataRow("hold")]
    public void ARefusedTableLeavesTheEarlierOneAndTheSettings(string playing)
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard(BoardModel.Esp32);
        board.Device("set", "--kernel", folder.Write("fir.txt", Triangle), "--factor", "2", "--rate", "100").Succeeded();
        board.Device("set", "--kernel", playing).Succeeded();
        board.Device("set", "--kernel", folder.Write("box.txt", "1 1 1"), "--factor", "3", "--rate", "90000").Refused("highest rate");
        Assert.AreEqual($"{playing},2,DAC,AUTO,1,100;{TriangleTable};0", board.Ask("CONF?;TABL?;SYST:ERR:COUN?"));
    }

    [TestMethod]
    public void ATableReplacesThePlayingOneThoughItCouldNotHoldTheOldRate()
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard(BoardModel.Esp32);
        board.Device("set", "--kernel", folder.Write("fir.txt", Triangle), "--factor", "2").Succeeded();
        string box = folder.Write("box.txt", string.Join(' ', Enumerable.Repeat(1, 64)));
        board.Device("set", "--kernel", box, "--factor", "64", "--rate", "2").Succeeded();
        Assert.AreEqual("user,64,DAC,AUTO,1,2", board.Ask("CONF?"));
    }

    [TestMethod]
    public void BenchGivesTheBoardsOwnRatesForEachKernelThatSuits()
    {
        using var board = new LiveBoard(BoardModel.Esp32);
        var rates = board.Device("bench", "--factor", "3", "--json").Succeeded().Json.GetProperty("kernels").EnumerateArray()
            .ToDictionary(row => row.GetProperty("kernel").GetString()!, row => row.GetProperty("highestRateHz").GetInt32());
        CollectionAssert.AreEqual(Kernels.Names().Except(["halfband"]).ToArray(), rates.Keys.ToArray());

        // The board's timer counts whole microseconds, so two measurements can differ a little.
        Assert.AreEqual(double.Parse(board.Ask("BENC? farrow8,3"), null), rates["farrow8"], 1.0);
        Assert.IsLessThan(rates["hold"], rates["farrow8"]);
        Assert.AreEqual("5", board.Ask("FACT?"));
        board.Device("bench", "--kernel", "halfband").Refused("halfband", "factor 5");
    }
}
