using System.Reflection;
using System.Text.Json;
using NanoUpsampler.Analysis;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Released;

/// <summary>The files beside this one were written by the release that their folder is named after. Never write them again.</summary>
[TestClass]
public sealed class ReleasedFilesTests
{
    [TestMethod]
    public void AKernelFileOpensWhole()
    {
        KernelTable table = new KernelRequest(PathOf("kernel.json")).Load(warning => Assert.Fail(warning)).Table;

        Assert.AreEqual(("band0.25-taps4", 4, 4, 14, true), (table.Name, table.Factor, table.Taps, table.DelayHalves, table.PassesDc));
        CollectionAssert.AreEqual(Stored("kernel.json", "impulse"), table.Impulse());
    }

    [TestMethod]
    [DataRow("recording-dac.json", "min-norm", 5, false, Scaling.AutoBias, Scaling.UnitGain, 200)]
    [DataRow("recording-i2s.json", "lagrange4", 16, true, Scaling.MidBias, Scaling.FitGain, 1000)]
    [DataRow("recording-user-table.json", "user", 4, false, 2000, 900_000, 200)]
    public void ARecordingOpensWholeAndReplaysToTheSameCodes(string name, string kernel, int factor, bool i2s, int bias, int gain, int rate)
    {
        Recording recording = RecordingFile.ReadIfOne(PathOf(name))!;
        string replay = Tool.Run("run", PathOf(name)).Succeeded().Out;

        Assert.AreEqual(new Settings(kernel, factor, i2s, bias, gain, rate), recording.Settings);
        Assert.AreEqual("NanoUpsampler,ESP32,0,1.0.0", recording.Identity);
        Assert.AreEqual(0, recording.Late);
        CollectionAssert.AreEqual(Stored(name, "adcCodes"), recording.AdcCodes.ToArray());
        CollectionAssert.AreEqual(Stored(name, "dacCodes"), recording.DacCodes);
        Assert.Contains($"all {Stored(name, "dacCodes").Length} of the board's DAC codes are the desktop's", replay);
    }

    [TestMethod]
    public void ARecordingKeepsItsUserTable()
    {
        KernelTable table = RecordingFile.ReadIfOne(PathOf("recording-user-table.json"))!.UserTable!;

        Assert.AreEqual(14, table.DelayHalves);
        CollectionAssert.AreEqual(Stored("kernel.json", "impulse"), table.Impulse());
    }

    [TestMethod]
    public void EveryLibraryWithPublicTypesListsThem()
    {
        foreach (string folder in Directory.GetDirectories(Repository.PathOf("desktop-sim")))
        {
            string library = Path.Combine(AppContext.BaseDirectory, $"NanoUpsampler.{Path.GetFileName(folder)}.dll");
            bool hasPublicTypes = File.Exists(library) && Assembly.LoadFrom(library).ExportedTypes.Any();

            Assert.AreEqual(hasPublicTypes, File.Exists(Path.Combine(folder, "PublicAPI.Shipped.txt")), folder);
        }
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/Desktop/Released/1.0.0/{name}");

    private static int[] Stored(string name, string key) =>
        JsonElement.Parse(File.ReadAllText(PathOf(name))).GetProperty(key).Deserialize<int[]>()!;
}
