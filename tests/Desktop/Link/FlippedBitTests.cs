using System.Text.Json.Nodes;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Tests.Board;
using NanoUpsampler.Tests.Calibration;

namespace NanoUpsampler.Tests.Link;

/// <summary>
/// Runs each verb again and again with one bit flipped on the line, and then asks the board itself what it has.
/// The places are a seeded few in each direction. FUZZ_ROUNDS asks for more, up to every bit of every byte.
/// </summary>
[TestClass]
public sealed class FlippedBitTests : IDisposable
{
    private const string Start = "min-norm,5,DAC,AUTO,1,200";
    private const string LoadBox = "TABL:BEG 2,1,2;DATA 16777216,16777216;END";
    private const string PlayBox = $"{LoadBox};:KERN user";
    private const string BoxTable = "2,1,16777216,16777216";

    private static readonly string BowedKnots = string.Join(',', Chips.BowedKnots());

    private readonly TempFolder _folder = new();
    private readonly Rig _rig;

    // The ideal board is the quickest to simulate, but it refuses no rate.
    public FlippedBitTests(TestContext test)
    {
        bool refuses = test.TestName.Contains("Refused", StringComparison.Ordinal);
        _rig = new Rig(refuses ? BoardModel.Esp32 : BoardModel.Ideal) { KeepsCodes = false };
        _rig.Chip.Clock.LongestSkipMicroseconds = 250;
    }

    private string Saved => _folder.PathOf("saved");

    [TestMethod]
    public void Set() => WithEachFlip(100, $"CONF {Start};:MED 1", ["set", "--rate", "250", "--median", "3", "--json"], result =>
    {
        JsonNode status = JsonNode.Parse(result.Succeeded().Out)!;
        string[] keys = ["identity", "kernel", "factor", "rateHz", "bias", "gain", "output", "median", "calibrated", "late", "clipped"];
        Assert.AreEqual($"{_rig.Ask("*IDN?")} min-norm 5 250 auto 1 dac 3 false 0 0", string.Join(' ', keys.Select(key => status[key])));
        Assert.AreEqual("min-norm,5,DAC,AUTO,1,250;3", _rig.Ask("CONF?;MED?"));
    });

    [TestMethod]
    public void SetOfATable() => WithEachFlip(50, PlayBox, SetTriangle("100"), result =>
    {
        result.Succeeded();
        Assert.AreEqual("user,2,DAC,AUTO,1,100;2,2,8388608,16777216,8388608", _rig.Ask("CONF?;TABL?"));
    });

    [TestMethod]
    public void SetThatIsRefused() => WithEachFlip(15, LoadBox, SetTriangle("9000"), result =>
    {
        result.Refused("highest rate");
        Assert.AreEqual($"{Start};{BoxTable}", _rig.Ask("CONF?;TABL?"));
    });

    [TestMethod]
    [DataRow("RATE 9000;", "RATE 300;")]
    [DataRow(",9000;", ",100;")]
    public void AGarbledRateThatTheBoardTakesIsUndoneWhenTheRightOneIsRefused(string sent, string arrives)
    {
        int garbled = 0;
        var wire = new ScriptedWire(line =>
            _rig.Ask(line.Contains(sent) && garbled++ == 0 ? line.Replace(sent, arrives) : line) + "\n");
        RemoteBoard board = wire.Connect();
        var tooFast = board.ReadSettings() with { RateHz = 9000 };
        Action change = sent[0] == 'R' ? () => board.Set("RATE 9000") : () => board.Configure(tooFast);

        Assert.Contains("highest rate", Assert.ThrowsExactly<RefusedException>(change).Message);
        Assert.AreEqual((3, Start), (garbled, _rig.Ask("CONF?")));
    }

    [TestMethod]
    [DataRow("save", "250")]
    [DataRow("forget", "200")]
    public void SaveAndForget(string verb, string rateAtPowerOn) => WithEachFlip(40, "RATE 100;*SAV 0;RATE 250", [verb], result =>
    {
        Assert.Contains("min-norm, factor 5, bias auto, gain 1, output dac, rate 250 Hz", result.Succeeded().Out);
        Assert.AreEqual(rateAtPowerOn, _rig.Ask("*RCL 0;RATE?"));
    });

    [TestMethod]
    public void Calibrate()
    {
        _rig.Chip.HasJumper = true;
        WithEachFlip(10, "CAL:CLE", ["calibrate", "-o", Saved, "--json"], result =>
        {
            var levels = result.Succeeded().Json.GetProperty("levels").EnumerateArray().Select(level => 16 * level.GetDouble());
            Assert.AreEqual(_rig.Ask("CAL:CURV?"), string.Join(',', levels));
            Assert.AreEqual(_rig.Ask("CAL:KNOT?"), string.Join(',', CalibrationFile.Read(Saved).Knots()));
        });
    }

