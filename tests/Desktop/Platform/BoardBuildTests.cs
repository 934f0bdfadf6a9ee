using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Firmware;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Platform;

/// <summary>Compiles the board's projects as C# 9 against nanoFramework's real mscorlib, and scans their IL.</summary>
[TestClass]
public sealed class BoardBuildTests
{
    // The test projects need the real test framework, so the toolchain check builds those.
    public static IEnumerable<string> Projects =>
        Repository.NanoProjects().Where(project => !project.IsTestProject).Select(project => Repository.Relative(project.FilePath));

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void CompilesAndPassesTheScan(string path)
    {
        using var folder = new TempFolder();
        var project = NanoProject.Load(Repository.PathOf(path));
        string[] references = project.References.All(reference => reference.Name == "mscorlib")
            ? [NanoCompiler.CoreLibrary]
            : [NanoCompiler.CoreLibrary, DriverStandIns(project).SaveIn(folder.Root)];

        Assert.IsNotEmpty(NanoCompiler.CompileAndScan(project.ToSourceSet(), references).Image);
    }

    // The stand-in drivers have the real ones' signatures, so these tests need no package but the core library.
    private static CompiledAssembly DriverStandIns(NanoProject project) =>
        NanoCompiler.Compile(new ScriptedFirmware(project).Drivers, [NanoCompiler.CoreLibrary]);
}
