namespace NanoUpsampler.Tests.Link;

/// <summary>The board's UART can garble a byte. Here that happens on the way to the board, in a line that holds some text.</summary>
[TestClass]
public sealed class GarbledTableTests
{
    private const string Wanted = "user,2,DAC,AUTO,1,100;2,2,8388608,16777216,8388608";

    [TestMethod]
    [DataRow("16777216", "16717216")]
    [DataRow("8388608,", "8388608.")]
    [DataRow("8388608,", "83886081")]
    [DataRow("BEG 2,2", "BEG 2,1")]
    [DataRow("BEG 2", "BEG 3")]
    [DataRow("BEG 2,2,3", "BEG 2,2,2")]
    [DataRow("DATA 8", "DXTA 8")]
    [DataRow("DATA?", "DXTA?")]
    [DataRow("TABL:END", "TABL:EXD")]
    [DataRow("CONF user", "CONF usar")]
    [DataRow(",100;", ",108;")]
    public void AGarbledByteIsFoundAndTheTableSentAgain(string sent, string arrives)
    {
        using var board = new LiveBoard();
        int garbled = 0;
        using (var wire = MockBoard.Garbling(board, line => line.Contains(sent) && garbled++ == 0 ? line.Replace(sent, arrives) : line))
        {
            SetTable(wire.Device).Succeeded();
        }

        Assert.IsGreaterThan(1, garbled);
        Assert.AreEqual(Wanted, board.Ask("CONF?;TABL?"));
    }

    [TestMethod]
    public void SoIsALineThatTheBoardDropsWithNoReply()
    {
        using var board = new LiveBoard();
        int garbled = 0;
        using (var wire = MockBoard.Garbling(board, line => line.Contains("DATA 8") && garbled++ == 0 ? line.Replace('A', '\u00c1') : line))
        {
            SetTable(args => Tool.Run(["device", "--port", $"tcp:127.0.0.1:{wire.Port}", "--timeout", "4", .. args])).Succeeded();
        }

        Assert.AreEqual(Wanted, board.Ask("CONF?;TABL?"));
    }

    [TestMethod]
    public void ATableThatNeverArrivesWholeChangesNothing()
    {
        using var board = new LiveBoard();
        board.Ask("TABL:BEG 1,0,1;DATA 5;END;:KERN user;*OPC?");
        using (var wire = MockBoard.Garbling(board, line => line.Replace("16777216", "16777217")))
        {
            SetTable(wire.Device).Refused("5 times", "read back");
        }

        Assert.AreEqual("user,1,DAC,AUTO,1,200;1,0,5", board.Ask("CONF?;TABL?"));
    }

    [TestMethod]
    public void FirmwareThatCannotReadBackStillTakesATable()
    {
        using var board = new LiveBoard();
        using (var wire = MockBoard.Garbling(board, line => line.Replace("TABL:DATA?", "NONSENSE?")))
        {
            SetTable(wire.Device).Succeeded();
        }

        Assert.AreEqual(Wanted, board.Ask("CONF?;TABL?"));
    }

    private static ToolResult SetTable(Func<string[], ToolResult> device)
    {
        using var folder = new TempFolder();
        return device(["set", "--kernel", folder.Write("fir.txt", "0.5 1 0.5"), "--factor", "2", "--rate", "100"]);
    }
}
