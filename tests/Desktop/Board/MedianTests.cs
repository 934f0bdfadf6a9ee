using NanoUpsampler.Board;
using NanoUpsampler.Esp32;
using NanoUpsampler.Tests.Storage;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Board;

[TestClass]
public sealed class MedianTests
{
    [TestMethod]
    [DataRow(3, false)]
    [DataRow(5, false)]
    [DataRow(3, true)]
    [DataRow(5, true)]
    public void EachInputIsTheMiddleOfReadingsThatComeCloseTogetherAtOnePointOfIt(int median, bool usesI2s)
    {
        using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { Factor = usesI2s ? 25 : 5, UsesI2s = usesI2s });
        var random = new Random(median);
        rig.Signal = _ => random.NextDouble() - 0.5;
        rig.Obey($"MED {median}");
        rig.Send("REC:STAR 20\n");
        for (int pauses = rig.Pauses; rig.Pauses == pauses; rig.Run(0.0001))
        {
            rig.Inputs.Clear();
        }

        var groups = rig.Run(0.5).Inputs.Chunk(median).Take(20).ToArray();

        var middles = groups.Select(group => group.Select(reading => reading.Code).Order().ElementAt(median / 2));
        Assert.AreEqual(string.Join(',', middles), rig.Ask("REC:ADC?"));
        Assert.IsLessThan(150_000 * (median - 1), groups.Max(group => group[^1].Nanoseconds - group[0].Nanoseconds));
        Assert.IsLessThan(60_000, PacingTests.Wander(groups.Skip(2).Select(group => group[0]), 200));
        Assert.AreEqual((200, 0L), (rig.Status.RateHz, rig.Status.Late));
    }

    [TestMethod]
    public void ItIsASettingLikeTheOthersButNotOneOfConfigures()
    {
        using var rig = new Rig(BoardModel.Esp32);
        int highestHz = rig.Status.HighestRateHz;

        Assert.AreEqual("1;1;5;1", rig.Ask("MED?;MED? MIN;MED? MAX;MED? DEF"));
        Assert.AreEqual("min-norm,5,DAC,AUTO,1,200;5", rig.Ask("MEDian 5;CONF?;MED?"));
        Assert.IsLessThan(highestHz, rig.Status.HighestRateHz);
        Assert.AreEqual("5", rig.Ask("CONF linear,4,DAC,AUTO,1,100;MED?"));
        Assert.StartsWith("-224,", rig.Try("MED 4"));
        Assert.StartsWith("-222,", rig.Try("MED 7"));
        Assert.StartsWith("-104,", rig.Try("MED AUTO"));
        Assert.AreEqual("5;1", rig.Ask("MED?;*RST;MED?"));
    }

    [TestMethod]
    public void ItIsSavedAsVersion2OnlyWhenItIsUsed()
    {
        var drive = new Drive();
        using var rig = new Rig(BoardModel.Ideal, drive: drive);
        int[] version1 = [4, 0, Scaling.AutoBias, Scaling.UnitGain, 150, 4, .. "hold"];

        rig.Obey("CONF hold,4,DAC,AUTO,1,150;*SAV 0;MED 3;*SAV 0");

        CollectionAssert.AreEqual(RecordBytes.Of(1, 1, version1), drive.Read("state.a"));
        CollectionAssert.AreEqual(RecordBytes.Of(2, 2, [3, .. version1]), drive.Read("state.b"));
    }

    [TestMethod]
    public void ASavedStateOfVersion1HasNoMedianWhateverIsCompiled()
    {
        using var rig = new Rig(BoardModel.Ideal, Rig.Defaults with { Median = 5 }, drive: DriveWith("state-version-1.bin"));

        Assert.AreEqual("1;0", rig.Ask("MED?;:SYST:ERR:COUN?"));
    }

    [TestMethod]
    public void OneOfVersion2OpensWhole()
    {
        using var rig = new Rig(BoardModel.Ideal, drive: DriveWith("state-version-2.bin"));

        Assert.AreEqual("user,2,DAC,1000,0.5,150;3;2,2,8388608,16777216,8388608;0", rig.Ask("CONF?;MED?;TABL?;:SYST:ERR:COUN?"));
    }

    [TestMethod]
    public void ACompiledMedianThatCannotWorkStopsTheBoot()
    {
        using var rig = new Rig(BoardModel.Ideal, VirtualBoard.OptionsFor(Rig.Defaults with { Median = 2 }));

        Assert.AreEqual("Stopped. The median must be 1, 3 or 5, not 2.", rig.Log[^1]);
    }

    private static Drive DriveWith(string state)
    {
        var drive = new Drive();
        drive.Write("state.a", File.ReadAllBytes(Repository.PathOf($"tests/Desktop/Released/storage/{state}")));
        return drive;
    }
}
