using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>The bits are those of IEEE 488.2 and SCPI 1999.</summary>
[TestClass]
public sealed class StatusTests
{
    [TestMethod]
    [DataRow("*ESR?;*ESR?", "128;0")]
    [DataRow("*STB?;*STB?;*ESE?;*SRE?;*OPT?", "0;16;0;0;I2S")]
    [DataRow("*CLS;*OPC;*ESR?", "1")]
    [DataRow("*CLS;NONSENSE;*ESR?;FACT 99;*ESR?;KERN halfband;*ESR?", "32;16;16")]
    [DataRow("*CLS;A;A;A;A;A;A;A;A;A;A;A;A;A;A;A;A;*ESR?;FACT 99;*ESR?", "32;24")]
    [DataRow("NONSENSE;*STB?", "4")]
    [DataRow("*ESE 32;NONSENSE;*STB?", "36")]
    [DataRow("*ESE 16;*SRE 32;NONSENSE;*STB?", "4")]
    [DataRow("*ESE 1;*SRE 32;*OPC;*STB?", "96")]
    [DataRow("*ESE 255;*SRE 255;NONSENSE;*CLS;*STB?;*ESE?;*SRE?", "0;255;191")]
    [DataRow("*ESE 4;*SRE 4;NONSENSE;*RST;*STB?;*ESE?;*ESR?", "68;4;160")]
    [DataRow("*ESE 31.5;*ESE?;*ESE 255.4;*ESE?;*ESE -0.4;*ESE?", "32;255;0")]
    [DataRow("*ESE 9;*ESE 256;*ESE -1;*ESE ON;*ESE?;SYST:ERR:COUN?", "9;3")]
    [DataRow("STAT:QUES:ENAB 65535;ENAB?;:STAT:OPER:ENAB 16;ENAB?;ENAB 65536;ENAB?", "32767;16;16")]
    [DataRow("*ESE 1;STAT:QUES:ENAB 5;:STAT:OPER:ENAB 16;:STAT:PRES;QUES:ENAB?;:STAT:OPER:ENAB?;*ESE?", "0;0;1")]
    [DataRow("STAT:QUES:ENAB #H105;ENAB?", "261")]
    [DataRow("status:questionable:event?;condition?;:status:operation?;:status:operation:condition?", "0;0;0;0")]
    public void TheRegistersAreAsTheStandardsHaveThem(string line, string reply)
    {
        using var rig = new Rig(BoardModel.Ideal);

        Assert.AreEqual(reply, rig.Ask(line));
    }

    [TestMethod]
    public void ALateOutputIsQuestionableTimeUntilTheCountIsCleared()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Obey("STAT:QUES:ENAB 4;*SRE 8");
        Assert.AreEqual("0", rig.Ask("*STB?"));
        rig.Stall(0.01);

        Assert.AreEqual("72;4;0;4", rig.Ask("*STB?;STAT:QUES?;QUES?;QUES:COND?"));
        Assert.AreEqual("0;0", rig.Ask("STAT:CLE;*STB?;QUES:COND?"));
        rig.Stall(0.01);
        Assert.AreEqual("0;4", rig.Ask("*CLS;STAT:QUES?;QUES:COND?"));
    }

    [TestMethod]
    [DataRow("STAT:CLE")]
    [DataRow("KERN hold")]
    [DataRow("*RST")]
    public void AClippedOutputIsQuestionableVoltageAndTheEventOutlivesTheCount(string clearsCount)
    {
        using var rig = new Rig(BoardModel.Ideal);
        rig.Obey("CONF linear,5,DAC,MID,4,200");
        rig.Run(0.1).Signal = _ => 0;

        Assert.AreEqual("0;0;1", rig.Run(0.1).Ask($"{clearsCount};:STAT:CLIP?;QUES:COND?;EVEN?"));
    }

    [TestMethod]
    public void ARecordingIsAnOperationOfMeasuring()
    {
        using var rig = new Rig(BoardModel.Ideal);

        Assert.AreEqual("128;16", rig.Ask("STAT:OPER:ENAB 16;:REC:STAR 50;*STB?;:STAT:OPER:COND?"));
        Assert.AreEqual("0;16;0", rig.Run(0.3).Ask("STAT:OPER:COND?;EVEN?;EVEN?"));
        rig.Obey("REC:STAR 1");
        Assert.AreEqual("16", rig.Run(0.1).Ask("STAT:OPER?"));
    }
}
