using System.Text;
using System.Text.Json;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link.Recordings;

namespace NanoUpsampler.Tests.Link;

[TestClass]
public sealed class RecordingTests
{
    // These must open for ever. Each DAC code is a sixteenth of an ADC code, or of the mean of two.
    private const string Version1 = """
        {
          "format": "nanoupsampler-recording",
          "version": 1,
          "identity": "NanoUpsampler,ESP32,0,1.0.0",
          "settings": { "kernel": "linear", "factor": 2, "rateHz": 100, "bias": "mid", "gain": "1", "output": "dac" },
          "late": 0,
          "adcCodes": [1600, 3200, 0, 640],
          "dacCodes": [100, 100, 150, 200, 100, 0, 20, 40]
        }
        """;

    // Here they are sixteen times as large, with weights of a quarter, one and three quarters.
    private const string Version1WithTable = """
        {
          "format": "nanoupsampler-recording",
          "version": 1,
          "identity": "NanoUpsampler,ESP32,0,1.0.0",
          "settings": { "kernel": "user", "factor": 2, "rateHz": 2000, "bias": "auto", "gain": "1", "output": "i2s" },
          "late": 3,
          "adcCodes": [1000, 2000],
          "dacCodes": [16000, 16000, 20000, 32000],
          "table": { "delayHalves": 2, "impulse": [4194304, 16777216, 12582912] }
        }
        """;

    [TestMethod]
    [DataRow(Version1, 8, false)]
    [DataRow(Version1WithTable, 4, true)]
    public void Version1OpensAndReplays(string text, int outputs, bool wasLate)
    {
        ToolResult result = Replay(text).Succeeded();
        Assert.Contains($"all {outputs} of the board's DAC codes are the desktop's", result.Out);
        Assert.AreEqual(wasLate, result.Error.Contains("late", StringComparison.Ordinal));
    }

    [TestMethod]
    [DataRow("--json")]
    [DataRow("--kernel linear --bias 2048 --rate 50")]
    [DataRow("--board esp32")]
    public void AWrongCodeFailsAndIsNamed(string options)
    {
        ToolResult result = Replay(Version1.Replace("0, 20, 40", "0, 21, 41", StringComparison.Ordinal), options.Split(' '));
        Assert.AreEqual(1, result.ExitCode);
        Assert.Contains("output 6 is 21 on the board and 20 on the desktop", result.Out);
    }

    [TestMethod]
    public void OptionsOverrideTheSettingsAndNothingIsThenCompared()
    {
        JsonElement result = Replay(Version1, "--kernel", "hold", "--json").Succeeded().Json;
        string[] keys = ["kernel", "factor", "rateHz", "inputSamples", "outputSamples"];
        Assert.AreEqual("hold 2 100 4 8", string.Join(' ', keys.Select(key => result.GetProperty(key))));
        Assert.IsFalse(result.GetProperty("recording").GetProperty("compared").GetBoolean());
        Replay(Version1, "--fit-input").Refused("--fit-input", "recording");
        Replay(Version1WithTable, "--factor", "4").Refused("factor 2");
    }

    [TestMethod]
    [DataRow("\"version\": 1", "\"version\": 3", "version 3")]
    [DataRow("\"version\": 1,", "", "\"version\"")]
    [DataRow("-recording", "-diary", "\"format\"")]
    [DataRow("40]\n}", "4", "cut short")]
    [DataRow("150,", "150", "line 8")]
    [DataRow("150,", "", "need 8 DAC codes")]
    [DataRow("150,", "256,", "DAC code 2 is 256")]
    [DataRow("3200", "-1", "ADC code 1 is -1")]
    [DataRow("3200", "3200.5", "adcCodes")]
    [DataRow("[1600, 3200, 0, 640]", "null", "adcCodes")]
    [DataRow("[1600, 3200, 0, 640]", "[]", "no ADC codes")]
    [DataRow("\"late\": 0,", "", "no 'late'")]
    [DataRow("\"late\": 0,", "\"late\": 0, \"late\": 1,", "twice")]
    [DataRow("\"factor\": 2", "\"factor\": 0", "factor")]
    [DataRow("\"mid\"", "\"high\"", "bias")]
    [DataRow("\"linear\"", "\"user\"", "table")]
    [DataRow("\"linear\"", "\"wobble\"", "wobble")]
    public void ADamagedOrLaterFileIsRefusedWithTheReason(string from, string to, string reason) =>
        Replay(Version1.Replace(from, to, StringComparison.Ordinal)).Refused(reason);

