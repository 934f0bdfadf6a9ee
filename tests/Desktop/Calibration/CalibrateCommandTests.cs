using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Tests.Link;

namespace NanoUpsampler.Tests.Calibration;

/// <summary><c>device calibrate</c>, and the other commands on a calibrated board.</summary>
[TestClass]
public sealed class CalibrateCommandTests : IDisposable
{
    private static readonly string BowedKnots = string.Join(',', Chips.BowedKnots());

    private readonly TempFolder _folder = new();
    private readonly string _bowed;

    public CalibrateCommandTests() => _bowed = _folder.Write("bowed.json", CalibrationFile.Write(new AdcCorrection(Chips.BowedKnots())));

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void ItMeasuresWritesPlotsAndClears()
    {
        BoardModel chip = Chips.Bent(1) with { NanosecondsPerInstruction = 0 };
        using var board = new LiveBoard(chip, hasJumper: true);
        var (file, plot) = (_folder.PathOf("cal.json"), _folder.PathOf("cal.svg"));
        Assert.IsFalse(IsCalibrated(board.Device("status", "--json")));

        JsonElement json = board.Device("calibrate", "-o", file, "--plot", plot, "--json").Succeeded().Json;

        var errors = from dacCode in Enumerable.Range(0, 256)
                     let code = chip.ExactAdcCode(chip.DacVolts(dacCode))
                     where code is > 4 and < 4091
                     select Math.Abs(code - (16 * dacCode));
        Assert.AreEqual(errors.Max(), json.GetProperty("worstErrorCodesBefore").GetDouble(), 3);
        Assert.IsInRange(1, 8, json.GetProperty("worstErrorCodesAfter").GetDouble());
        Assert.AreEqual(chip.AdcNoiseCodes, json.GetProperty("noiseCodes").GetDouble(), 0.15);
        Assert.AreEqual((0, 0), (json.GetProperty("spikePercent").GetDouble(), json.GetProperty("advice").GetArrayLength()));
        Assert.AreEqual(board.Ask("CAL:KNOT?"), string.Join(',', CalibrationFile.Read(file).Knots()));
        Assert.IsTrue(Array.TrueForAll(["before", "after", "DAC code"], XElement.Load(plot).Value.Contains));
        Assert.IsTrue(IsCalibrated(board.Device("status", "--json")));
        Assert.IsFalse(IsCalibrated(board.Device("calibrate", "--clear", "--json")));
    }

    [TestMethod]
    public void ItReportsTheSpikesThePurityThatTheyAllowAndWhatHelps()
    {
        double[] errors = Chips.SpikyErrors(1);
        BoardModel chip = Chips.Bent(2) with { NanosecondsPerInstruction = 0, AdcNoiseCodes = 0, AdcNoiseSequence = errors };
        using var board = new LiveBoard(chip, hasJumper: true);
        var (file, converters) = (_folder.PathOf("cal.json"), _folder.Write("chip.json", Chips.ConvertersJson(chip)));

        JsonElement json = board.Device("calibrate", "-o", file, "--json").Succeeded().Json;

        string[] run = ["run", _folder.Write("in.csv", Chips.WideSineCsv()), "--kernel", "lagrange4", "--converters", converters];
        double sinadDb = Tool.Run([.. run, "--calibration", file, "--json"]).Succeeded().Json.GetProperty("sinadDb").GetDouble();
        Assert.AreEqual(100 * errors.Average(error => Math.Abs(error) > 32 ? 1 : 0), json.GetProperty("spikePercent").GetDouble(), 0.5);
        Assert.AreEqual(Math.Sqrt(errors.Average(error => error * error)), json.GetProperty("wholeNoiseCodes").GetDouble(), 2);
        Assert.AreEqual(sinadDb, json.GetProperty("purityDb").GetDouble(), 1.5);
        Assert.MatchesRegex(@"(?s)% of the readings.*about 32 dB.*100 nF.*Wi-Fi.*--median 5.*PASSED", board.Device("calibrate").Out);
    }

    [TestMethod]
    public void NoMedianIsAdvisedAgainstSpikesThatComeInRuns()
    {
        double[] errors = [.. Chips.SpikyErrors(2).Take(1001).SelectMany(error => Enumerable.Repeat(error, 7))];
        using var board = new LiveBoard(BoardModel.Ideal with { AdcNoiseSequence = errors }, hasJumper: true);

        JsonElement advice = board.Device("calibrate", "--json").Succeeded().Json.GetProperty("advice");

        Assert.Contains("100 nF", advice.EnumerateArray().Single().GetString()!);
    }

