using NanoUpsampler.Cli;
using NanoUpsampler.Esp32;
using NanoUpsampler.Tests.Link;

namespace NanoUpsampler.Tests.Storage;

[TestClass]
public sealed class StorageCommandTests
{
    [TestMethod]
    [DataRow("", "linear, factor 4, rate 150 Hz, bias 1000, gain 0.500000, output dac")]
    [DataRow("--rate 200", "linear, factor 4, rate 200 Hz, bias 1000, gain 0.500000, output dac")]
    [DataRow("--kernel min-norm --gain 1", "min-norm, factor 4, rate 150 Hz, bias 1000, gain 1.000000, output dac")]
    [DataRow("--factor 32 --bias auto --output i2s --rate 1000", "linear, factor 32, rate 1000 Hz, bias auto, gain 0.500000, output i2s")]
    [DataRow("--kernel FILE", "user, factor 8, rate 150 Hz, bias 1000, gain 0.500000, output dac")]
    [DataRow("--kernel halfband", "halfband, factor 4, rate 150 Hz, bias 1000, gain 0.500000, output dac")]
    [DataRow("--kernel LIST", "user, factor 4, rate 150 Hz, bias 1000, gain 0.500000, output dac")]
    public void TheBoardStartsWithWhatWasSavedUnlessItsCommandLineSaysOtherwise(string options, string playing)
    {
        using var folder = new TempFolder();
        string kernel = folder.Write("kernel.json", Tool.Run("table", "hold", "--factor", "8", "--json").Succeeded().Out);
        string list = folder.Write("list.txt", "0.25 0.5 0.75 1 0.75 0.5 0.25");
        using (var board = new LiveBoard(drive: new FolderDrive(folder.Root)))
        {
            board.Ask("CONF linear,4,DAC,1000,0.5,150;*OPC?");
            Assert.Contains("start with linear, factor 4", board.Device("save").Succeeded().Out);
        }

        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        words = Array.ConvertAll(words, word => word switch { "FILE" => kernel, "LIST" => list, _ => word });
        Assert.StartsWith(playing, Boot(folder.Root, words));
    }

    [TestMethod]
    public void ForgetLeavesWhatPlaysAndTheNextStartHasTheCompiledSettings()
    {
        using var folder = new TempFolder();
        using (var board = new LiveBoard(drive: new FolderDrive(folder.Root)))
        {
            board.Ask("*SAV 0;FACT 2;*SAV 0;*OPC?");
            Assert.IsFalse(board.Device("forget", "--json").Succeeded().Json.GetProperty("saved").GetBoolean());
            Assert.AreEqual("2", board.Ask("FACT?"));
        }

        Assert.IsEmpty(Directory.GetFiles(folder.Root));
        Assert.StartsWith("min-norm, factor 5, rate 200 Hz", Boot(folder.Root));
    }

    [TestMethod]
    public void SaveGivesTheGainAsANumberAsStatusDoes()
    {
        using var board = new LiveBoard();
        board.Ask("GAIN 0.5;*OPC?");

        Assert.AreEqual(0.5, board.Device("save", "--json").Succeeded().Json.GetProperty("gain").GetDouble());
    }

    [TestMethod]
    public void ASaveThatFailsIsRefusedWithItsCause()
    {
        using var board = new LiveBoard(drive: new Drive { RoomBytes = 0 });

        board.Device("save").Refused("-250", "full");
    }

    [TestMethod]
    public void TheFolderIsMadeIfItCanBe()
    {
        using var folder = new TempFolder();
        Boot(folder.PathOf("new/board"));

        Assert.IsTrue(Directory.Exists(folder.PathOf("new/board")));
        Tool.Run("board", "--listen", "0", "--storage", folder.Write("file", "kept")).Refused("--storage", "folder");
    }

    /// <returns>The boot line that names the settings. Ctrl-C has come already, so the board stops once it has booted.</returns>
    private static string Boot(string storage, params string[] options)
    {
        using var output = new StringWriter();
        var terminal = new Terminal(TextReader.Null, output, output, Interrupt: new CancellationToken(canceled: true));
        CommandLine.Run(["board", "--listen", "0", "--board", "ideal", "--storage", storage, .. options], terminal);
        return output.ToString().Split('\n').LastOrDefault(line => line.Contains("; highest rate"))?.Trim() ?? output.ToString();
    }
}