    [TestMethod]
    public void DamageIsOnlyEverARefusal()
    {
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 1500; round++)
        {
            string[] pieces = ["", "null", "-", "9999999999", "\"", "\\ud800", "{}", "[", ",", "1e9", "0", "\0"];
            int at = random.Next(Version1WithTable.Length - 8);
            try
            {
                string changed = Version1WithTable.Remove(at, random.Next(8)).Insert(at, pieces[random.Next(pieces.Length)]);
                Assert.IsNull(RecordingFile.Parse(changed).Fault());
            }
            catch (RefusedException)
            {
                refused++;
            }
        }

        Assert.IsGreaterThan(1000, refused);
    }

    [TestMethod]
    public void InspectSummarizesARecordingHoweverAnEditorSavedIt()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("bench.wav"), Version1.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        JsonElement result = Tool.Run("inspect", folder.PathOf("bench.wav"), "--json").Succeeded().Json;
        string[] keys = ["name", "samples", "first", "last", "min", "max"];
        Assert.AreEqual("ADC 4 1600 640 0 3200", string.Join(' ', keys.Select(key => result.GetProperty("channels")[0].GetProperty(key))));
        Assert.AreEqual(100, result.GetProperty("rateHz").GetInt32());
    }

    [TestMethod]
    public void ARecordingHoldsTheGeneratorsSine()
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard();
        board.Device("record", "-o", folder.PathOf("bench.csv"), "--samples", "40").Succeeded();
        int[] codes = [.. RecordingFile.ReadIfOne(folder.PathOf("bench.csv"))!.AdcCodes];
        Assert.HasCount(40, codes);

        // From the second on, readings are a quarter of a cycle apart, so each pair is a sine and a cosine.
        foreach (var (first, second) in codes.Skip(1).Zip(codes.Skip(2)))
        {
            Assert.AreEqual(LiveBoard.PeakVolts * 4096 / 3.3, double.Hypot(first - 2048, second - 2048), 1);
        }
    }

    [TestMethod]
    [DataRow("CONF min-norm,1,DAC,AUTO,1,200")]
    [DataRow("CONF cic3-direct,2,DAC,1900,3.5,50")]
    [DataRow("CONF min-norm,32,I2S,AUTO,FIT,125")]
    [DataRow("TABL:BEG 2,2,3;DATA 9000000,16777216,7000000;END;:KERN user")]
    public void WhatTheEsp32RecordsReplaysBitForBit(string commands)
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard(BoardModel.Esp32);
        Assert.AreEqual("0,\"No error\"", board.Ask($"{commands};:SYST:ERR?"));
        board.Device("record", "-o", folder.PathOf("bench.json"), "--samples", "25").Succeeded();
        JsonElement result = Tool.Run("run", folder.PathOf("bench.json"), "--json").Succeeded().Json;
        Assert.AreEqual(25, result.GetProperty("inputSamples").GetInt32());
        Assert.IsTrue(result.GetProperty("recording").GetProperty("compared").GetBoolean());
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(6)]
    [DataRow(341)]
    public void ARecordingIsNotMistakenForAnInstrumentsExport(int inputs)
    {
        using var folder = new TempFolder();
        Recording recording =
            RecordingFile.Parse(Version1) with { AdcCodes = [.. Enumerable.Range(1000, inputs)], DacCodes = new int[2 * inputs] };
        string path = folder.Write("bench.json", RecordingFile.Write(recording));
        Tool.Run("convert", path, "--file-rate", "100", "--factor", "2", "-o", folder.PathOf("out.wav")).Refused("bench.json");
    }

    [TestMethod]
    public void MoreThanTheBoardHoldsIsRefusedAndWritesNothing()
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard();
        board.Device("record", "-o", folder.PathOf("bench.json"), "--samples", "100000")
            .Refused($"at most {board.Ask("REC:CAP?")} samples");
        Assert.IsEmpty(Directory.GetFiles(folder.Root));
    }

    [TestMethod]
    public void ARecordingThatStopsIsNotWaitedFor()
    {
        using var folder = new TempFolder();
        var wire = new ScriptedWire(line => MockBoard.UsualReply(line)
            ?? (line[..7] switch { "REC:CAP" => "341;", "REC:STA" => "", _ => "7;" }) + MockBoard.NoError);
        wire.Device("record", "-o", folder.PathOf("bench.json")).Refused("stopped after 7 of 341");
    }

    private static ToolResult Replay(string text, params string[] options)
    {
        using var folder = new TempFolder();
        return Tool.Run(["run", folder.Write("bench.rec", text), .. options]);
    }
}
