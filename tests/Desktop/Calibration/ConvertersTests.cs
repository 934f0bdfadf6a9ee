using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using NanoUpsampler.Board;
using NanoUpsampler.Esp32;
using NanoUpsampler.Tests.Board;

namespace NanoUpsampler.Tests.Calibration;

/// <summary>Measured curves and the jumper on the virtual board, and a sine's purity at its DAC pin.</summary>
[TestClass]
public sealed class ConvertersTests : IDisposable
{
    private static readonly string[] SlowSine = ["run", "--kernel", "lagrange4", "--signal", "sine:3.17", "--seconds", "10", "--json"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void ACsvHoldsTheMeasuredDacsVoltsForWhatTheMeasuredAdcRead()
    {
        // 0.5 V is code 320 and 2 V is 2560, which are DAC codes 20 and 160.
        BoardModel chip = BoardModel.Ideal with
        {
            AdcCurve = [(0, 0), (1, 640), (2.5, 3520)],
            DacCurve = [.. Enumerable.Range(0, 256).Select(code => code * code / 20000.0)],
        };
        string input = _folder.Write("in.csv", Chips.Csv(8, seconds => seconds < 0.02 ? 0.5 : 2));
        string output = _folder.PathOf("out.csv");

        Tool.Run("run", input, "--kernel", "hold", "--factor", "1", "--converters", Write(chip), "-o", output).Succeeded();

        double[] volts = [.. File.ReadLines(output).Skip(1).Select(row => double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture))];
        CollectionAssert.AreEqual(Enumerable.Repeat(0.02, 4).Concat(Enumerable.Repeat(1.28, 4)).ToArray(), volts);
    }

    [TestMethod]
    public void ThroughTheJumperTheAdcReadsTheDac()
    {
        using var rig = new Rig(BoardModel.Ideal with { DacCurve = [.. Enumerable.Repeat(3.3 / 4, 256)] });
        rig.Chip.HasJumper = true;

        Assert.AreEqual(1024, rig.Run(0.05).Inputs.Select(input => input.Code).Distinct().Single());
    }

    [TestMethod]
    public void ASequenceOfErrorsIsAddedToSuccessiveReadingsRoundAndRound()
    {
        BoardModel chip = ConvertersFile.FitTo(BoardModel.Ideal, Write(BoardModel.Ideal with { AdcNoiseSequence = [5, -3000, 0.6] }));
        using var rig = new Rig(chip) { Signal = _ => 0 };

        Assert.AreEqual("2053 0 2049 2053 0 2049 2053", string.Join(' ', rig.Run(0.05).Inputs.Take(7).Select(input => input.Code)));
    }

    [TestMethod]
    public void TheJumperTakesTheGeneratorsPlace() =>
        Tool.Run("board", "--listen", "0", "--loopback", "--signal", "dc").Refused("--loopback", "--signal");

    [TestMethod]
    public void EightPerfectBitsGiveTheTextbookPurity()
    {
        JsonElement json = Tool.Run([.. SlowSine, "--amplitude", "0.5"]).Succeeded().Json;

        Assert.AreEqual((6.02 * 7) + 1.76, json.GetProperty("sinadDb").GetDouble(), 0.3);
        Assert.AreEqual(1, json.GetProperty("pinGain").GetDouble(), 0.001);
        Assert.AreEqual(0, json.GetProperty("pinOffsetVolts").GetDouble(), 0.0005);
    }

    [TestMethod]
    public void ABowedDacGivesTheSecondHarmonicAndOffsetOfItsFormula()
    {
        // With x = 0.8 sin, 1.5 x + 0.1 x² is a sine of 1.2 V with a second harmonic and an offset of 0.032 V each.
        IEnumerable<double> levels = Enumerable.Range(0, 256).Select(code => (code / 128.0) - 1);
        BoardModel chip = BoardModel.Ideal with { DacCurve = [.. levels.Select(x => 1.65 + (1.5 * x) + (0.1 * x * x))] };
        string input = _folder.Write("in.csv", Chips.Csv(2000, seconds => 1.65 + (0.8 * 1.65 * Math.Sin((23.4 * seconds) + 1))));

        JsonElement json = Tool.Run("run", input, "--kernel", "lagrange4", "--converters", Write(chip), "--json").Succeeded().Json;

        double roundingPower = Math.Pow(1.5 / 128, 2) / 12;
        Assert.AreEqual(10 * Math.Log10(0.72 / ((0.032 * 0.032 / 2) + roundingPower)), json.GetProperty("sinadDb").GetDouble(), 0.1);
        Assert.AreEqual(1.5 / 1.65, json.GetProperty("pinGain").GetDouble(), 0.001);
        Assert.AreEqual(0.032, json.GetProperty("pinOffsetVolts").GetDouble(), 0.0005);
    }

    [TestMethod]
    [DataRow("--signal triangle:3")]
    [DataRow("--signal sine:0.3")]
    [DataRow("--signal sine:100")]
    [DataRow("--signal sine:130")]
    [DataRow("--amplitude 0")]
    [DataRow("--amplitude 0.0001")]
    [DataRow("--seconds 0.02")]
    public void OnlyAWholeSineBelowHalfTheRateHasAPurity(string options) => AssertNoPurity(options.Split(' '));

    [TestMethod]
    public void AFileThatIsNoSineHasNone()
    {
        string twoTones = Chips.Csv(400, seconds => 1.6 + Math.Sin(40 * seconds) + (0.1 * Math.Sin(97 * seconds)));

        AssertNoPurity([_folder.Write("two.csv", twoTones)]);
        AssertNoPurity([_folder.Write("steady.csv", Chips.Csv(400, _ => 1.6))]);
    }

    [TestMethod]
    [DataRow("version", "3", "version 3")]
    [DataRow("format", "\"other\"", "nanoupsampler-converters")]
    [DataRow("adc", "[[0,0]]", "at least two")]
    [DataRow("adc", "[[0,0],null]", "\"adc\"[1] is not a pair")]
    [DataRow("adc", "[[1,0],[1,9]]", "rising")]
    [DataRow("adc", "[[1,9],[2,0]]", "rising")]
    [DataRow("adc", "[[0,0],[4095,3.3]]", "voltage of \"adc\"[1] is 4095")]
    [DataRow("adcNoiseCodes", "-1", "adcNoiseCodes")]
    [DataRow("adcNoiseSequence", "[]", "at least one error")]
    [DataRow("adcNoiseSequence", "[0,-5000]", "\"adcNoiseSequence\"[1] is -5000, not from -4096 to 4096")]
    [DataRow("adcNoiseSequence", "[0,null]", "adcNoiseSequence")]
    [DataRow("dacVolts", "[1,2]", "256 values")]
    [DataRow("dacVolts", "null", "dacVolts")]
    public void ABadConvertersFileIsRefused(string key, string value, string reason)
    {
        JsonNode file = JsonNode.Parse(Chips.ConvertersJson(BoardModel.Esp32))!;
        file[key] = JsonNode.Parse(value);

        Tool.Run("run", "--converters", _folder.Write("chip.json", file.ToJsonString())).Refused("chip.json", reason);
    }

    private static void AssertNoPurity(string[] args) =>
        Assert.AreEqual(JsonValueKind.Null, Tool.Run(["run", .. args, "--json"]).Succeeded().Json.GetProperty("sinadDb").ValueKind);

    private string Write(BoardModel chip) => _folder.Write("chip.json", Chips.ConvertersJson(chip));
}
