using NanoUpsampler.Analysis;
using NanoUpsampler.Board;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Esp32;
using NanoUpsampler.Firmware;

namespace NanoUpsampler.Tests.Board;

[TestClass]
public sealed class BootTests
{
    [TestMethod]
    public void ItPrintsItsVersionSelfTestSettingsAndHighestRate()
    {
        using var rig = new Rig(BoardModel.Esp32);

        CollectionAssert.AreEqual(
            new[]
            {
                $"NanoUpsampler {typeof(BoardOptions).Assembly.GetName().Version!.ToString(3)}",
                "Self-test passed.",
                $"min-norm, factor 5, rate 200 Hz, bias auto, gain 1.000000, output dac; highest rate {rig.Status.HighestRateHz} Hz",
            },
            rig.Log);
    }

    [TestMethod]
    public void TheDefaultsHoldOnTheSlowestImage()
    {
        using var rig = new Rig(BoardModel.SlowEsp32).Run(1);

        Assert.AreEqual((200, 0L), (rig.Status.RateHz, rig.Status.Late));
    }

    [TestMethod]
    public void TheConsolesReceivePinIsPulledUpAndInterruptsNothing()
    {
        using var rig = new Rig(BoardModel.Ideal);

        Assert.AreEqual("1", rig.Ask("*OPC?"));
        Assert.IsTrue(rig.Chip.SerialReceiveIsQuiet);
    }

    [TestMethod]
    public void ALoopThatStartsWithoutEnoughMemoryDropsTheRecordingAndPlaysOn()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Signal = _ => rig.Pauses == 1 ? throw new InsufficientMemoryException() : 0;

        Assert.StartsWith("-225,", rig.Try("REC:STAR"));
        long outputs = rig.OutputCount;
        Assert.AreEqual(100, rig.Run(0.1).OutputCount - outputs, delta: 1);
        Assert.AreEqual("0", rig.Ask("REC:COUN?"));
    }

    [TestMethod]
    public void TheSelfTestNamesAWrongAnswer() =>
        Assert.AreEqual("linear at 8 bits gave 50 for output 0, not 51", SelfTest.Check("linear", 8, [0, 1600], [51, 100]));

    [TestMethod]
    [DataRow((int)Faults.DacTaken, "The DAC did not open", false)]
    [DataRow((int)Faults.AdcUnavailable, "The ADC did not open", false)]
    [DataRow((int)Faults.SerialUnavailable, "The console on COM2 did not open", true)]
    [DataRow((int)Faults.GpioUnavailable, "The BOOT button or the running pin did not open", true)]
    public void ADriverThatFailsGetsAMessageThatSaysWhatToDo(int fault, string message, bool plays)
    {
        using var rig = new Rig(BoardModel.Esp32, faults: (Faults)fault);

        Assert.MatchesRegex($"^{message}.*(press EN|Pins.cs)", rig.Log[1]);
        Assert.IsTrue(rig.Run(0.1).Status is { RateHz: 200, Late: 0 });
        Assert.AreEqual(plays, rig.OutputCount > 0);
    }

    [TestMethod]
    public void SettingsThatCannotWorkStopItWithTheReason()
    {
        using var rig = new Rig(BoardModel.Ideal, Rig.Defaults with { Kernel = "halfband" });

        Assert.IsTrue(rig.GaveUp);
        Assert.Contains("power of two", rig.Log[^1]);
    }

    [TestMethod]
    public void TheButtonGoesRoundTheKernelsThatDifferAndSkipsWhatCannotWork()
    {
        using var rig = new Rig(BoardModel.Ideal);
        var round = new List<string>();
        do
        {
            rig.Chip.PressButton();
            round.Add(rig.Run(0.01).Status.Kernel);
        }
        while (round[^1] != "min-norm" && round.Count < 50);

        Assert.AreEqual(
            "parabola sinc-lobe sine-lobe lagrange3 lagrange4 lagrange5 lagrange6 lagrange7 lagrange8 cic3 cic4 cic5 "
            + "hold+comp linear+comp cic3+comp cic4+comp cic5+comp hold linear min-norm",
            string.Join(' ', round));
        Assert.ContainsSingle(line => line.StartsWith("Skipped halfband", StringComparison.Ordinal), rig.Log);
    }

    [TestMethod]
    public void ACompiledInTableBootsAndComesBackAfterAReset()
    {
        var kernel = Kernel.OfTable(new KernelTable("mine", 2, [KernelTable.One / 2, KernelTable.One, KernelTable.One / 2], 2));
        using var rig = new Rig(BoardModel.Ideal, VirtualBoard.OptionsFor(kernel, new Scaling(12, 8), 200));

        rig.Obey("KERN hold;FACT 7;TABL:BEG 1,0,1;DATA 5;END;*RST");

        Assert.AreEqual("user;2;2,2,8388608,16777216,8388608", rig.Ask("KERN?;FACT?;TABL?"));
    }

    [TestMethod]
    public void BoardsInOneProcessDoNotDisturbEachOtherAndEveryRunIsTheSame()
    {
        using var first = new Rig(BoardModel.Esp32);
        using var other = new Rig(BoardModel.Esp32, Rig.Defaults with { Kernel = "hold" });
        using var second = new Rig(BoardModel.Esp32);
        Parallel.ForEach([first, other, second], rig => rig.Run(0.5));

        CollectionAssert.AreEqual(first.Outputs, second.Outputs);
        CollectionAssert.AreNotEqual(first.Outputs, other.Outputs);
    }
}
