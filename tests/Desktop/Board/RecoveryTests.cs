using NanoUpsampler.Board;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>No failure of a driver or of memory ends the console or the button.</summary>
[TestClass]
public sealed class RecoveryTests
{
    private static readonly Settings OverI2s = Rig.Defaults with { Factor = 25, UsesI2s = true };

    [TestMethod]
    [DataRow((int)Faults.DacTaken, "The DAC did not open")]
    [DataRow((int)Faults.AdcUnavailable, "The ADC did not open")]
    public void WithNoConverterTheConsoleAndTheButtonWorkAndSayWhyNothingPlays(int fault, string cause)
    {
        using var rig = new Rig(BoardModel.Esp32, faults: (Faults)fault);

        Assert.StartsWith("Nothing is playing", rig.Log[^1]);
        Assert.MatchesRegex($"^-240,[^;]*;The output stopped: {cause}.*;0$", rig.Ask("SYST:ERR?;ERR:COUN?"));
        Assert.Contains(cause, rig.Try("CAL:RUN"));
        AssertTheButtonWorks(rig, "parabola");
    }

    [TestMethod]
    public void AnAdcThatOpensAndThenFailsAtBootLeavesTheConsole()
    {
        using var rig = new Rig(BoardModel.Esp32, faults: Faults.AdcBroken);

        Assert.MatchesRegex("^-240,.*A driver failed .CLR_E_PIN_UNAVAILABLE", rig.Ask("SYST:ERR?"));
        Assert.ContainsSingle(line => line.EndsWith("it cannot play", StringComparison.Ordinal), rig.Log);
    }

    [TestMethod]
    public void APressOfTheButtonIsNotUndoneByALineThatIsHalfObeyed()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Send($"*OPC?{string.Concat(Enumerable.Repeat(";RATE 200", 26))}\n");
        rig.Run(0.1).Chip.PressButton();

