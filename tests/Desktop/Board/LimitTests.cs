using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>MINimum, MAXimum and DEFault.</summary>
[TestClass]
public sealed class LimitTests
{
    [TestMethod]
    [DataRow("FACT", "1", "64", "5")]
    [DataRow("BIAS", "0", "4095", "AUTO")]
    [DataRow("GAIN", "0.000001", "4", "1")]
    public void EachIsAValueForASettingAndForItsQuery(string setting, string lowest, string highest, string byDefault)
    {
        using var rig = new Rig(BoardModel.Ideal);
        string expected = $"{lowest};{highest};{byDefault}";

        Assert.AreEqual(expected, rig.Ask($"{setting}? MIN;{setting}? maximum;{setting}? DEF"));
        Assert.AreEqual(0, rig.Pauses);
        Assert.AreEqual(expected, rig.Ask($"{setting} MINimum;{setting}?;{setting} MAX;{setting}?;{setting} default;{setting}?"));
    }

    [TestMethod]
    [DataRow("CONF linear,4,DAC,AUTO,1,100")]
    [DataRow("CONF lagrange4,8,I2S,AUTO,1,MIN")]
    public void TheRatesLimitsAreTheLastThatWork(string configuration)
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Obey(configuration);
        int[] limits = [.. rig.Ask("RATE? MIN;RATE? MAX").Split(';').Select(int.Parse)];

        Assert.AreEqual($"{limits[0]};{limits[1]};{limits[1]}", rig.Ask("RATE MIN;RATE?;RATE MAX;RATE?;STAT:MAXR?"));
        Assert.StartsWith("-222,", rig.Try($"RATE {limits[0] - 1}"));
        Assert.StartsWith("-222,", rig.Try($"RATE {limits[1] + 1}"));
        Assert.AreEqual(0, rig.Run(0.3).Status.Late);
    }

    [TestMethod]
    public void InConfigureTheHighestRateIsThatOfTheNewSettings()
    {
        using var rig = new Rig(BoardModel.Esp32);
        int before = rig.Status.HighestRateHz;
        rig.Obey("CONF lagrange4,MAX,DAC,MIN,DEF,MAX");

        Assert.IsLessThan(before, rig.Status.HighestRateHz);
        Assert.AreEqual($"lagrange4,64,DAC,0,1,{rig.Status.HighestRateHz}", rig.Ask("CONF?"));
        Assert.StartsWith("-222,", rig.Try("RATE DEF"));
    }

    [TestMethod]
    public void TheDefaultsAreTheCompiledSettingsAndNotTheSavedOnes()
    {
        using var rig = new Rig(BoardModel.Ideal, Rig.Defaults with { Factor = 3, RateHz = 77, GainPpm = Scaling.FitGain });

        Assert.AreEqual("3;77;FIT", rig.Ask("CONF hold,2,DAC,0,1,5;*SAV 0;FACT? DEF;RATE? DEF;GAIN? DEF"));
    }
}
