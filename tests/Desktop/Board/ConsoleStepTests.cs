using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>The highest rate leaves room for a step of the console, as the firmware timed it at boot. No step may need more.</summary>
[TestClass]
public sealed class ConsoleStepTests
{
    private static readonly Settings OneHertz = Rig.Defaults with { Factor = 1, RateHz = 1 };

    [TestMethod]
    [DataRow("*IDN?;*OPC?;*WAI;*CLS;SYST:VERS?;ERR?;ERR:COUN?;NEXT?")]
    [DataRow("STAT:LATE?;CLIP?;MAXR?;GAIN?;CLE")]
    [DataRow("*ESE 255;*SRE 255;*OPC;*ESR?;*ESE?;*SRE?;*STB?;*OPT?;*ESE 256;*SAV 1;*RCL X")]
    [DataRow("STAT:QUES?;QUES:EVEN?;COND?;ENAB 65535;ENAB?;:STAT:OPER?;OPER:COND?;ENAB 1;ENAB?;:STAT:PRES")]
    [DataRow("FACT? MIN;BIAS? DEF;GAIN? MAX;RATE? MAX;RATE? MIN;RATE? X;RATE MIN;FACT DEF;BIAS DEF;GAIN DEF;RATE X")]
    [DataRow("TABL:DATA 5;DATA?")]
    [DataRow("STAT:QUES:ENAB #H7fff;ENAB #B101;ENAB #X;ENAB #HFFFFFFFFFFFFFFFFF;ENAB $")]
    [DataRow("KERN?;FACT?;OUTP?;BIAS?;GAIN?;RATE?;KERN:CAT?")]
    [DataRow("RATE 999999;SYST:ERR?;:KERN 'abcdefghijklmnop';FACT 2.5;BIAS 4096;GAIN 1E9;OUTP 1;NO:SUCH:HEADER?")]
    [DataRow("MED?;MED 1;MED 2;MED 7;MED DEF;MED? MAX;:STAT:DEL?;:RATE 1 e 0;KERN 'open")]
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
        using var rig = new Rig(BoardModel.Esp32, OneHertz);
        rig.Obey("*CLS;TABL:BEG 1,0,3;DATA -100000000,100000000,16777216;END;BEG 64,0,1024;REC:STAR 5");

        AssertStepsFit(rig, string.Concat(Enumerable.Repeat(text, times)));
    }

    [TestMethod]
    public void NorIsOneOnACalibratedBoard()
    {
        using var rig = new Rig(BoardModel.Esp32, OneHertz);
        rig.Chip.HasJumper = true;
        rig.Obey("CAL:RUN;BEG");

        AssertStepsFit(rig, "CAL:KNOT?;CURV?;RES?;NOIS?;DATA?;APPL? 1,4095");
    }

    [TestMethod]
    public void NorIsAStepOfTheStream()
    {
        using var rig = new Rig(BoardModel.Esp32, OneHertz with { RateHz = 50 });
        rig.Obey("STR:STAR");

        AssertStepsFit(rig.Run(3), "STR:DATA?;DATA?;DATA?");
    }

    // At a low rate the steps are taken in spare time, each between two readings of the timer. The UART's task is left out.
    private static void AssertStepsFit(Rig rig, string line)
    {
        Clock clock = rig.Chip.Clock;
        Interruptions interruptions = clock.Interruptions;
        long Work() => clock.Now - (interruptions.UartInstructions * rig.Chip.Model.NanosecondsPerInstruction);
        long Others() => rig.OutputCount + interruptions.Yields + interruptions.SlicesExpired;
        var (start, others, shortest, longest, pauses) = (Work(), -1L, long.MaxValue, 0L, rig.Pauses);
        void OnPoll()
        {
            if (others == Others())
            {
                (shortest, longest) = (Math.Min(shortest, Work() - start), Math.Max(longest, Work() - start));
            }

            (start, others) = (Work(), Others());
            clock.At(clock.Now + 1, OnPoll);
        }

        clock.At(0, OnPoll);
        rig.Send(line + "\n");
        for (string reply = rig.Ask("*OPC?;*OPC?;*OPC?"); reply != "1;1;1";)
        {
            reply = rig.ReadLine();
        }

        // The shortest is a turn of the wait with no step in it. The lower bound shows that steps were seen, and keeps the budget tight.
        Assert.AreEqual(pauses, rig.Pauses, "The line must not pause the output.");
        int budget = rig.Status.StepMicroseconds;
        Assert.IsInRange(Math.Max(budget / 2, 1), budget, (longest - shortest) / 1000);
    }
}
