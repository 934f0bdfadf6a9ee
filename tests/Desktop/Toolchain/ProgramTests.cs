using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Steps;

namespace NanoUpsampler.Tests.Toolchain;

[TestClass]
public sealed class ProgramTests : IDisposable
{
    private static readonly Step Passing = new("good", (_, log) => log.WriteLine("it ran"));

    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, string> _settings;

    public ProgramTests()
    {
        _folder.Write("mscorlib.dll", "");
        _folder.Write("mscorlib.pe", "");
        string converter = _folder.Write("mdp.dll", "");
        _settings = new() { ["NANOCLR"] = Environment.ProcessPath!, ["NANO_MDP"] = converter, ["NANO_LIBS"] = _folder.Root };
    }

    [TestMethod]
    public void RunsTheStepsOfTheVerb() => Assert.Contains("it ran", Run("check", Passing).Succeeded().Out);

    [TestMethod]
    public void SaysThatItSkippedWithoutSettings()
    {
        _settings.Clear();

        string log = Run("check", Passing).Succeeded().Out;

        Assert.StartsWith("SKIPPED", log);
        Assert.DoesNotContain("it ran", log);
    }

    [TestMethod]
    [DataRow("NANOCLR")]
    [DataRow("NANO_MDP")]
    [DataRow("NANO_LIBS")]
    public void RefusesAWrongOrMissingSetting(string name)
    {
        _settings[name] = _folder.PathOf("absent");
        Run("check", Passing).Refused(name, "absent", "must be");

        _settings.Remove(name);
        Run("check", Passing).Refused($"not set: {name}.");
    }

    [TestMethod]
    public void TheRuntimeAloneIsEnoughAndThePackagesGiveTheRest()
    {
        _settings.Remove("NANO_MDP");
        _settings.Remove("NANO_LIBS");

        var step = new Step("which", (workbench, log) => log.WriteLine($"published: {workbench.UsesPublishedPackages}"));
        ToolResult result = Run("check", step);

        Assert.Contains("published: True", result.Succeeded().Out);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void RefusesARuntimeThatIsNotExecutable()
    {
        _settings["NANOCLR"] = _folder.Write("notes.txt", "");

        Run("check", Passing).Refused("NANOCLR", "executable");
    }

    [TestMethod]
    public void TheHeapStepSaysThatItSkippedWithoutItsRuntimeAndRefusesAWrongOne()
    {
        var step = new Step("heap", HeapStep.Run);
        Assert.Contains("SKIPPED: no heap size", Run("check", step).Succeeded().Out);

        _settings["NANOCLR_32"] = _folder.PathOf("absent");
        Run("check", step).Refused("NANOCLR_32", "must be");
    }

    [TestMethod]
    public void RefusesAnUnknownVerb() => Run("chekc", Passing).Refused("Usage", "check");

    [TestMethod]
    public void AFailedStepFailsTheVerbAndTheRestStillRun()
    {
        ToolResult result = Run("check", new Step("bad", (workbench, _) => workbench.Library("System.Device.Adc")), Passing);

        Assert.AreEqual(1, result.ExitCode);
        Assert.Contains("System.Device.Adc.pe", result.Error);
        Assert.Contains("it ran", result.Out);
        Assert.Contains("FAILED: bad", result.Out);
    }

    public void Dispose() => _folder.Dispose();

    private ToolResult Run(string verb, params Step[] steps)
    {
        using var log = new StringWriter();
        using var error = new StringWriter();
        int exitCode = NanoUpsampler.Toolchain.Program.Run([verb], [new Verb("check", "", steps)], _settings.GetValueOrDefault, log, error);
        return new ToolResult(exitCode, log.ToString(), error.ToString());
    }
}
