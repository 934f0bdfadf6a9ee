using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

[TestClass]
public sealed class ConsoleTests
{
    private const string BootConfiguration = "min-norm,5,DAC,AUTO,1,200";
    private const string NoError = "0,\"No error\"";

    [TestMethod]
    [DataRow("*idn?", "NanoUpsampler,ESP32,0,1.0.0")]
    [DataRow("*OPC?;*TST?\r", "1;0")]
    [DataRow(":FACTOR 4;:fact?", "4")]
    [DataRow("  RaTe\t1.0E2 ; rate?", "100")]
    [DataRow("KERNel \"Lagrange4\";KERN?", "lagrange4")]
    [DataRow("KERN cic3+comp;KERN?", "cic3+comp")]
    [DataRow("BIAS mid;BIAS?;BIAS +1.8e+3;BIAS?", "MID;1800")]
    [DataRow("GAIN .25;GAIN?;GAIN 1.000001;GAIN?;GAIN fit;GAIN?", "0.25;1.000001;FIT")]
    [DataRow("KERN linear;GAIN FIT;STAT:GAIN?", "0.992672")]
    [DataRow("STAT:LATE?;*OPC?;CLIP?;RATE?", "0;1;0;200")]
    [DataRow("CONF halfband,4,DAC,MID,0.5,100;CONF?;*RST;CONF?", "halfband,4,DAC,MID,0.5,100;" + BootConfiguration)]
    [DataRow("NONSENSE;SYST:ERR:COUN?;*CLS;:SYST:ERR:NEXT?", "1;" + NoError)]
    [DataRow("BIAS MID;PROC? 2048,3648", "128,128,128,128,128,156,180,200,216,228")]
    [DataRow("PROC? linear,2,I2S,MID,1,0,4095", "0,0,32760,65520")]
    public void ItAnswersScpiAsClientsSendIt(string line, string reply)
    {
        using var rig = new Rig(BoardModel.Esp32);

        Assert.AreEqual(reply, rig.Ask(line));
        Assert.AreEqual(NoError, rig.Ask("SYST:ERR?"));
    }

    [TestMethod]
    [DataRow("RATE 100000", -222)]
    [DataRow("RATE 0", -222)]
    [DataRow("RATE 4294967496", -222)]
    [DataRow("RATE 1E400", -222)]
    [DataRow("FACT 99999999999999999999999999", -222)]
    [DataRow("FACT 2.5", -224)]
    [DataRow("FACT five", -104)]
    [DataRow("FACT", -109)]
    [DataRow("FACT 2,3", -108)]
    [DataRow("FACT? 2", -108)]
    [DataRow("KERN? MAX", -108)]
    [DataRow("GAIN? FIT", -224)]
    [DataRow("OUTP MAX", -224)]
    [DataRow("*SAV 1", -222)]
    [DataRow("*RCL", -109)]
    [DataRow("TABL:DATA?", -221)]
    [DataRow("RATE 100 HZ", -138)]
    [DataRow("RATE 1E", -120)]
    [DataRow("GAIN 0", -222)]
    [DataRow("GAIN 4.000001", -222)]
    [DataRow("BIAS 4096", -222)]
    [DataRow("BIAS high", -224)]
    [DataRow("KERN nonesuch", -224)]
    [DataRow("KERN \"a;FACT 2\"", -224)]
    [DataRow("KERNE hold", -113)]
    [DataRow("FACT 2\u00ff", -101)]
    [DataRow("TABL:DATA 1", -221)]
    [DataRow("REC:ADC?", -221)]
    [DataRow("REC:STAR 100000", -222)]
    [DataRow("PROC? 4096", -222)]
    [DataRow("PROC? hold,5", -109)]
    public void ARefusedCommandQueuesAnErrorAndChangesNothingNotEvenTheBeat(string line, int error)
    {
        using var rig = new Rig(BoardModel.Esp32);

        Assert.StartsWith($"{error},\"", rig.Try(line));
        Assert.AreEqual($"{BootConfiguration};{NoError}", rig.Ask("CONF?;SYST:ERR?"));
        Assert.AreEqual((0, 0L), (rig.Pauses, rig.Status.Late));
    }

