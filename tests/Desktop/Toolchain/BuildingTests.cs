using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Tests.Toolchain;

[TestClass]
public sealed class BuildingTests
{
    [TestMethod]
    [DataRow("CS8773", "namespace Later; public class C { }")]
    [DataRow("CS0234", "public class C { public int F(int x) => System.Math.Abs(x); }")]
    [DataRow("CS0168", "public class C { public void F() { int unused; } }")]
    [DataRow("CS0227", "public unsafe class C { }")]
    [DataRow("CS1029", "#if NANOFRAMEWORK_1_0\n#error defined\n#endif")]
    public void CompilerRefusesWhatTheBoardsBuildWould(string error, string text) =>
        Assert.Contains(error, Assert.ThrowsExactly<CheckFailedException>(() =>
            NanoCompiler.Compile(SourceSet.FromText("Sample", text), [NanoCompiler.CoreLibrary])).Message);

    [TestMethod]
    public void ProjectGivesItsOwnAndItsSharedFiles()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder.PathOf("core"));
        folder.Write("Main.cs", "main");
        folder.Write("core/Core.cs", "core");
        folder.Write("core/core.projitems",
            """<Project><ItemGroup><Compile Include="$(MSBuildThisFileDirectory)Core.cs" /></ItemGroup></Project>""");
        var project = NanoProject.Load(folder.Write("App.nfproj", """
            <Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
              <PropertyGroup>
                <OutputType>Exe</OutputType><AssemblyName>Blink</AssemblyName><DefineConstants>$(DefineConstants);I2S;</DefineConstants>
              </PropertyGroup>
              <ItemGroup>
                <Compile Include="Main.cs" />
                <Reference Include="mscorlib, Version=1.2.3.0"><HintPath>lib\mscorlib.dll</HintPath></Reference>
              </ItemGroup>
              <Import Project="core\core.projitems" Label="Shared" />
            </Project>
            """));

        SourceSet sources = project.ToSourceSet();

        Assert.AreEqual("Blink", sources.AssemblyName);
        Assert.IsTrue(sources.IsProgram);
        Assert.AreEqual("I2S", sources.Symbols.Single());
        Assert.AreEqual("main core", string.Join(' ', sources.Files.Select(file => file.Text)));
        Assert.AreEqual(new LibraryReference("mscorlib", new Version(1, 2, 3, 0), @"lib\mscorlib.dll"), project.References.Single());
    }

    [TestMethod]
    public void ImageHoldsEachAssemblyOncePaddedToFour()
    {
        using var folder = new TempFolder();
        NanoAssembly Sized(string name, int bytes, params NanoAssembly[] references) =>
            new(name, "", folder.Write(name, new string('x', bytes)), references);
        NanoAssembly mscorlib = Sized("mscorlib", 8);

        NanoAssembly app = Sized("app", 1, Sized("events", 7), mscorlib, Sized("gpio", 10, mscorlib));

        Assert.AreEqual("mscorlib events gpio app", string.Join(' ', app.Deployment.Select(part => part.Name)));
        Assert.AreEqual(8 + 8 + 12 + 4, app.ImageBytes);
    }

    [TestMethod]
    public void AnImageSplitsIntoItsAssemblies()
    {
        byte[] mscorlib = File.ReadAllBytes(Path.ChangeExtension(NanoCompiler.CoreLibrary, ".pe"));

        List<PeFile> parts = PeFile.Split([.. mscorlib, .. mscorlib]);

        Assert.HasCount(2, parts);
        CollectionAssert.AreEqual(mscorlib, parts[1].Bytes);
        Assert.ThrowsExactly<CheckFailedException>(() => PeFile.Split([.. mscorlib, 0, 0, 0, 0, .. mscorlib]));
    }

    [TestMethod]
    [DataRow((int)LoadOrder.ApplicationLast, 11, 10)]
    [DataRow((int)LoadOrder.ApplicationFirst, 0, 11)]
    public void TheLoadOrderHoldsWhetherAHostSortsByPathOrNot(int order, int applicationAt, int lastLibraryAt)
    {
        using var folder = new TempFolder();
        PeFile[] deployment = [.. Enumerable.Range(0, 12).Select(number => new PeFile([(byte)number]))];

        string[] paths = NanoClr.Stage(deployment, (LoadOrder)order, folder.Root);

        CollectionAssert.AreEqual(paths.Order(StringComparer.Ordinal).ToArray(), paths);
        Assert.AreEqual((11, 10), (File.ReadAllBytes(paths[applicationAt])[0], File.ReadAllBytes(paths[lastLibraryAt])[0]));
    }
}
