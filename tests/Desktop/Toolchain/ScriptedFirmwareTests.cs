using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Firmware;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Toolchain;

/// <summary>Plays the script that nanoCLR gets on the desktop, and shows that each kind of damage to its transcript is caught.</summary>
[TestClass]
public sealed class ScriptedFirmwareTests
{
    private static readonly ScriptedFirmware I2sBuild = new(NanoProject.Load(Repository.PathOf("firmware/i2s/Firmware.I2s.nfproj")));
    private static readonly Lazy<IReadOnlyList<string>> Transcript = new(() => I2sBuild.RunOnDesktop());

    [TestMethod]
    public void TheI2sBuildPlaysEveryScene()
    {
        Scene[] scenes = [.. I2sBuild.Cues.Select(cue => cue.Scene).OfType<Scene>()];

        Tally tally = Judge.Transcript(Transcript.Value, I2sBuild.Cues);

        Assert.AreEqual(scenes.Length, tally.Scenes);
        Assert.IsGreaterThan(scenes.Sum(scene => scene.Factor * Scene.Inputs), tally.DacCodes + tally.I2sFrames);
        Assert.IsGreaterThan(0, tally.I2sFrames);
        Assert.IsGreaterThan(0, tally.Clipped);
    }

    [TestMethod]
    public void TheDacBuildRefusesI2s()
    {
        var build = new ScriptedFirmware(NanoProject.Load(Repository.PathOf("firmware/Firmware.nfproj")));
        IReadOnlyList<string> transcript = build.RunOnDesktop();

        Assert.AreEqual(0, Judge.Transcript(transcript, build.Cues).I2sFrames);
        Assert.Contains(line => line.StartsWith("@reply -241,", StringComparison.Ordinal), transcript);
    }

    [TestMethod]
    public void AConsoleOnUsbTakesThePortAfterTheLastBootLine()
    {
        IReadOnlyList<string> transcript = I2sBuild.RunOnDesktop(consoleOnUsb: true);

        // COM2's RX is function 0x30201, and its TX 0x30200.
        string[] afterBoot = [.. transcript.SkipWhile(line => !line.Contains("highest rate", StringComparison.Ordinal)).Skip(1).Take(3)];
        CollectionAssert.AreEqual(new[] { $"@pin 3 {0x30201}", $"@pin 1 {0x30200}", "@port 115200 quiet" }, afterBoot);
        Assert.IsGreaterThan(0, Judge.Transcript(transcript, I2sBuild.Cues).Replies);
    }

    [TestMethod]
    [DataRow("@dac ", 0, 1, "for output 40,")]
    [DataRow("@dac ", 0, 256, "for output 40,")]
    [DataRow("@i2s ", 0, 1, "for output 40,")]
    [DataRow("@i2s ", 0, 65536, "for output 40,")]
    [DataRow("@adc ", 0, -1000, "where the desktop gives")]
    [DataRow("@dac ", 400, 0, "off the beat")]
    [DataRow("@dac ", -1000, 0, "burst")]
    public void AWrongCodeOrTimeFails(string mark, int microseconds, int codes, string reason) => AssertFails(reason, lines =>
    {
        int at = IndexOf(lines, mark, 40);
        string[] words = lines[at].Split(' ');
        lines[at] = $"{mark}{long.Parse(words[1], null) + microseconds} {Math.Abs(int.Parse(words[2], null) + codes)}";
    });

    [TestMethod]
    [DataRow("@dac ", "missed 1 beats")]
    [DataRow("@i2s ", "where the desktop gives")]
    [DataRow("@reply ", "The reply to")]
    [DataRow("@cue ", "cues")]
    public void ADroppedLineFails(string mark, string reason) => AssertFails(reason, lines => lines.RemoveAt(IndexOf(lines, mark, 40)));

    [TestMethod]
    [DataRow("@dac ")]
    [DataRow("@i2s ")]
    public void AShortCountFails(string mark) =>
        AssertFails("is short", lines => lines.RemoveAll(line => line.StartsWith(mark, StringComparison.Ordinal)));

    [TestMethod]
    [DataRow(Judge.LastLine, "not to the end")]
    [DataRow("Self-test passed.", "self-test")]
    public void AMissingMilestoneFails(string line, string reason) => AssertFails(reason, lines => lines.Remove(line));

    [TestMethod]
    public void AWrongLateCountFails() => AssertFails("STAT:LATE?", lines => lines[IndexOf(lines, "@reply 10;", 0)] = "@reply 9;0");

    [TestMethod]
    public void ADriverThatDiffersFromItsLibraryIsNamed()
    {
        using var folder = new TempFolder();
        string Built(string name, string text) =>
            NanoCompiler.Compile(SourceSet.FromText(name, text), [NanoCompiler.CoreLibrary]).SaveIn(folder.Root);
        string library = Built("Library", "public enum Mode { In, Out } public class Pin { public void Write(ushort code) { } }");
        string drivers = Built("Drivers", "public enum Mode { Out } public class Pin { public void Write(int code) { } }");

        CollectionAssert.AreEqual(
            new[] { "Mode Mode::Out = 0", "System.Void Pin::Write(System.Int32)" }, StandIns.Strays(drivers, [library]).ToArray());
    }

    private static int IndexOf(List<string> lines, string mark, int occurrence) =>
        lines.Index().Where(line => line.Item.StartsWith(mark, StringComparison.Ordinal)).ElementAt(occurrence).Index;

    private static void AssertFails(string reason, Action<List<string>> damage)
    {
        List<string> lines = [.. Transcript.Value];
        damage(lines);

        Assert.Contains(reason, Assert.ThrowsExactly<CheckFailedException>(() => Judge.Transcript(lines, I2sBuild.Cues)).Message);
    }
}
