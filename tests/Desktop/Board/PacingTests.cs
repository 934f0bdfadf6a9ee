using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

[TestClass]
public sealed class PacingTests
{
    // One turn of the wait on the esp32 board, and a little more.
    private const double JitterNanoseconds = 60_000;

    [TestMethod]
    [DataRow(200, 5)]
    [DataRow(137, 7)]
    [DataRow(333, 1)]
    [DataRow(251, 2)]
    [DataRow(1, 3)]
    public void OutputsAndReadingsKeepToTheirGridWithNoDrift(int rateHz, int factor)
    {
        using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { RateHz = rateHz, Factor = factor }).Run(21);
        long end = rig.Outputs[0].Nanoseconds + 20_000_000_000;

        Assert.AreEqual(20 * rateHz * factor, rig.Outputs.Count(output => output.Nanoseconds < end), 2);
        Assert.IsLessThan(JitterNanoseconds, Wander(rig.Outputs, rateHz * factor));
        Assert.IsLessThan(JitterNanoseconds, Wander(rig.Inputs.Skip(2), rateHz));
        Assert.AreEqual(0, rig.Status.Late);
    }

    [TestMethod]
    public void OnATimerThatTicksEveryMicrosecondNoOutputIsEvenThatFarOff()
    {
        using var rig = new Rig(BoardModel.Ideal, Rig.Defaults with { RateHz = 4999, Factor = 7 });
        rig.Chip.Clock.LongestSkipMicroseconds = 1;

        Assert.IsLessThanOrEqualTo(1000, Wander(rig.Run(2).Outputs, 4999 * 7));
    }

    [TestMethod]
    public void AfterAStallTheBeatIsPickedUpWithoutABurstAndTheMissedOutputsAreCounted()
    {
        using var rig = new Rig(BoardModel.Esp32).Run(0.1);

        // Beats fall on whole milliseconds, so this ends half way between two.
        rig.Stall(0.0205 - (rig.Chip.Clock.Now % 1_000_000 / 1e9));
        rig.Run(0.1);

        double[] gaps = [.. rig.Outputs.Zip(rig.Outputs.Skip(1), (earlier, later) => (later.Nanoseconds - earlier.Nanoseconds) / 1e6)];
        Assert.IsTrue(gaps.All(gap => gap > 0.9 && Math.Abs(gap - Math.Round(gap)) < 0.1));
        Assert.IsInRange(21, 22, Math.Round(gaps.Max()));
        Assert.AreEqual((long)Math.Round(gaps.Max()) - 1, rig.Status.Late);
    }

    [TestMethod]
    public void AnOutputThatIsHeldUpButNotPastTheNextBeatIsWrittenAndCountedAsDelayed()
    {
        using var rig = new Rig(BoardModel.Esp32).Run(0.1);
        Assert.AreEqual("0;0", rig.Ask("STAT:CLE;LATE?;DEL?"));

        // Beats fall on whole milliseconds, so this ends half a period after one.
        rig.Run(0.1).Stall(0.0015 - (rig.Chip.Clock.Now % 1_000_000 / 1e9));
        rig.Run(0.1);

        Assert.IsInRange(450_000, 750_000, Wander(rig.Outputs, 1000));
        Assert.AreEqual((0L, 1L, true), (rig.Status.Late, rig.Status.Delayed, rig.Chip.IsLedLit));
        Assert.AreEqual("1;0", rig.Ask("STAT:DEL?;CLE;DEL?"));
    }

    [TestMethod]
    [DataRow("min-norm", 5, false)]
    [DataRow("min-norm", 1, false)]
    [DataRow("min-norm", 2, false)]
    [DataRow("hold", 8, false)]
    [DataRow("parabola", 17, false)]
    [DataRow("lagrange4", 16, false)]
    [DataRow("halfband", 8, false)]
    [DataRow("cic5-direct", 3, false)]
    [DataRow("farrow5", 4, false)]
    [DataRow("farrow5", 8, false)]
    [DataRow("farrow7", 14, false)]
    [DataRow("min-norm", 64, true)]
    [DataRow("lagrange4", 20, true)]
    public void TheHighestRateHoldsThroughClippingAndAChattyConsoleAndTheNextIsRefused(string kernel, int factor, bool usesI2s)
    {
        var settings = new Settings(kernel, factor, usesI2s, Scaling.AutoBias, Scaling.UnitGain, 1_000_000);
        using var rig = new Rig(BoardModel.Esp32, settings);
        int highestHz = rig.Status.HighestRateHz;
        var random = new Random(1);
        rig.Signal = _ => random.Next(3) == 0 ? -1 : 1;

        // While the console is quiet, no output is even delayed. Only I2S has collections, which delay its readings.
        Assert.IsTrue(usesI2s || rig.Run(1).Status.Delayed == 0);
        Assert.AreEqual(highestHz, rig.Status.RateHz);
        Assert.Contains($"the highest rate that the board can hold is {highestHz} Hz", string.Join('\n', rig.Log));
        Assert.StartsWith("-222,", rig.Ask("SYST:ERR?"));
        string refusal = $"-222,\"Data out of range;the highest rate that the board can hold is {highestHz}\"";
        Assert.AreEqual(refusal, rig.Try($"RATE {highestHz + 1}"));
        for (int line = 0; line < 20; line++)
        {
            rig.Ask("*IDN?;STAT:CLIP?;LATE?;:CONF?;KERN:CAT?;BIAS 1.5E9;SYST:ERR?");
        }

        Assert.AreEqual(0, rig.Status.Late);
        Assert.AreEqual(0, rig.Pauses);
    }

    // The median and the lowest that the firmware names on an emulated ESP32, as docs/performance.md has them.
    [TestMethod]
    [DataRow("min-norm,5", 444, 243)]
    [DataRow("min-norm,8", 268, 144)]
    [DataRow("min-norm,32", 58, 29)]
    [DataRow("lagrange4,5", 449, 243)]
    [DataRow("lagrange8,5", 366, 177)]
    [DataRow("min-norm,32,I2S", 437, 275)]
    [DataRow("linear,64,I2S", 437, 250)]
    public void TheVirtualBoardsNameAboutWhatTheEmulatedChipDoes(string settings, int medianHz, int lowestHz)
    {
        using var usual = new Rig(BoardModel.Esp32);
        using var slow = new Rig(BoardModel.SlowEsp32);

        Assert.AreEqual(medianHz, int.Parse(usual.Ask($"BENC? {settings}"), null), 0.15 * medianHz);
        Assert.AreEqual(lowestHz, int.Parse(slow.Ask($"BENC? {settings}"), null), 0.25 * lowestHz);
    }

    [TestMethod]
    [DataRow(9)]
    [DataRow(13)]
    [DataRow(64)]
    public void TheScheduleLosesLittleAtAnyFactor(int factor)
    {
        // From factor 9 on every slot makes one output, so the period should be the same.
        using var rig = new Rig(BoardModel.Esp32);
        int OutputsPerSecond(int at) => at * int.Parse(rig.Ask($"BENC? min-norm,{at}"), null);

        Assert.IsInRange(0.9, 1.1, OutputsPerSecond(factor) / (double)OutputsPerSecond(10));
    }

    [TestMethod]
    [DataRow(3)]
    [DataRow(4)]
    [DataRow(5)]
    [DataRow(8)]
    public void ARecordingAtTheHighestRateIsWholeAndOnTimeAndTheConsoleGoesOn(int factor)
    {
        using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { Factor = factor, RateHz = 1_000_000 });
        rig.Signal = seconds => 2 * double.SinPi(2 * 47 * seconds);
        rig.Obey("*CLS;REC:STAR 40");
        rig.Run(0.5);

        ushort[] codes = [.. rig.Ask("REC:ADC?").Split(',').Select(code => ushort.Parse(code, null))];
        ushort[] expected = new ushort[40 * factor];
        Upsampler.Create(Kernels.Build("min-norm", factor), new Scaling(12, 8)).Process(codes, 40, expected);

        Assert.AreEqual(string.Join(',', expected), rig.Ask("REC:DAC?"));
        Assert.AreEqual(0, rig.Status.Late);
    }

    [TestMethod]
    public void BelowTheHighestRateABusyConsoleGetsMoreStepsAndNoOutputIsLate()
    {
        double InputsToAnswer(int rateHz)
        {
            using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { RateHz = rateHz });
            rig.Signal = seconds => 2 * double.SinPi(2 * 47 * seconds);
            rig.Ask(string.Concat(Enumerable.Repeat("CONF?;", 40)));
            Assert.AreEqual(0, rig.Status.Late);
            return rig.Inputs.Count;
        }

        Assert.IsLessThan(InputsToAnswer(1_000_000) / 3, InputsToAnswer(200));
    }

    [TestMethod]
    public void EightThousandOutputsASecondAreRefusedFromADacThatTakesTwoHundredMicroseconds()
    {
        var refusal = Tool.Run("run", "--board", "esp32-slow", "--rate", "1600");
        refusal.Refused("highest rate");
        string named = System.Text.RegularExpressions.Regex.Match(refusal.Error, @"hold is (\d+) Hz").Groups[1].Value;

        Tool.Run("run", "--board", "esp32-slow", "--rate", named).Succeeded();
        Tool.Run("run", "--board", "esp32-slow", "--rate", $"{int.Parse(named, null) + 1}").Refused($"hold is {named} Hz");
    }

    /// <summary>How far the times spread about an exact grid, in nanoseconds.</summary>
    internal static double Wander(IEnumerable<(int Code, long Nanoseconds)> events, double rateHz)
    {
        double[] offsets = [.. events.Select((item, index) => item.Nanoseconds - (index * 1e9 / rateHz))];
        return offsets.Max() - offsets.Min();
    }
}