    [TestMethod]
    public void CalibrateFromAFile() => WithEachFlip(30, "CAL:CLE", ["calibrate", "--load", BowedFile()], result =>
    {
        result.Succeeded();
        Assert.AreEqual(BowedKnots, _rig.Ask("CAL:KNOT?"));
    });

    [TestMethod]
    public void CalibrateToClear()
    {
        string load = string.Join('\n', Chips.BowedKnots().Chunk(45).Select(knots => $"CAL:DATA {string.Join(',', knots)}"));
        WithEachFlip(30, $"CAL:BEG\n{load}\nCAL:END", ["calibrate", "--clear"], result =>
        {
            Assert.Contains("not calibrated", result.Succeeded().Out);
            Assert.AreEqual("0", _rig.Ask("CAL:ACT?"));
        });
    }

    [TestMethod]
    public void Record() => WithEachFlip(50, PlayBox, ["record", "--samples", "12", "-o", Saved], result =>
    {
        result.Succeeded();
        Recording recording = AssertSavedWithTheBoardsSetup();
        Assert.AreEqual((12, 0), (recording.AdcCodes.Count, recording.Late));
        Assert.StartsWith($"{string.Join(',', recording.AdcCodes)},", $"{_rig.Ask("REC:ADC?")},");
        Assert.StartsWith($"{string.Join(',', recording.DacCodes)},", $"{_rig.Ask("REC:DAC?")},");
    });

    [TestMethod]
    public void Watch() => WithEachFlip(50, PlayBox, ["watch", "--seconds", "0.2", "-o", Saved], result =>
    {
        Assert.Contains("PASSED", result.Succeeded().Out);
        Assert.IsTrue(AssertSavedWithTheBoardsSetup().Watched!.Passed);
    });

    [TestMethod]
    public void Verify() => WithEachFlip(4, "*CLS", ["verify"], result => Assert.Contains("PASSED", result.Succeeded().Out));

    public void Dispose()
    {
        _rig.Dispose();
        _folder.Dispose();
    }

    private string BowedFile() => _folder.Write("bowed.json", CalibrationFile.Write(new(Chips.BowedKnots())));

    private string[] SetTriangle(string rate) =>
        ["set", "--kernel", _folder.Write("fir.txt", "0.5 1 0.5"), "--factor", "2", "--rate", rate];

    private Recording AssertSavedWithTheBoardsSetup()
    {
        Recording recording = RecordingFile.ReadIfOne(Saved)!;
        KernelTable table = recording.UserTable!;
        Assert.AreEqual(_rig.Ask("*IDN?"), recording.Identity);
        Assert.AreEqual("user, factor 2, bias auto, gain 1, output dac, rate 200 Hz", $"{recording.Settings}");
        Assert.AreEqual(BoxTable, $"{table.Factor},{table.DelayHalves},{string.Join(',', RemoteBoard.Weights(table))}");
        return recording;
    }

    private void WithEachFlip(int usualRounds, string setUp, string[] verb, Action<ToolResult> check)
    {
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out int asked) ? asked : usualRounds;
        var random = new Random(1);
        foreach (bool isToBoard in (bool[])[true, false])
        {
            // Every byte has one bit flipped before any has a second.
            int[] places = [.. Enumerable.Range(0, Run(isToBoard, place: -1, bit: 0))];
            random.Shuffle(places);
            for (int round = 0; round < Math.Min(rounds, 8 * places.Length); round++)
            {
                var (pass, index) = Math.DivRem(round, places.Length);
                Run(isToBoard, places[index], (index + pass) % 8);
            }
        }

        // Returns the count of bytes that went that way.
        int Run(bool isToBoard, int place, int bit)
        {
            _rig.Obey(setUp);
            File.Delete(Saved);
            int bytes = 0;
            byte[] Flip(byte value) => [(byte)(bytes++ == place ? value ^ (1 << bit) : value)];
            RigWire wire = isToBoard ? new(_rig) { Haste = 4, ToBoard = Flip } : new(_rig) { Haste = 4, FromBoard = Flip };
            ToolResult result = wire.Device(verb);
            try
            {
                Assert.AreEqual("0", _rig.Ask("SYST:ERR:COUN?"));
                check(result);
            }
            catch (AssertFailedException failure)
            {
                Assert.Fail($"With bit {bit} of byte {place} {(isToBoard ? "to" : "from")} the board: {failure.Message}");
            }

            return bytes;
        }
    }
}
