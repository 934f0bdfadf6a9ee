using NanoUpsampler.Esp32;
using NanoUpsampler.Tests.Board;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Storage;

/// <summary>Each new rig is the same board, switched off and on.</summary>
[TestClass]
public sealed class PowerOnTests
{
    private const string Compiled = "min-norm,5,DAC,AUTO,1,200";
    private const string Old = "linear,4,DAC,MID,FIT,150";
    private const string New = "user,2,DAC,1000,0.5,100";
    private const string LoadTable = "TABL:BEG 2,2,3;DATA 8388608,16777216,-8388608;END";
    private const string Table = "2,2,8388608,16777216,-8388608";

    private Drive _drive = new();

    [TestMethod]
    [DataRow(Old)]
    [DataRow(New)]
    [DataRow("cic5+comp,32,I2S,AUTO,4,1000")]
    public void TheSavedSettingsAndTableAreThoseAtPowerOn(string settings)
    {
        Obey($"{LoadTable};CONF {settings};*SAV 0;CONF hold,1,DAC,0,2,7");

        using Rig rig = PowerOn();

        Assert.AreEqual($"{settings};{Table};0", rig.Ask("CONF?;TABL?;SYST:ERR:COUN?"));
        Assert.Contains(line => line.StartsWith("Using the saved state", StringComparison.Ordinal), rig.Log);
    }

    [TestMethod]
    public void ResetGoesToTheCompiledSettingsAndRecallToThoseAtPowerOn()
    {
        using Rig rig = PowerOn();

        Assert.AreEqual(Compiled, rig.Ask("FACT 2;*RCL 0;CONF?"));
        Assert.AreEqual(Compiled, rig.Ask($"{LoadTable};CONF {New};*SAV 0;*RST;CONF?"));
        Assert.AreEqual($"{New};{Table}", rig.Ask("TABL:BEG 1,0,1;DATA 1;END;*RCL 0;CONF?;TABL?"));
        Assert.AreEqual($"{New};{Compiled};0", rig.Ask("MEM:CLE;:CONF?;*RCL 0;CONF?;SYST:ERR:COUN?"));
    }

    [TestMethod]
    public void TheLargestTableIsSavedOnTheSlowestBoardWithinTheLinksPatience()
    {
        int[] weights = [.. Enumerable.Range(-512, 1024)];
        using (Rig rig = PowerOn(BoardModel.SlowEsp32))
        {
            rig.Obey("TABL:BEG 64,9,1024");
            Array.ForEach([.. weights.Chunk(32)], line => rig.Obey($"TABL:DATA {string.Join(',', line)}"));
            rig.Obey("TABL:END;*SAV 0;*SAV 0");
            long start = rig.Chip.Clock.Now;
            rig.Obey("*SAV 0");

            Assert.IsLessThan(2.5e9, rig.Chip.Clock.Now - start);
            Assert.AreEqual(0, rig.Status.Late);
        }

        Assert.AreEqual($"64,9,{string.Join(',', weights)}", Ask("TABL?"));
    }

    [TestMethod]
    public void APowerCutAtAnyByteOfASaveBootsIntoTheOldStateOrTheNew()
    {
        Obey($"*SAV 0;CONF {Old};*SAV 0");
        var (oldest, old) = (_drive.Read("state.a")!, _drive.Read("state.b")!);
        int changes = 1 + (4 * (3 + 6 + "user".Length + 2 + 3 + 1));
        for (int made = 0; made <= changes; made++)
        {
            _drive = new Drive { ChangesBeforePowerCut = made };
            _drive.Write("state.a", oldest);
            _drive.Write("state.b", old);
            using (Rig rig = PowerOn())
            {
                rig.Send($"{LoadTable};CONF {New};*SAV 0\n");
                rig.Run(0.1);
            }

            Assert.AreEqual(made < changes ? Old : $"{New};{Table}", Ask("CONF?;TABL?"), $"after {made} changes");
        }
    }

    [TestMethod]
    [DataRow("wobble", 5, 0, 1_000_000, 200, "wobble")]
    [DataRow("halfband", 5, 0, 1_000_000, 200, "power of two")]
    [DataRow("hold", 65, 0, 1_000_000, 200, "factor")]
    [DataRow("user", 3, 0, 1_000_000, 200, "factor 2, not 3")]
    [DataRow("hold", 5, 4096, 1_000_000, 200, "bias")]
    [DataRow("hold", 5, 0, 4_000_001, 200, "gain")]
    [DataRow("hold", 5, 0, 1_000_000, 0, "rate")]
    public void SettingsThatNoLongerWorkGiveWayToTheCompiledOnesAndKeepTheTable(
        string kernel, int factor, int bias, int gainPpm, int rateHz, string reason)
    {
        int[] name = [.. kernel.Select(letter => (int)letter)];
        _drive.Write("state.a", RecordBytes.Of(1, 1, [factor, 0, bias, gainPpm, rateHz, name.Length, .. name, 2, 0, 7, 8]));
        using Rig rig = PowerOn();

        AssertFellBack(rig, reason);
        Assert.AreEqual("2,0,7,8", rig.Ask("TABL?"));
    }