    [TestMethod]
    public void StuckDacCodesFailItAndAreNamed()
    {
        double[] volts = [.. Enumerable.Range(0, 256).Select(code => code % 32 == 16 ? 3.3 : BoardModel.Ideal.DacVolts(code))];
        using var board = new LiveBoard(BoardModel.Ideal with { DacCurve = volts }, hasJumper: true);

        ToolResult result = board.Device("calibrate");

        Assert.AreEqual(1, result.ExitCode);
        Assert.MatchesRegex(@"FAILED +The DAC is faulty.*code 15 reads 240 and code 16 reads 4095.*\s+The board is still not", result.Out);
        Assert.DoesNotContain("Purity", result.Out);
    }

    [TestMethod]
    public void FirmwareThatDoesNotMeasureSpikesIsStillCalibratedButNotVouchedFor()
    {
        using var board = new LiveBoard(hasJumper: true);
        using var older = MockBoard.Before(
            board, (line, reply) => line.StartsWith("CAL:NOIS", StringComparison.Ordinal) ? "-113,\"Undefined header\"\n" : reply);

        string text = older.Device("calibrate").Succeeded().Out;

        Assert.MatchesRegex(@"stuck DAC codes.*upsampler flash.*\s+PASSED.*the board is calibrated", text);
        Assert.DoesNotContain("Both converters work", text);
    }

    [TestMethod]
    public void WithTheGeneratorOnItFailsAndKeepsTheEarlierCalibrationAndFile()
    {
        using var board = new LiveBoard(BoardModel.Esp32, speed: 100);
        board.Device("calibrate", "--load", _bowed).Succeeded();
        string file = _folder.Write("cal.json", "earlier");

        ToolResult result = board.Device("calibrate", "-o", file, "--plot", _folder.PathOf("cal.svg"));

        Assert.AreEqual(1, result.ExitCode);
        Assert.MatchesRegex(@"generator.*GPIO25.*GPIO34.*\s+The earlier calibration stays", result.Out);
        Assert.AreEqual(("earlier", BowedKnots), (File.ReadAllText(file), board.Ask("CAL:KNOT?")));
        Assert.Contains("failed", XElement.Load(_folder.PathOf("cal.svg")).Value);
    }

    [TestMethod]
    [DataRow(",107,", ",108,")]
    [DataRow(",107,", ",907,")]
    [DataRow(",107,", ",1x7,")]
    [DataRow(",107,", ",107")]
    public void AGarbledKnotIsSentAgainAndNeverTaken(string sent, string received)
    {
        using var board = new LiveBoard();
        var (garbled, ends) = (0, 0);
        using (var real = new RawClient(board.Port))
        {
            using var noisy = new MockBoard(Forward);
            noisy.Device("calibrate", "--load", _bowed).Succeeded();

            string Forward(string line)
            {
                ends += line.StartsWith("CAL:END", StringComparison.Ordinal) ? 1 : 0;
                bool garbles = line.Contains(sent, StringComparison.Ordinal) && garbled++ < 2;
                return real.Ask(garbles ? line.Replace(sent, received, StringComparison.Ordinal) : line) + "\n";
            }
        }

        Assert.AreEqual((3, 1, BowedKnots), (garbled, ends, board.Ask("CAL:KNOT?")));
    }

    [TestMethod]
    public void ACalibrationThatCannotBeStoredIsUsedWithAWarning()
    {
        using var board = new LiveBoard(drive: new Drive { RoomBytes = 100 });

        ToolResult result = board.Device("calibrate", "--load", _bowed, "--json");

        Assert.IsTrue(IsCalibrated(result));
        Assert.Contains("lasts only until the board is reset", result.Error);
    }

    [TestMethod]
    public void FirmwareWithNoCalibrationStillHasAStatus()
    {
        using var board = new LiveBoard();
        Assert.IsFalse(IsCalibrated(AsOlderFirmware(board, "status", "--json")));
        AsOlderFirmware(board, "calibrate").Refused("cannot be calibrated", "flash");
    }

    [TestMethod]
    [DataRow("CONF lagrange4,5,DAC,AUTO,1,200")]
    [DataRow("CONF min-norm,1,DAC,AUTO,1,200")]
    [DataRow("CONF lagrange6,12,DAC,MID,1,100")]
    [DataRow("CONF min-norm,32,I2S,AUTO,FIT,125")]
    public void ARecordingHoldsRawCodesAndReplaysWithItsCalibration(string settings)
    {
        using var board = new LiveBoard();
        string path = _folder.PathOf("bench.json");
        board.Device("calibrate", "--load", _bowed).Succeeded();
        Assert.AreEqual("0,\"No error\"", board.Ask($"{settings};:SYST:ERR?"));
        board.Device("record", "-o", path, "--samples", "25").Succeeded();

        Assert.Contains("DAC codes are the desktop's", Tool.Run("run", path).Succeeded().Out);
        JsonObject file = JsonNode.Parse(File.ReadAllText(path))!.AsObject();
        Assert.AreEqual(2, (int)file["version"]!);
        file.Remove("calibration");
        string stripped = _folder.Write("stripped.json", file.ToJsonString());
        Assert.AreEqual(1, Tool.Run("run", stripped).ExitCode);
        Assert.Contains("not made with this calibration", Tool.Run("run", stripped, "--calibration", _bowed).Succeeded().Out);
    }