    [TestMethod]
    [DataRow("KERN halfband", "power of two")]
    [DataRow("KERN user", "No user table")]
    [DataRow("FACT 64", "highest rate")]
    [DataRow("OUTP I2S", "nearest rate that can is 490")]
    [DataRow("TABL:BEG 2,0,65", "limit")]
    [DataRow("TABL:BEG 64,0,1025", "memory")]
    [DataRow("TABL:BEG 2,0,3;DATA 1,2;END", "Only 2")]
    [DataRow("TABL:BEG 1,0,2;DATA 2E8,2E8;END", "overflow")]
    public void AChangeThatCannotWorkGivesItsReasonAndLeavesTheSettings(string line, string reason)
    {
        using var rig = new Rig(BoardModel.Esp32);

        Assert.MatchesRegex($"^-221,\"Settings conflict;.*{reason}.*\"$", rig.Try(line));
        Assert.AreEqual(BootConfiguration, rig.Ask("CONF?"));
    }

    [TestMethod]
    [DataRow(257)]
    [DataRow(5000)]
    [DataRow(50_000)]
    public void ALongLineIsRefusedWholeAndTheNextCommandWorks(int length)
    {
        using var rig = new Rig(BoardModel.Esp32);

        Assert.AreEqual("-363,\"Input buffer overrun\"", rig.Try("FACT 2;".PadRight(length)));
        Assert.AreEqual($"5;{NoError}", rig.Ask("FACT?;SYST:ERR?".PadRight(256)));
        Assert.AreEqual((0, 0L), (rig.Pauses, rig.Status.Late));
    }

    [TestMethod]
    [DataRow("linear", 1, false)]
    [DataRow("linear", 8, false)]
    [DataRow("linear", 64, false)]
    [DataRow("lagrange8", 5, false)]
    [DataRow("linear", 64, true)]
    public void EvenAtTheHighestRateTheCommandAfterFiveThousandCharactersWorks(string kernel, int factor, bool usesI2s)
    {
        Settings settings = Rig.Defaults with { Kernel = kernel, Factor = factor, UsesI2s = usesI2s, RateHz = 1_000_000 };
        using var rig = new Rig(BoardModel.Esp32, settings);

        Assert.AreEqual("1", rig.Ask(new string('A', 5000) + "\n*OPC?"));
        Assert.AreEqual(0, rig.Status.Late);
    }

    [TestMethod]
    [DataRow("CONF linear,8,DAC,AUTO,1,5000", "highest rate")]
    [DataRow("CONF linear,8,DAC,AUTO,1,2000000", "highest rate")]
    [DataRow("CONF linear,32,I2S,AUTO,1,249", "nearest rate that can is 250")]
    public void ARateThatIsNamedAndCannotBeHeldIsOutOfRangeWhateverElseChanges(string line, string reason)
    {
        using var rig = new Rig(BoardModel.Esp32);

        Assert.MatchesRegex($"^-222,\"Data out of range;.*{reason}", rig.Try(line));
        Assert.AreEqual(BootConfiguration, rig.Ask("CONF?"));
    }

    [TestMethod]
    public void TheLowestWeightReadsBack()
    {
        using var rig = new Rig(BoardModel.Ideal);

        Assert.AreEqual("1,0,-2147483648", rig.Ask("TABL:BEG 1,0,1;DATA -2147483648;DATA?"));
    }

    [TestMethod]
    public void ClearingTheCountsLeavesAStreamsOwn()
    {
        // The count is the eighth number of a block, in five digits of base64, where A is 0.
        using var rig = new Rig(BoardModel.Ideal) { Signal = seconds => 2 * double.SinPi(2 * 47 * seconds) };
        rig.Run(0.5).Obey("STR:STAR");
        rig.Run(0.5).Signal = _ => 0;
        string clipped = rig.Run(0.5).Ask("STR:DATA?")[35..40];

        Assert.MatchesRegex("^AAA(?!AA)", clipped);
        Assert.AreEqual(("0", clipped), (rig.Ask("STAT:CLE;CLIP?"), rig.Ask("STR:DATA?")[35..40]));
    }