    [TestMethod]
    [DataRow(1, new int[0], "length")]
    [DataRow(1, new[] { 5, 0, 0, 1, 200, -1 }, "length")]
    [DataRow(1, new[] { 5, 0, 0, 1, 200, int.MaxValue }, "length")]
    [DataRow(1, new[] { 5, 0, 0, 1, 200, 2, 'a' }, "length")]
    [DataRow(1, new[] { 5, 0, 0, 1, 200, 1, 'a', 1, 0 }, "length")]
    [DataRow(1, new[] { 5, 0, 0, 1, 200, 1, 'a', 0, 0, 1 }, "factor")]
    [DataRow(3, new[] { 1, 2, 3 }, "version 3")]
    [DataRow(2, new[] { 1, 2, 3 }, "length")]
    [DataRow(2, new[] { 2, 5, 0, 0, 1, 200, 1, 'a' }, "median")]
    public void SoDoWordsThatAreNoStateOfThisVersion(int version, int[] words, string reason)
    {
        _drive.Write("state.b", RecordBytes.Of(version, 1, words));
        using Rig rig = PowerOn();

        AssertFellBack(rig, reason);
    }

    [TestMethod]
    public void SoDoesAnOutputThatNoLongerOpens()
    {
        Obey("CONF hold,32,I2S,AUTO,1,1000;*SAV 0");
        using var rig = new Rig(BoardModel.Ideal, faults: Faults.I2sUnavailable, drive: _drive);

        AssertFellBack(rig, "I2S");
    }

    [TestMethod]
    public void AMissingDriveIsNamedAtBootAndFailsASave()
    {
        using var rig = new Rig(BoardModel.Ideal, faults: Faults.DriveMissing);

        AssertFellBack(rig, "missing");
        Assert.StartsWith("-250,", rig.Try("*CLS;*SAV 0"));
    }

    [TestMethod]
    public void ARateThatNoLongerHoldsBecomesTheHighestThatDoes()
    {
        Obey("CONF linear,4,DAC,MID,1,50000;*SAV 0");
        using Rig rig = PowerOn(BoardModel.Esp32);

        Assert.AreEqual($"linear,4,DAC,MID,1,{rig.Status.HighestRateHz}", rig.Ask("CONF?"));
        Assert.Contains("50000 Hz is refused", rig.Ask("SYST:ERR?"));
        Assert.AreEqual(0, rig.Run(0.2).Status.Late);
    }

    [TestMethod]
    [DataRow(2.9, false)]
    [DataRow(3.1, true)]
    [DataRow(19.9, true)]
    [DataRow(20.1, false)]
    public void HoldingTheButtonForgetsTheSavedState(double seconds, bool forgets)
    {
        using (Rig rig = PowerOn())
        {
            rig.Obey($"*SAV 0;CONF {Old};*SAV 0");
            rig.Chip.Clock.LongestSkipMicroseconds = 1000;
            rig.Chip.PressButton(seconds);

            Assert.AreEqual(forgets ? Compiled : "min-norm,4,DAC,MID,FIT,150", rig.Run(seconds + 0.1).Ask("CONF?"));
        }

        Assert.AreEqual(forgets ? Compiled : Old, Ask("CONF?"));
    }

    [TestMethod]
    public void NoWayOfForgettingTouchesTheCalibration()
    {
        _drive.Write("calibration.a", RecordBytes.Of(1, 1, [.. Enumerable.Range(0, AdcCorrection.KnotCount).Select(knot => 8 * knot)]));
        using (Rig rig = PowerOn())
        {
            rig.Obey("*SAV 0;*RST;*RCL 0;MEM:CLE;*SAV 0");
            rig.Chip.Clock.LongestSkipMicroseconds = 1000;
            rig.Chip.PressButton(seconds: 5);

            Assert.AreEqual("500", rig.Run(5.1).Ask("CAL:APPL? 1000"));
        }

        Assert.AreEqual("500", Ask("CAL:APPL? 1000"));
    }

    [TestMethod]
    public void AStateOfVersion1OpensWhole()
    {
        _drive.Write("state.a", File.ReadAllBytes(Repository.PathOf("tests/Desktop/Released/storage/state-version-1.bin")));

        Assert.AreEqual($"user,2,DAC,MID,FIT,100;{Table};0", Ask("CONF?;TABL?;SYST:ERR:COUN?"));
    }

    private static void AssertFellBack(Rig rig, string reason)
    {
        Assert.AreEqual(Compiled, rig.Ask("CONF?"));
        string errors = rig.Ask("SYST:ERR?;ERR?");
        Assert.Contains("-314,", errors);
        Assert.Contains(reason, errors);
        Assert.Contains(line => line.StartsWith("The saved state", StringComparison.Ordinal) && line.Contains(reason), rig.Log);
    }

    private Rig PowerOn(BoardModel? model = null) => new(model ?? BoardModel.Ideal, drive: _drive);

    private void Obey(string line)
    {
        using Rig rig = PowerOn();
        rig.Obey(line);
    }

    private string Ask(string line)
    {
        using Rig rig = PowerOn();
        return rig.Ask(line);
    }
}
