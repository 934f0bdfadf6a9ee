using System.Text.Json;
using NanoUpsampler.Cli;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Link.Watching;
using NanoUpsampler.Tests.Calibration;
using NanoUpsampler.Tests.Files;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Link.Watching;

/// <summary>The command and its file, over TCP. No test here fills the board's block of 1,024 readings, however slow the machine.</summary>
[TestClass]
public sealed class WatchVerbTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Saved => _folder.PathOf("watch.txt");

    [TestMethod]
    [DataRow("min-norm,5,DAC,AUTO,1,200", 5)]
    [DataRow("lagrange4,16,I2S,MID,FIT,200", 16)]
    public void ItChecksEveryOutputAndRunReplaysWhatItSaved(string settings, int factor)
    {
        using var board = new LiveBoard(speed: 4);
        board.Ask($"CONF {settings};*OPC?");

        JsonElement watched = board.Device("watch", "--seconds", "1", "-o", Saved, "--json").Succeeded().Json;

        int inputs = watched.GetProperty("inputs").GetInt32();
        Assert.IsGreaterThanOrEqualTo(200, inputs);
        Assert.AreEqual(inputs * factor, watched.GetProperty("outputsChecked").GetInt32());
        Assert.AreEqual((0, 0), (watched.GetProperty("gaps").GetInt32(), watched.GetProperty("late").GetInt32()));
        Assert.IsTrue(watched.GetProperty("passed").GetBoolean());
        Assert.Contains($"all {inputs * factor} of the board's DAC codes are the desktop's", Tool.Run("run", Saved).Succeeded().Out);
        Assert.Contains("not compared", Tool.Run("run", Saved, "--kernel", "linear").Succeeded().Out);
        Assert.Contains($"{inputs}", Tool.Run("inspect", Saved).Succeeded().Out);
    }

    [TestMethod]
    public void TheFileKeepsTheUsersTableAndTheCalibration()
    {
        using var board = new LiveBoard(speed: 4);
        board.Ask("TABL:BEG 2,1,3;DATA 5000000,9000000,2000000;END;:KERN user;*OPC?");
        board.Device("calibrate", "--load", _folder.Write("bowed.json", CalibrationFile.Write(new(Chips.BowedKnots())))).Succeeded();

        Assert.Contains("calibrated", board.Device("watch", "--seconds", "0.5", "-o", Saved).Succeeded().Out);

        Recording recording = RecordingFile.ReadIfOne(Saved)!;
        CollectionAssert.AreEqual(Chips.BowedKnots(), recording.Correction!.Knots());
        Assert.AreEqual((1, 9_000_000), (recording.UserTable!.DelayHalves, recording.UserTable[1]));
        Assert.Contains($"all {2 * recording.AdcCodes.Count} of the board's DAC codes", Tool.Run("run", Saved).Succeeded().Out);
    }

    [TestMethod]
    public void FirmwareWithNoStreamIsToldToUpdate()
    {
        using var board = new LiveBoard();
        using var old = MockBoard.Before(
            board, (line, reply) => line.StartsWith("STR:", StringComparison.Ordinal) ? "-113,\"Undefined header\"\n" : reply);

        old.Device("watch").Refused("cannot be watched", "upsampler flash");
    }

    [TestMethod]
    public void AWrongOutputFailsTheWatchAndItsReplay()
    {
        // The board says that its gain is a little lower than it is.
        using var board = new LiveBoard(speed: 4);
        using var liar = MockBoard.Before(board, (_, reply) => reply.Replace("AUTO,1,", "AUTO,0.9,", StringComparison.Ordinal));

        ToolResult watched = liar.Device("watch", "-o", Saved);
        ToolResult replayed = Tool.Run("run", Saved);

        Assert.AreEqual((1, 1), (watched.ExitCode, replayed.ExitCode), watched.Error + replayed.Error);
        Assert.Contains("FAILED   The board made a wrong output 0.000 s in, among outputs 0 to 9.", watched.Out);
        Assert.Contains("among outputs 0 to 9.", replayed.Out);
    }

    [TestMethod]
    public void AGapIsCountedAndSavedAsOne()
    {
        using var board = new LiveBoard(speed: 4);
        int blocks = 0;
        using var noisy = MockBoard.Before(board, (line, reply) => line == "STR:DATA?" && ++blocks == 2 ? $"?{reply[1..]}" : reply);

        JsonElement watched = noisy.Device("watch", "--seconds", "5", "-o", Saved, "--json").Succeeded().Json;
        ToolResult replayed = Tool.Run("run", Saved).Succeeded();

        Assert.AreEqual(1, watched.GetProperty("gaps").GetInt32());
        Assert.AreEqual(5 * (watched.GetProperty("inputs").GetInt32() - 2), watched.GetProperty("outputsChecked").GetInt32());
        Assert.Contains($"{watched.GetProperty("outputsChecked")} of the board's", replayed.Out);
        Assert.Contains("has 1 gap.", replayed.Error);
    }

    [TestMethod]
    [DataRow(null, "was lost")]
    [DataRow("OFF\n", "ended its stream")]
    public void AWatchThatIsCutShortDoesNotPassAndKeepsWhatItSaw(string? lastReply, string message)
    {
        using var board = new LiveBoard(speed: 4);
        int blocks = 0;
        using var cut = MockBoard.Before(board, (line, reply) => line == "STR:DATA?" && ++blocks > 3 ? lastReply : reply);

        ToolResult watched = cut.Device("watch", "-o", Saved, "--json");

        watched.Refused(message);
        Assert.IsFalse(watched.Json.GetProperty("passed").GetBoolean());
        Assert.HasCount(watched.Json.GetProperty("inputs").GetInt32(), RecordingFile.ReadIfOne(Saved)!.AdcCodes);
    }

    [TestMethod]
    public void ARateThatTheWireCannotCarryIsRefusedAndNothingIsSaved()
    {
        using var board = new LiveBoard();
        board.Ask("RATE 3001;*OPC?");

        board.Device("watch", "-o", Saved).Refused("3001 Hz is too fast to stream", "3000 Hz");

        Assert.IsEmpty(Directory.GetFiles(_folder.Root));
        Assert.AreEqual("3001;OFF", board.Ask("RATE?;STR:DATA?"));
    }

    [TestMethod]
    public void CtrlCEndsItWithAVerdictAndTheFile()
    {
        using var board = new LiveBoard(speed: 4);

        // Job control, or the shell would start the command with SIGINT ignored.
        ToolResult watched = Shell.Run(_folder, $$"""
            set -m
            dotnet "$UPSAMPLER" device --port tcp:127.0.0.1:{{board.Port}} --timeout 60 watch -o watch.txt &
            while kill -0 $! && [ -z "$(find . -name '.upsampler-*' -size +2)" ]; do sleep 0.02; done
            kill -INT $!; wait $!
            """);

        Assert.Contains("PASSED", watched.Succeeded().Out);
        Assert.IsGreaterThan(0, RecordingFile.ReadIfOne(Saved)!.Watched!.OutputsChecked);
        Assert.HasCount(1, Directory.GetFiles(_folder.Root));
        Assert.AreEqual("0;0", board.Ask("STAT:LATE?;:SYST:ERR:COUN?"));
    }

    [TestMethod]
    public void ATerminalGetsAStatusLineThatIsWipedAtTheEnd()
    {
        using var board = new LiveBoard(speed: 1);
        using var error = new StringWriter();
        string[] args = ["device", "--port", $"tcp:127.0.0.1:{board.Port}", "--timeout", "60", "watch", "--seconds", "1"];

        CommandLine.Run(args, new Terminal(TextReader.Null, TextWriter.Null, error, ShowsProgress: true));

        Assert.MatchesRegex(@"\rWatching \d+ s: \d+ checked, 0 gaps, 0 late, \d+ clipped *\r +\r\z", error.ToString());
    }

    [TestMethod]
    [DataRow("watch-dac.txt")]
    [DataRow("watch-calibrated.txt")]
    [DataRow("watch-i2s-user-table-gap.txt")]
    public void AFileOfVersionOneOpensWhole(string name)
    {
        string path = Repository.PathOf($"tests/Desktop/Released/watch-1/{name}");
        string[] blocks = File.ReadAllLines(path)[1..];
        int gaps = name.Contains("gap", StringComparison.Ordinal) ? 1 : 0;

        WatchTally tally = RecordingFile.ReadIfOne(path)!.Watched!;

        Assert.AreEqual((true, gaps, blocks.Sum(block => (block.Length - 50) / 2)), (tally.Passed, tally.Gaps, tally.Inputs));
        Tool.Run("run", path).Succeeded();
    }

    [TestMethod]
    [DataRow("\"version\":1", "\"version\":2", "of version 2")]
    [DataRow("\"factor\":5", "\"factor\":0", "the factor cannot be")]
    [DataRow("min-norm", "user", "user")]
    [DataRow("\nAAAAA", "\nAAAAB", "line 2 is cut short or changed")]
    public void ADamagedFileIsRefusedWithTheReason(string part, string replacement, string reason)
    {
        string text = File.ReadAllText(Repository.PathOf("tests/Desktop/Released/watch-1/watch-dac.txt"));

        Tool.Run("run", _folder.Write("bad.txt", text.Replace(part, replacement, StringComparison.Ordinal))).Refused("bad.txt", reason);
    }

    public void Dispose() => _folder.Dispose();
}
