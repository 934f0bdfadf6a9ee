using Microsoft.CodeAnalysis;
using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Firmware;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Platform;

/// <summary>Compiles the board's projects as C# 9 against nanoFramework's real mscorlib, and scans and measures their IL.</summary>
[TestClass]
public sealed class BoardBuildTests : IDisposable
{
    private readonly TempFolder _folder = new();

    // The test projects need the real test framework, so the toolchain check builds those.
    public static IEnumerable<string> Projects =>
        Repository.NanoProjects().Where(project => !project.IsTestProject).Select(project => Repository.Relative(project.FilePath));

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void CompilesAndPassesTheScan(string path)
    {
        var project = NanoProject.Load(Repository.PathOf(path));

        Assert.IsNotEmpty(NanoCompiler.CompileAndScan(project.ToWholeProgram(), LibrariesOf(project)).Image);
    }

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void IsAtMostTwoThirdsFullInDebug(string path)
    {
        var project = NanoProject.Load(Repository.PathOf(path));
        List<string> references = [.. LibrariesOf(project)];
        foreach (NanoProject used in project.Projects)
        {
            references.Add(NanoCompiler.Compile(used.ToSourceSet(), references).SaveIn(_folder.Root));
        }

        int bytes = ByteCode.Count(NanoCompiler.Compile(project.ToSourceSet(), references, OptimizationLevel.Debug).Image);

        Assert.IsGreaterThan(0, bytes);
        ByteCode.RequireRoom(project.AssemblyName, bytes);
    }

    [TestMethod]
    public void AFullerAssemblyIsRefusedByName()
    {
        ByteCode.RequireRoom("Roomy", 43_690);

        Assert.StartsWith("Tight has", Assert.ThrowsExactly<CheckFailedException>(() => ByteCode.RequireRoom("Tight", 43_691)).Message);
    }

    [TestMethod]
    public void ATokenCountsAsTwoBytes()
    {
        var sources = SourceSet.FromText("Sample", """public static class C { public static int F() => "text".Length; }""");

        // ldstr and call, each with a token, and ret.
        Assert.AreEqual(3 + 3 + 1, ByteCode.Count(NanoCompiler.Compile(sources, [NanoCompiler.CoreLibrary]).Image));
    }

    public void Dispose() => _folder.Dispose();

    // The stand-in drivers have the real ones' signatures, so these tests need no package but the core library.
    private string[] LibrariesOf(NanoProject project) => project.References.All(reference => reference.Name == "mscorlib")
        ? [NanoCompiler.CoreLibrary]
        : [
            NanoCompiler.CoreLibrary,
            NanoCompiler.Compile(new ScriptedFirmware(project).Drivers, [NanoCompiler.CoreLibrary]).SaveIn(_folder.Root),
        ];
}