    [TestMethod]
    public void NoiseWithNoLineEndIsForgottenAfterASilence()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Send("\u00f0\u0080x");

        Assert.AreEqual("5;-101,\"Invalid character\"", rig.Run(0.2).Ask("FACT?;SYST:ERR?"));
    }

    [TestMethod]
    public void AFloodThatOverrunsTheRingIsReportedAndNoTornCommandIsObeyed()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Send(string.Concat(Enumerable.Repeat("RATE 200\n", 3000)));
        rig.Run(10);

        Assert.IsGreaterThan(0, rig.Chip.Uart.BytesDropped);
        Assert.StartsWith("-363,", rig.Ask("SYST:ERR?"));
        Assert.AreEqual((0, 200), (rig.Pauses, rig.Status.RateHz));
    }

    [TestMethod]
    public void TheErrorQueueIsBoundedAndEndsInAnOverflow()
    {
        using var rig = new Rig(BoardModel.Ideal);
        rig.Send(string.Concat(Enumerable.Repeat("X\n", 40)));

        string[] errors = [.. Enumerable.Range(0, 17).Select(_ => rig.Ask("SYST:ERR?").Split(',')[0])];
        CollectionAssert.AreEqual(Enumerable.Repeat("-113", 15).Append("-350").Append("0").ToArray(), errors);
    }

    [TestMethod]
    public void ThroughAPauseTheDacHoldsItsLevel()
    {
        using var rig = new Rig(BoardModel.Esp32).Run(0.0123);
        rig.Send("KERN lagrange8;*TST?\n");
        while (rig.Chip.IsRunning)
        {
            rig.Run(0.0005);
        }

        for (int held = rig.Outputs[^1].Code; !rig.Chip.IsRunning; rig.Run(0.0001))
        {
            Assert.AreEqual(held, rig.Chip.DacCode);
        }

        Assert.AreEqual("0", rig.ReadLine());
    }

    [TestMethod]
    [DataRow("cic4-direct")]
    [DataRow("farrow5")]
    [DataRow("lagrange8")]
    public void APauseInTheMiddleOfAnInputLeavesNoTraceInTheKernel(string kernel)
    {
        using var rig = new Rig(BoardModel.Ideal, Rig.Defaults with { Kernel = kernel, Factor = 12 });
        for (int pause = 0; pause < 10; pause++)
        {
            rig.Run(0.0137).Ask("*TST?");
        }

        rig.Signal = _ => 0.5;
        Assert.IsTrue(rig.Run(0.2).Outputs.TakeLast(100).All(output => output.Code == 192));
    }

    [TestMethod]
    public void ALoadedTablePlaysWithItsOwnFactor()
    {
        using var rig = new Rig(BoardModel.Esp32);

        rig.Obey("TABL:BEG 2,2,3;DATA 8388608,16777216");
        rig.Obey("TABL:DATA 8388608;END;KERN USER");

        Assert.AreEqual("user;2;0,0,50,100", rig.Ask("KERN?;FACT?;PROC? 0,1600"));
        Assert.Contains("for factor 2, not 3", rig.Try("FACT 3"));
    }

    [TestMethod]
    [DataRow("CONF min-norm,5,DAC,AUTO,1,200", 8)]
    [DataRow("CONF min-norm,5,I2S,AUTO,1,500", 16)]
    public void ARecordingsAdcCodesAloneExplainItsOutputs(string configure, int outBits)
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Obey(configure);
        rig.Run(0.3).Obey("REC:STAR 60");
        Assert.AreEqual("60", rig.Run(0.5).Ask("REC:COUN?"));
        int[] Numbers(string query) => [.. rig.Ask(query).Split(',').Select(int.Parse)];
        var check = new CrossCheck(Kernel.BuiltIn("min-norm", 5), new Scaling(12, outBits), 1);

        int[] inputs = Numbers("REC:ADC?");
        Array.ForEach(inputs, code => check.Input(code));
        Array.ForEach(Numbers("REC:DAC?"), code => check.Output(code));

        Assert.AreEqual((300L, 0L), (check.Outputs, check.Misses));
        Assert.Contains(string.Join(',', inputs), string.Join(',', rig.Inputs.Select(input => input.Code)));
    }
}
