using System.Text.Json;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Link.Watching;
using NanoUpsampler.Tests.Board;
using NanoUpsampler.Tests.Files;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Link.Watching;

/// <summary>A watch keeps what it saw, and counts no more than that, whatever becomes of the line or the file.</summary>
[TestClass]
public sealed class KeepingTests : IDisposable
{
    private const string Query = "STR:DATA?";

    private static readonly string[] Lines = File.ReadAllLines(Repository.PathOf("tests/Desktop/Released/watch-1/watch-dac.txt"));

    private readonly TempFolder _folder = new();

    private string Saved => _folder.PathOf("watch.txt");

    [TestMethod]
    [DataRow(1)]
    [DataRow(3)]
    public void ABlockThatArrivesTwiceIsTakenOnce(int blocksLater)
    {
        var blocks = new List<string>();
        ToolResult watched = Watch((line, reply) =>
        {
            blocks.AddRange(line == Query ? [reply] : []);
            return line == Query && blocks.Count == 2 + blocksLater ? blocks[1] + reply : reply;
        });

        JsonElement json = watched.Succeeded().Json;
        int inputs = json.GetProperty("inputs").GetInt32();
        Assert.IsInRange(200, 215, inputs);
        Assert.AreEqual(inputs / 200.0, json.GetProperty("seconds").GetDouble(), 1e-9);
        Assert.AreEqual((0, 1), (json.GetProperty("gaps").GetInt32(), json.GetProperty("repeats").GetInt32()));
        Assert.Contains("came twice", watched.Error);
        Assert.HasCount(inputs, RecordingFile.ReadIfOne(Saved)!.AdcCodes.ToArray());
    }

    [TestMethod]
    public void AStreamThatStartsAnewIsNoGapAndDoesNotPass()
    {
        using var rig = new Rig(BoardModel.Ideal);
        int blocks = 0;
        var wire = new ScriptedWire(line => rig.Ask(line == Query && ++blocks == 4 ? "GAIN 0.5;:STR:STAR;DATA?" : line) + "\n");

        ToolResult watched = wire.Device("watch", "--seconds", "3600", "--json");

        watched.Refused("steps back", "to reading 0");
        Assert.AreEqual((false, 0), (watched.Json.GetProperty("passed").GetBoolean(), watched.Json.GetProperty("gaps").GetInt32()));
    }

    [TestMethod]
    [DataRow("?\n")]
    [DataRow("")]
    [DataRow(null)]
    public void WhatFollowsTheLastBlockHasNoSayInTheVerdict(string? closingReply)
    {
        bool hasStarted = false;
        ToolResult watched = Watch((line, reply) => (hasStarted |= line == Query) && line != Query ? closingReply : reply);

        Assert.IsTrue(watched.Succeeded().Json.GetProperty("passed").GetBoolean());
        Assert.Contains("the watch was complete", watched.Error);
        Assert.IsTrue(RecordingFile.ReadIfOne(Saved)!.Watched!.Passed);
    }

    [TestMethod]
    public void AFullDiskLeavesTheVerdictAndAllThatFitted()
    {
        using var board = new LiveBoard(speed: 4);

        // The runtime maps its code through a file, which the limit would stop.
        ToolResult watched = Shell.Run(_folder, $"""
            ulimit -f 2
            DOTNET_EnableWriteXorExecute=0 dotnet "$UPSAMPLER" device --port tcp:127.0.0.1:{board.Port} --timeout 60 watch -o watch.txt
            """);

        watched.Refused("Cannot write 'watch.txt'");
        Assert.MatchesRegex(@"Checked +\d+[^\n]+\nSaved +watch.txt\nFAILED +The watch was cut short", watched.Out);
        Assert.AreEqual(2048, new FileInfo(Saved).Length);
        Assert.Contains("of the board's", Tool.Run("run", Saved).Succeeded().Out);
    }

    [TestMethod]
    public void ALineThatAFileRepeatsIsPlayedOnce()
    {
        ToolResult replayed = Replay([.. Lines[..4], .. Lines[2..]]).Succeeded();

        Assert.Contains($"all {5 * Readings(Lines)} of the board's DAC codes", replayed.Out);
        Assert.Contains("2 blocks of readings came twice", replayed.Error);
    }

    [TestMethod]
    public void LinesOutOfOrderAreRefused() => Replay([.. Lines[..2], Lines[3], Lines[2], .. Lines[4..]]).Refused("line 4 steps back");

    [TestMethod]
    public void AFileThatIsCutAnywhereInItsLastLineGivesTheOthers()
    {
        for (int kept = 1; kept < Lines[^1].Length; kept++)
        {
            File.WriteAllText(Saved, string.Join('\n', [.. Lines[..^1], Lines[^1][..kept]]));

            Recording recording = RecordingFile.ReadIfOne(Saved)!;

            Assert.HasCount(Readings(Lines[..^1]), recording.AdcCodes.ToArray());
            Assert.Contains($"last line, {Lines.Length}, is cut short", recording.Warnings.Single());
        }

        Assert.Contains("is cut short", Tool.Run("run", Saved).Succeeded().Error);
        Assert.Contains("is cut short", Tool.Run("inspect", Saved).Succeeded().Error);
    }

    [TestMethod]
    public void AnEndlessLineIsRefusedAtItsLimit() =>
        Replay([.. Lines, new string('A', 70_000)]).Refused($"line {Lines.Length + 1}", "65,536");

    [TestMethod]
    public void TheReadingsStayInTheFileUntilTheyArePlayed()
    {
        File.WriteAllLines(Saved, Lines);
        Recording recording = RecordingFile.ReadIfOne(Saved)!;
        CollectionAssert.AreEqual(Lines[1..].SelectMany(line => StreamLine.Parse(line)!.AdcCodes).ToArray(), recording.AdcCodes.ToArray());

        File.WriteAllLines(Saved, Lines[..^1]);

        Assert.Contains("changed while", Assert.ThrowsExactly<RefusedException>(() => recording.AdcCodes.Sum()).Message);
    }

    public void Dispose() => _folder.Dispose();

    private static int Readings(string[] lines) => lines[1..].Sum(block => (block.Length - 50) / 2);

    private ToolResult Replay(string[] lines) => Tool.Run("run", _folder.Write("changed.txt", string.Join('\n', lines)));

    private ToolResult Watch(Func<string, string, string?> tamper)
    {
        using var rig = new Rig(BoardModel.Ideal);
        return new ScriptedWire(line => tamper(line, rig.Ask(line) + "\n")).Device("watch", "--seconds", "1", "-o", Saved, "--json");
    }
}
