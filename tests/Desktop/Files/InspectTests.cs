using NanoUpsampler.Cli;

namespace NanoUpsampler.Tests.Files;

[TestClass]
public sealed class InspectTests : IDisposable
{
    private const string Capture = "Model,Q1\nTime (ms),In (mV),Out\n0,500,1\n2,-250,2\n4,1500,3\n6,750,4\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void JsonGivesEachChannelAndTheRate()
    {
        var json = Tool.Run("inspect", folder.Write("any.name", Capture), "--json").Succeeded().Json;
        var first = json.GetProperty("channels")[0];
        Assert.AreEqual(500, json.GetProperty("rateHz").GetDouble());
        Assert.AreEqual((2, "In"), (json.GetProperty("channels").GetArrayLength(), first.GetProperty("name").GetString()));
        string[] keys = ["samples", "first", "last", "min", "max"];
        CollectionAssert.AreEqual(new[] { 4, 0.5, 0.75, -0.25, 1.5 }, Array.ConvertAll(keys, key => first.GetProperty(key).GetDouble()));
    }

    [TestMethod]
    public void TextSaysWhatWasTakenAndWhatWasSkipped()
    {
        string text = Tool.Run("inspect", folder.Write("a.csv", Capture)).Succeeded().Out;
        string[] expected =
            ["column 1 ('Time'), in ms", "500 Hz, from the times", "In: mV, converted to volts; Out: none given", "line 1: notes"];
        foreach (string words in expected)
        {
            Assert.Contains(words, text);
        }
    }

    [TestMethod]
    public void AFileWithNoRateHasANoteThatNamesTheOption()
    {
        string path = folder.Write("list.txt", "1.5\n2\n");
        var json = Tool.Run("inspect", path, "--json").Succeeded().Json;
        Assert.IsNull(json.GetProperty("rateHz").GetString());
        Assert.Contains("--file-rate", json.GetProperty("rateNote").ToString());
        Assert.Contains("300 Hz", Tool.Run("inspect", path, "--rate", "300").Succeeded().Out);
    }

    [TestMethod]
    public void WarningsGoToStandardErrorAndCannotDriveATerminal()
    {
        var result = Tool.Run("inspect", folder.Write("a.csv", "t,\u001B[2J\n0.1,1\n0.2,x\n0.3,2\n")).Succeeded();
        Assert.Contains("line 3", result.Error);
        Assert.DoesNotContain('\u001B', result.Out + result.Error);
    }

    [TestMethod]
    public void AMissingFileOrAFolderIsRefused()
    {
        Tool.Run("inspect", folder.PathOf("none.wav")).Refused("no file", "none.wav");
        Tool.Run("inspect", folder.Root).Refused("folder");
    }

    [TestMethod]
    public void APipeCanBeTheInput()
    {
        folder.Write("a.csv", Capture);
        var json = Shell.Run(folder, "cat a.csv | dotnet $UPSAMPLER inspect - --json").Succeeded().Json;
        Assert.AreEqual(500, json.GetProperty("rateHz").GetDouble());
    }

    [TestMethod]
    [DataRow(true, 400, "")]
    [DataRow(false, 600, "")]
    [DataRow(true, 600, "25%")]
    public void ProgressShowsOnlyForLongWorkOnATerminal(bool isTerminal, int milliseconds, string expectedEnd)
    {
        using var error = new StringWriter();
        var clock = new SetClock();
        using (var progress = Progress.Start(new Terminal(TextReader.Null, TextWriter.Null, error, isTerminal), "Reading", 8, clock))
        {
            progress.Advance(1);
            clock.Milliseconds = milliseconds;
            progress.Advance(1);
            Assert.AreEqual(expectedEnd, error.ToString().Split(' ')[^1]);
        }

        Assert.AreEqual(expectedEnd.Length > 0, error.ToString().EndsWith(" \r", StringComparison.Ordinal));
    }

    [TestMethod]
    public void CtrlCEndsTheWork()
    {
        var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null, Interrupt: new CancellationToken(canceled: true));
        Assert.AreEqual(130, CommandLine.Run(["inspect", folder.Write("a.csv", Capture)], terminal));
    }

    private sealed class SetClock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
