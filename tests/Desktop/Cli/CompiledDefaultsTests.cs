using System.Text.Json;
using NanoUpsampler.Cli.Options;

namespace NanoUpsampler.Tests.Cli;

/// <summary>An edit to Settings.cs, Pins.cs or UserKernel.cs does to every command what the same options would.</summary>
[TestClass]
public sealed class CompiledDefaultsTests : IDisposable
{
    private const string Kernel = "--kernel halfband --factor 4";
    private const string Levels = "--bias 1024 --gain 0.5";

    private static readonly Settings Edited = new("halfband", 4, UsesI2s: true, Bias: 1024, GainPpm: 500_000, RateHz: 1250) { Median = 3 };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("run --json", $"{Kernel} {Levels} --rate 1250 --output i2s --median 3")]
    [DataRow("codes", $"{Kernel} {Levels} --out-bits 16")]
    [DataRow("compare --json", "--factor 4 --rate 1250")]
    [DataRow("table linear", "--factor 4")]
    [DataRow("convert IN -o OUT --factor 2 --json", "--kernel halfband --bias 16384 --gain 0.5")]
    [DataRow("convert IN -o OUT --to-rate 3 --json", "")]
    public void SettingsAreTheDefaults(string command, string options)
    {
        string expected = Run($"{command} {options}").Succeeded().Out;

        Assert.AreEqual(Figures(expected), Figures(Run(command, boot => boot.Compiled.Settings = Edited).Succeeded().Out));
        Assert.AreEqual(options.Length == 0, expected == Run(command).Out);

        // Advice comes last, and depends on the other settings and on what was typed.
        static string Figures(string text) => text.Split(["\"recommendation\"", "\"hint\""], StringSplitOptions.None)[0];
    }

    [TestMethod]
    public void OptionsAreLaidOverThemAndHelpNamesThem()
    {
        static void Edit(BootOptions boot) => boot.Compiled.Settings = Edited;

        JsonElement json = Run("run --kernel linear --output dac --json", Edit).Succeeded().Json;

        Assert.AreEqual("linear 4 1250 1024 0.5 dac 3", Values(json, "kernel factor rateHz bias gain output median"));
        string help = Run("run --help", Edit).Succeeded().Out;
        Assert.IsTrue(Array.TrueForAll(["halfband]", "4]", "1250]", "1024]", "0.5]", "i2s]", "3]"], help.Contains), help);
    }

    [TestMethod]
    public void TheUsersTableIsTheDefaultKernel()
    {
        static void Edit(BootOptions boot)
        {
            boot.Compiled.Table = new KernelTable("user", 4, [.. new[] { 1, 2, 6, 8, 7, 6, 2 }.Select(n => n * KernelTable.One / 8)], 6);
            boot.Compiled.Settings = boot.Compiled.Settings with { Kernel = "user", Factor = 4 };
        }

        Assert.AreEqual("0 0 0 0 13 26 78 104", Run("codes", Edit).Succeeded().Out.ReplaceLineEndings(" ").Trim());
        Assert.AreEqual("user 4 True", Values(Run("run --json", Edit).Succeeded().Json, "kernel factor passed"));
        Assert.AreEqual("linear 4", Values(Run("run --kernel linear --json", Edit).Succeeded().Json, "kernel factor"));
        Assert.Contains(" user ", Run("compare", Edit).Succeeded().Out);
        Assert.DoesNotContain(" user ", Run("compare --factor 3", Edit).Succeeded().Out);
        Run("run --signal chirp:1:60 --capture OUT", Edit).Succeeded();
        Run("check OUT --kernel user", Edit).Succeeded();
        Run("run --factor 3", Edit).Refused("factor 4");
    }

    [TestMethod]
    public void PinsThatTheFirmwareRefusesFailByName()
    {
        Run("run", boot => boot.Pins.Running = 4).Succeeded();
        Run("run", boot => boot.Pins.AdcChannel = 4).Refused("GPIO32");
        Run("run --output i2s --rate 1000 --factor 32", boot => boot.Pins.I2sData = 35).Refused("GPIO35");
        Run("board --listen 0", boot => boot.Pins.Running = 34).Refused("GPIO34");
    }

    [TestMethod]
    public void SettingsThatWouldStopTheFirmwareAreRefused()
    {
        Run("run", boot => boot.Compiled.Settings.Kernel = "cubic").Refused("Settings.cs", "cubic");
        Run("run", boot => boot.Compiled.Settings.RateHz = 0).Refused("Settings.cs", "rate");
        Run("run", boot => boot.Compiled.Settings.Kernel = "halfband").Refused("power of two");
        Run("run", boot => boot.Compiled.Settings.Median = 2).Refused("median");
        Run("run --board esp32", boot => boot.Compiled.Settings.RateHz = 500_000).Refused("highest rate");
    }

    private static string Values(JsonElement json, string keys) => string.Join(' ', keys.Split(' ').Select(key => json.GetProperty(key)));

    private ToolResult Run(string line, Action<BootOptions>? edit = null)
    {
        string input = _folder.Write("in.csv", "t,v\n0,0\n1,1\n2,0.5\n3,0.25\n");
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Compiled.Edit.Value = edit;
        return Tool.Pipe("0\n1664\n", [.. words.Select(word => word switch { "IN" => input, "OUT" => input + ".csv", _ => word })]);
    }
}
