using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>
/// The highest rate leaves room for the slowest step of StepTimer's script, and 5% more. No step may need more than that.
/// </summary>
[TestClass]
public sealed class ConsoleStepTests
{
    // 5% of a step of 200 instructions.
    private const int AllowanceInstructions = 10;

    [TestMethod]
    [DataRow("*IDN?;*OPC?;*WAI;*CLS;SYST:VERS?;ERR?;ERR:COUN?;NEXT?")]
    [DataRow("STAT:LATE?;CLIP?;MAXR?;GAIN?;CLE")]
    [DataRow("*ESE 255;*SRE 255;*OPC;*ESR?;*ESE?;*SRE?;*STB?;*OPT?;*ESE 256;*SAV 1;*RCL X")]
    [DataRow("STAT:QUES?;QUES:EVEN?;COND?;ENAB 65535;ENAB?;:STAT:OPER?;OPER:COND?;ENAB 1;ENAB?;:STAT:PRES")]
    [DataRow("FACT? MIN;BIAS? DEF;GAIN? MAX;RATE? MAX;RATE? MIN;RATE? X;RATE MAX;FACT DEF;BIAS DEF;GAIN DEF;RATE X")]
    [DataRow("TABL:DATA 5;DATA?")]
    [DataRow("STAT:QUES:ENAB #H7fff;ENAB #B101;ENAB #X;ENAB #HFFFFFFFFFFFFFFFFF;ENAB $")]
    [DataRow("KERN?;FACT?;OUTP?;BIAS?;GAIN?;RATE?;KERN:CAT?")]
    [DataRow("RATE 999999;SYST:ERR?;:KERN 'abcdefghijklmnop';FACT 2.5;BIAS 4096;GAIN 1E9;OUTP 1;NO:SUCH:HEADER?")]
    [DataRow("A;", 20)]
    [DataRow("A", 5000)]
    [DataRow("A;A;A;A;A;A;A;A;A;A;A;A;A;A;A;A;A;A\n\u0001\n", 2)]
    [DataRow("FACT -123456789012345678901234.5678E-9999999")]
    [DataRow("TABL?;TABL:DATA -2147483648,1;DATA 1.5;DATA X;BEG 64,0,99999")]
    [DataRow("REC:CAP?;COUN?;ADC?;DAC?;STAR 9999;:STR:DATA?")]
    [DataRow("CAL:ACT?;KNOT?;CURV?;RES?;NOIS?;DATA?;END;DATA 1;APPL? 1,4095;APPL? 4096")]
    [DataRow("PROC? hold,1,I2S,MID,FIT,4096;BENC? hold,1,DAC,4095,0;PROC? 1,2,4096")]
    [DataRow("\t\u0001 noise \u00ff\n\n\u0003")]
    public void NoStepIsLongerThanTheFirmwareAllowsFor(string text, int times = 1)
    {
        // At the highest rate there is no spare time, so every step follows an output.
        using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { RateHz = 1_000_000 });
        rig.Obey("*CLS;TABL:BEG 1,0,3;DATA -100000000,100000000,16777216;END;BEG 64,0,1024;REC:STAR 5");

        long timed = LongestSlotInstructions(rig, "CONF?");
        long longest = LongestSlotInstructions(rig, string.Concat(Enumerable.Repeat(text, times)));

        Assert.IsLessThanOrEqualTo(timed + AllowanceInstructions, longest);
    }

    [TestMethod]
    public void NorIsOneOnACalibratedBoard()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Chip.HasJumper = true;
        rig.Obey("CAL:RUN;BEG");
        rig.Obey($"RATE {rig.Status.HighestRateHz}");

        long timed = LongestSlotInstructions(rig, "CONF?");
        long longest = LongestSlotInstructions(rig, "CAL:KNOT?;CURV?;RES?;NOIS?;DATA?;APPL? 1,4095");

        Assert.IsLessThanOrEqualTo(timed + AllowanceInstructions, longest);
    }

    [TestMethod]
    public void NorIsAStepOfTheStream()
    {
        // The stream's own jobs lengthen some slots, so the comparison is made while they run.
        using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { Kernel = "hold", Factor = 64, RateHz = 1_000_000 });
        rig.Obey($"*CLS;RATE {rig.Status.HighestRateHz * 4 / 5};STR:STAR");

        long timed = LongestSlotInstructions(rig.Run(3), "CONF?");

        Assert.IsLessThanOrEqualTo(timed + AllowanceInstructions, LongestSlotInstructions(rig, "STR:DATA?;DATA?;DATA?"));
    }

    // From an output to the next reading of the timer, less the UART's task. The slot that reads the ADC has no step.
    private static long LongestSlotInstructions(Rig rig, string line)
    {
        Clock clock = rig.Chip.Clock;
        long Work() => (clock.Now / rig.Chip.Model.NanosecondsPerInstruction) - (clock.Interruptions.UartWakes * Cost.UartWake);
        long longest = 0;
        int pauses = rig.Pauses;
        rig.OnOutput = () =>
        {
            long start = Work();
            int readings = rig.Inputs.Count;
            clock.At(0, () => longest = Math.Max(longest, rig.Inputs.Count == readings ? Work() - start : 0));
        };

        rig.Send(line + "\n");
        for (string reply = rig.Ask("*OPC?;*OPC?;*OPC?"); reply != "1;1;1";)
        {
            reply = rig.ReadLine();
        }

        Assert.AreEqual(pauses, rig.Pauses, "The line must not pause the output.");
        return longest;
    }
}
