using System.Text.Json;
using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Tests.Board;
using NanoUpsampler.Tests.Link.Watching;

namespace NanoUpsampler.Tests.Calibration;

/// <summary>The firmware's calibration, through its console.</summary>
[TestClass]
public sealed class SelfCalibrationTests : IDisposable
{
    private static readonly string BowedKnots = string.Join(',', Chips.BowedKnots());

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    [DataRow(4)]
    public void AWideSineComesOutTrueOnAnyChip(int seed)
    {
        BoardModel chip = Chips.Bent(seed) with { NanosecondsPerInstruction = 0 };
        using Rig rig = Calibrated(chip);
        var correction = new AdcCorrection(ScpiClient.Numbers(rig.Ask("CAL:KNOT?")));
        string calibration = _folder.Write("cal.json", CalibrationFile.Write(correction));
        string converters = _folder.Write("chip.json", Chips.ConvertersJson(chip));
        string[] run = ["run", _folder.Write("in.csv", Chips.WideSineCsv()), "--kernel", "lagrange4", "--converters", converters, "--json"];

        JsonElement raw = Tool.Run(run).Succeeded().Json;
        JsonElement json = Tool.Run([.. run, "--calibration", calibration]).Succeeded().Json;

        Assert.IsLessThan(42, raw.GetProperty("sinadDb").GetDouble());
        Assert.IsGreaterThan(44, json.GetProperty("sinadDb").GetDouble());
        Assert.AreEqual(1, json.GetProperty("pinGain").GetDouble(), 0.005);
        Assert.AreEqual(0, json.GetProperty("pinOffsetVolts").GetDouble(), 0.01);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void AMedianGivesBackWhatSpikesTakeFromAWideSine(int seed)
    {
        BoardModel chip = Chips.Bent(seed) with { AdcNoiseCodes = 0, AdcNoiseSequence = Chips.SpikyErrors(seed) };
        using Rig rig = Calibrated(chip);

        Assert.IsLessThan(34, WideSineDb(rig, median: 1));
        Assert.IsGreaterThan(40, WideSineDb(rig, median: 3));
        Assert.IsGreaterThan(42, WideSineDb(rig, median: 5));
    }

    [TestMethod]
    public void ANoisyAdcWithWideDeadZonesPasses()
    {
        BoardModel chip = BoardModel.Ideal with { AdcCurve = [(0, 0), (0.25, 0), (3, 4095), (3.3, 4095)], AdcNoiseCodes = 30 };
        using Rig rig = Calibrated(chip);

        // Half way up the ADC is 1.625 V, which the DAC gives at code 126.06.
        Assert.AreEqual(16 * 126.06, ScpiClient.Number(rig.Ask("CAL:APPL? 2048")), 12);
    }

    [TestMethod]
    public void ItTakesUnder20SecondsAndReportsTheNoiseAndTheErrors()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Chip.HasJumper = true;
        long start = rig.Chip.Clock.Now;

        rig.Obey("CAL:RUN");

        Assert.IsLessThan(20e9, rig.Chip.Clock.Now - start);
        Assert.AreEqual("1;0", rig.Ask("STAT:OPER?;OPER?"));
        int[] figures = ScpiClient.Numbers(rig.Ask("CAL:RES?"));
        Assert.AreEqual(BoardModel.Esp32.AdcNoiseCodes, figures[0] / 1000.0, 0.15);

        // The curve is furthest from the DAC's line at its corner of 2.462 V, which reads 2811 and is DAC code 195.9.
        Assert.AreEqual((16 * 195.9) - 2811, figures[1], 4);
        Assert.IsInRange(1, 5, figures[2]);
    }

    [TestMethod]
    [DataRow(1e3 * 100e-9)]
    [DataRow(2.5e3 * 100e-9)]
    public void TheSweepWaitsForACapacitorAtThePin(double timeConstant)
    {
        BoardModel chip = BoardModel.Esp32 with { AdcNoiseCodes = 0 };
        using var rig = new Rig(chip) { PlaysInPauses = true };
        var (volts, target, before) = (0.0, 0.0, 0.0);
        rig.Signal = seconds =>
        {
            // At worst, the DAC has changed only just before this reading.
            volts = double.Lerp(target, volts, Math.Exp((before - seconds) / timeConstant));
            (target, before) = (chip.DacVolts(rig.Chip.DacCode), seconds);
            return LevelOf(chip, volts);
        };

        rig.Obey("CAL:RUN");

        IEnumerable<double> settled = Enumerable.Range(0, 256).Select(code => Math.Clamp(chip.ExactAdcCode(chip.DacVolts(code)), 0, 4095));
        Assert.IsLessThan(0.6, ScpiClient.Numbers(rig.Ask("CAL:CURV?")).Zip(settled, (level, due) => Math.Abs((level / 16.0) - due)).Max());
        int[] noise = ScpiClient.Numbers(rig.Ask("CAL:NOIS?"));
        Assert.AreEqual(0, noise[0]);
        Assert.IsLessThan(100, noise[1]);
    }