    [TestMethod]
    public void VerifyChecksTheCalibrationToo()
    {
        using var board = new LiveBoard();
        board.Device("calibrate", "--load", _bowed).Succeeded();
        Assert.AreEqual(118, VerifyOneKernel(board, reply => reply).Succeeded().Json.GetProperty("correctedCodes").GetInt32());

        ToolResult result = VerifyOneKernel(board, reply => reply.StartsWith("90,", StringComparison.Ordinal) ? $"91{reply[2..]}" : reply);

        Assert.AreEqual(1, result.ExitCode);
        Assert.Contains("makes 91 of ADC code 0 on the board, and 90 on the desktop", result.Out);
    }

    [TestMethod]
    public void TheCrossCheckFailsABoardThatIgnoresItsCalibration()
    {
        var scaling = new Scaling(12, 8, Scaling.MidBias);
        var check = new CrossCheck(Kernel.OfTable(Kernels.Build("hold", 1)), scaling, gain: 1, new AdcCorrection(Chips.BowedKnots()));

        // Knots 64 and 65 are 1147 and 1163.
        Assert.AreEqual(1155, check.Input(1032));
        check.Output(1032 / 16);

        Assert.AreEqual(1, check.Misses);
    }

    [TestMethod]
    [DataRow("\"version\": 1", "\"version\": 2", "version 2")]
    [DataRow("-calibration", "-diary", "\"format\"")]
    [DataRow("[90,", "[", "257 knots, not 256")]
    [DataRow(",107,", ",7,", "Knot 1")]
    [DataRow(",107,", ",107.5,", "\"knots[1]\" is 107.5, not a whole number")]
    [DataRow(",107,", ",null,", "\"knots[1]\" is null, not a whole number")]
    [DataRow("\"knots\"", "\"knots\": [], \"knots\"", "\"knots\" appears twice.")]
    [DataRow("\"knots\"", "\"knots\": 5, \"other\"", "\"knots\" holds the wrong kind")]
    public void ABadFileIsRefusedBeforeTheBoardIsSought(string from, string to, string reason)
    {
        string path = _folder.Write("bad.json", File.ReadAllText(_bowed).Replace(from, to, StringComparison.Ordinal));

        Tool.Run("device", "calibrate", "--load", path).Refused("bad.json", reason);
        Tool.Run("run", "--calibration", path).Refused("bad.json", reason);
    }

    [TestMethod]
    [DataRow(",107,", ",107.0,")]
    [DataRow(",107,", ",1.07e2,")]
    [DataRow("\"version\": 1", "\"version\": 1.0")]
    public void AWholeNumberMayBeWrittenAsAnyOther(string from, string to)
    {
        string path = _folder.Write("edited.json", File.ReadAllText(_bowed).Replace(from, to, StringComparison.Ordinal));
        CollectionAssert.AreEqual(Chips.BowedKnots(), CalibrationFile.Read(path).Knots());
    }

    [TestMethod]
    public void OptionsThatContradictAreRefused()
    {
        Tool.Run("device", "calibrate", "--load", _bowed, "--clear").Refused("--load", "--clear");
        Tool.Run("device", "calibrate", "--clear", "-o", _folder.PathOf("cal.json")).Refused("--clear", "-o");
    }

    private static bool IsCalibrated(ToolResult status) => status.Succeeded().Json.GetProperty("calibrated").GetBoolean();

    private static ToolResult AsOlderFirmware(LiveBoard board, params string[] args)
    {
        using var older = MockBoard.Before(
            board, (line, reply) => line.StartsWith("CAL:", StringComparison.Ordinal) ? "-113,\"Undefined header\"\n" : reply);
        return older.Device(args);
    }

    private static ToolResult VerifyOneKernel(LiveBoard board, Func<string, string> changeCorrected)
    {
        using var between = MockBoard.Before(board, (line, reply) => line.Split(' ', ';')[0] switch
        {
            "KERN:CAT?" => "cic3;0,\"No error\"\n",
            "CAL:APPL?" => changeCorrected(reply),
            _ => reply,
        });
        return between.Device("verify", "--json");
    }
}