        Assert.AreEqual(("1", "parabola"), (rig.ReadLine(), rig.Ask("KERN?")));
    }

    [TestMethod]
    public void WithNoDacI2sStillPlays()
    {
        using var rig = new Rig(BoardModel.Esp32, OverI2s, Faults.DacTaken);

        Assert.IsGreaterThan(4000, rig.Run(1.5).OutputCount);
    }

    [TestMethod]
    public void WhenI2sFailsForGoodTheDacPlaysOn()
    {
        using var rig = new Rig(BoardModel.Esp32, OverI2s).Run(0.5);
        rig.Chip.Faults = Faults.I2sUnavailable;

        Assert.MatchesRegex("^DAC;-240,.*CLR_E_INVALID_OPERATION", rig.Ask("OUTP?;:SYST:ERR?"));
        Assert.StartsWith("Playing this instead: min-norm, factor 25", rig.Log[^1]);
        AssertPlays(rig);
    }

    [TestMethod]
    public void WhenI2sDoesNotOpenAtBootTheDacPlays()
    {
        using var rig = new Rig(BoardModel.Esp32, OverI2s, Faults.I2sUnavailable);

        Assert.MatchesRegex("^DAC;-240,.*I2S did not open", rig.Ask("OUTP?;:SYST:ERR?"));
        AssertPlays(rig);
    }

    [TestMethod]
    public void AFailureThatPassesChangesNoSettingHoweverOftenItComes()
    {
        using var rig = new Rig(BoardModel.Ideal);
        bool fails = false;
        rig.Signal = _ => fails && !(fails = false) ? throw new NativeException("CLR_E_FAIL") : 0;
        for (int time = 0; time < 4; time++)
        {
            fails = true;
            rig.Run(11);
        }

        Assert.AreEqual("min-norm,5,DAC,AUTO,1,200;4", rig.Ask("CONF?;:SYST:ERR:COUN?"));
        AssertPlays(rig);
    }

    [TestMethod]
    public void WithTooLittleMemoryForItsSettingsItPlaysThePlainest()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Signal = _ => rig.Status.Factor > 1 ? throw new InsufficientMemoryException() : 0;

        Assert.MatchesRegex("^hold,1,DAC,AUTO,1,200;-225,.*not enough memory", rig.Ask("CONF?;:SYST:ERR?"));
        AssertPlays(rig);
    }

    [TestMethod]
    public void WithNoMemoryToPlayAnythingItServesBothAndPlaysAgainWhenItCan()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Signal = _ => throw new InsufficientMemoryException();

        Assert.StartsWith("-225,", rig.Ask("SYST:ERR?"));
        Assert.StartsWith("Nothing is playing", rig.Log[^1]);
        rig.Signal = _ => 0;
        AssertTheButtonWorks(rig, "linear");
        AssertPlays(rig);
    }

    [TestMethod]
    public void AConsoleThatFailsForGoodLeavesTheOutputAndTheButton()
    {
        using var rig = new Rig(BoardModel.Esp32).Run(0.1);
        rig.Chip.Faults = Faults.SerialUnavailable;

        Assert.StartsWith("The console is given up", rig.Run(0.5).Log[^1]);
        Assert.AreEqual((5, 200), (rig.Status.Factor, rig.Status.RateHz));
        AssertTheButtonWorks(rig, "parabola");
        AssertPlays(rig);
    }

    [TestMethod]
    public void ARunningPinThatFailsStopsNothingElse()
    {
        using var rig = new Rig(BoardModel.Esp32, faults: Faults.GpioBroken);

        Assert.StartsWith("The running pin is given up", rig.Log[^1]);
        Assert.AreEqual("5", rig.Ask("FACT?"));
        AssertPlays(rig);
    }

    [TestMethod]
    public void TheLedAndTheButtonMayBeOnOtherPins()
    {
        BootOptions options = VirtualBoard.OptionsFor(Rig.Defaults);
        (options.Pins.Running, options.Pins.BootButton) = (4, 13);
        using var rig = new Rig(BoardModel.Ideal, options);

        AssertTheButtonWorks(rig, "parabola");
        AssertPlays(rig);
        Assert.IsTrue(rig.Chip.IsLedLit);
    }

    [TestMethod]
    [DataRow("AdcChannel", 4, "GPIO32 cannot serve the console's RX: it serves the ADC")]
    [DataRow("AdcChannel", 12, "AdcChannel in Pins.cs must be from 0 to 7")]
    [DataRow("DacChannel", 2, "DacChannel in Pins.cs must be from 0 to 1")]
    [DataRow("Running", 25, "GPIO25 cannot serve the running LED: it serves the DAC")]
    [DataRow("Running", 35, "GPIO35 cannot serve the running LED: it can only be an input")]
    [DataRow("Running", 1, "GPIO1 cannot serve the running LED: it serves the USB port")]
    [DataRow("BootButton", 7, "GPIO7 cannot serve the button: it is wired to the flash")]
    [DataRow("ConsoleTransmit", 24, "GPIO24 cannot serve the console's TX: an ESP32 has no such pin")]
    [DataRow("ConsoleReceive", 40, "GPIO40 cannot serve the console's RX: an ESP32 has no such pin")]
    [DataRow("DacChannel", 1, "GPIO26 cannot serve I2S's bit clock: it serves the DAC")]
    [DataRow("I2sData", 39, "GPIO39 cannot serve I2S's data: it can only be an input")]
    public void APinThatCannotDoItsJobStopsTheBootAndIsNamed(string pin, int value, string fault)
    {
        BootOptions options = VirtualBoard.OptionsFor(OverI2s);
        options.Pins.GetType().GetField(pin)!.SetValue(options.Pins, value);
        using var rig = new Rig(BoardModel.Ideal, options);

        Assert.IsTrue(rig.GaveUp);
        Assert.StartsWith($"Stopped. {fault}", rig.Log[^1]);
    }

    private static void AssertPlays(Rig rig)
    {
        long outputs = rig.OutputCount;
        Assert.AreEqual(2 * rig.Status.RateHz * rig.Status.Factor, rig.Run(2).OutputCount - outputs, delta: 2);
    }

    private static void AssertTheButtonWorks(Rig rig, string nextKernel)
    {
        rig.Chip.PressButton();
        Assert.AreEqual(nextKernel, rig.Run(1).Run(1.5).Status.Kernel);
    }
}