    [TestMethod]
    [DataRow("lagrange4,5,DAC,AUTO,1,200")]
    [DataRow("hold,1,DAC,MID,1,200")]
    [DataRow("linear,2,DAC,MID,1,200")]
    [DataRow("min-norm,16,DAC,AUTO,1,20")]
    [DataRow("hold,4,I2S,MID,1,625")]
    [DataRow("hold,64,I2S,AUTO,1,500")]
    [DataRow("linear,64,I2S,AUTO,1,500")]
    [DataRow("min-norm,8,I2S,AUTO,1,325", true)]
    [DataRow("lagrange4,4,I2S,AUTO,1,625", true)]
    public void ItCostsAtMostATenthOfTheHighestRateWhichStillHolds(string settings, bool isSlow = false)
    {
        BoardModel model = isSlow ? BoardModel.SlowEsp32 : BoardModel.Esp32;
        using var rig = new Rig(model) { KeepsCodes = false, Signal = seconds => double.SinPi(83 * seconds) };
        rig.Obey($"CONF {settings}");
        int before = rig.Status.HighestRateHz;

        Load(rig);

        Assert.IsGreaterThanOrEqualTo(0.9 * before, rig.Status.HighestRateHz);
        rig.Obey($"RATE {rig.Status.HighestRateHz};:REC:STAR");

        // The last two knots are 3925 and 3938, and 4095 is a sixteenth short of the second.
        Assert.AreEqual($"{BowedKnots};90,3937", rig.Ask("CAL:KNOT?;APPL? 0,4095"));
        Assert.AreEqual(0, rig.Status.Late);
    }

    [TestMethod]
    public void ARateThatItCannotHoldRefusesIt()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Obey("CONF min-norm,1,DAC,AUTO,1,200");
        rig.Obey($"RATE {rig.Status.HighestRateHz}");
        SendKnots(rig, Chips.BowedKnots());

        Assert.Contains("Lower the rate first", rig.Try("CAL:END"));
        Assert.AreEqual("0", rig.Ask("CAL:ACT?"));
    }

    [TestMethod]
    [DataRow(0.6, 50, 0, "generator is still connected")]
    [DataRow(0.6, 0.2, 0, "generator is still connected")]
    [DataRow(0, 0, 0.2, "no jumper")]
    [DataRow(0, 0, -2, "stays at 0")]
    [DataRow(0, 0, 2, "stays at 4095")]
    public void WrongWiringIsNamedAndTheEarlierCalibrationStays(double amplitude, double hz, double level, string cause)
    {
        using var rig = new Rig(BoardModel.Esp32);
        Load(rig);
        rig.Signal = seconds => level + (amplitude * double.SinPi(2 * hz * seconds));
        rig.PlaysInPauses = true;

        string error = rig.Try("CAL:RUN");

        Assert.StartsWith("-340,", error);
        Assert.Contains(cause, error);
        Assert.EndsWith("Join GPIO25 (DAC) to GPIO34 (ADC), with nothing else on them.\"", error);
        Assert.AreEqual(BowedKnots, rig.Ask("CAL:KNOT?"));
    }

    [TestMethod]
    public void ItOutlastsAResetAndThePowerUntilItIsCleared()
    {
        var drive = new Drive();
        string knots;
        using (Rig first = Calibrated(BoardModel.Esp32 with { NanosecondsPerInstruction = 0 }, drive))
        {
            knots = first.Ask("*RST;CAL:KNOT?");
        }

        using (var second = new Rig(BoardModel.Ideal, drive: drive))
        {
            Assert.Contains("calibrated", second.Log[^1]);
            Assert.AreEqual(knots, second.Ask("CAL:KNOT?"));
            second.Obey("CAL:CLE");
        }

        using var third = new Rig(BoardModel.Ideal, drive: drive);
        Assert.AreEqual("0", third.Ask("CAL:ACT?"));
    }

    [TestMethod]
    public void OnceClearedEveryBitIsAsItWas()
    {
        using var rig = new Rig(BoardModel.Ideal) { Signal = _ => -0.5 };
        Load(rig);

        // The ADC reads 1024, where knot 64 is 90 + 17 × 64 - 31, or DAC code 71.7.
        rig.Obey("KERN hold");
        Assert.AreEqual(72, rig.Run(0.1).Outputs[^1].Code);
        rig.Obey("CAL:CLE");
        Assert.AreEqual(64, rig.Run(0.1).Outputs[^1].Code);
    }

    [TestMethod]
    [DataRow("CAL:KNOT?", "nothing has been calibrated")]
    [DataRow("CAL:CURV?", "nothing has been calibrated")]
    [DataRow("CAL:RES?", "nothing has been calibrated")]
    [DataRow("CAL:NOIS?", "nothing has been calibrated")]
    [DataRow("CAL:APPL? 7", "nothing has been calibrated")]
    [DataRow("CAL:APPL? 7,4096", "-222")]
    [DataRow("CAL:DATA 1", "BEGin must come first")]
    [DataRow("CAL:DATA?", "BEGin must come first")]
    [DataRow("CAL:END", "BEGin must come first")]
    [DataRow("CAL:BEG;DATA 1,2;END", "Only 2 of the calibration's 257 knots")]
    public void ACommandOutOfTurnIsRefused(string line, string reason)
    {
        using var rig = new Rig(BoardModel.Ideal);

        Assert.Contains(reason, rig.Try(line));
    }

    [TestMethod]
    [DataRow("min-norm")]
    [DataRow("lagrange4")]
    public void AScopesCaptureOfACalibratedBoardMatches(string kernel)
    {
        const double PointSeconds = 1e-4;
        BoardModel chip = Chips.Bent(5);
        using Rig rig = Calibrated(chip);
        rig.Obey($"CONF {kernel},5,DAC,MID,1,200");
        rig.Chip.HasJumper = false;
        rig.Signal = seconds => (0.35 * double.SinPi(2 * 67 * seconds)) + (0.35 * double.SinPi(2 * 23 * seconds));
        long start = rig.Run(0.1).Chip.Clock.Now;
        rig.Run(0.6);
        var rows = Enumerable.Range(0, 6000).Select(point =>
        {
            long now = start + (long)(point * PointSeconds * 1e9);
            int held = rig.Outputs.FindLast(output => output.Nanoseconds <= now).Code;
            return $"{point * PointSeconds},{rig.InputVolts(now)},{chip.DacVolts(held)}";
        });

        ToolResult result = Tool.Run("check", _folder.Write("scope.csv", $"Time (s),CH1,CH2\n{string.Join('\n', rows)}\n"));

        Assert.StartsWith($"match: The whole capture is explained by {kernel} at factor 5.", result.Out);
    }

    [TestMethod]
    [DataRow("CONF min-norm,5,DAC,AUTO,1,200")]
    [DataRow("CONF min-norm,16,I2S,AUTO,1,250")]
    public void AWatcherChecksEveryOutputOfACalibratedBoard(string settings)
    {
        using var watched = new WatchedRig(BoardModel.Esp32, settings);
        Load(watched.Rig);

        watched.Follow(200);

        watched.AssertEveryOutputChecked();
    }

    // At the DAC's pin, for 3 Hz from 0.3 to 2.9 V. The sine moves on between one input's readings.
    private static double WideSineDb(Rig rig, int median)
    {
        BoardModel chip = rig.Chip.Model;
        rig.Chip.HasJumper = false;
        rig.Signal = seconds => LevelOf(chip, 1.6 + (1.3 * double.SinPi(2 * 3 * seconds)));
        rig.Obey($"CONF lagrange4,5,DAC,AUTO,1,200;MED {median}");
        rig.Run(10.1);

        Assert.AreEqual(0, rig.Status.Late);
        return SineFit.At(3 / 1000.0, [.. rig.Outputs[^10_000..].Select(output => chip.DacVolts(output.Code))]).SinadDb;
    }

    private static double LevelOf(BoardModel chip, double volts) => (volts - chip.VoltsAt(0)) / (chip.VoltsAt(1) - chip.VoltsAt(0));

    private static void Load(Rig rig)
    {
        SendKnots(rig, Chips.BowedKnots());
        rig.Obey("CAL:END");
    }

    private static void SendKnots(Rig rig, int[] knots)
    {
        rig.Obey("CAL:BEG");
        foreach (int[] line in knots.Chunk(45))
        {
            rig.Obey($"CAL:DATA {string.Join(',', line)}");
        }
    }

    private static Rig Calibrated(BoardModel chip, Drive? drive = null)
    {
        var rig = new Rig(chip, drive: drive);
        rig.Chip.HasJumper = true;
        rig.Obey("CAL:RUN");
        return rig;
    }
}
