namespace NanoUpsampler.Tests.Platform;

/// <summary>Damages a small, sound repository in one way at a time.</summary>
[TestClass]
public sealed class LayoutChecksTests : IDisposable
{
    private const string Project = "app/App.nfproj";
    private const string Config = "app/packages.config";

    private readonly TempFolder _folder = new();

    public LayoutChecksTests()
    {
        Write("nano.sln", """
            Project("{1}") = "App", "app\App.nfproj", "{2}"
            Project("{3}") = "Tool", "tool\Tool.csproj", "{4}"
            """);
        Write("desktop.slnf", """{ "solution": { "projects": ["tool\\Tool.csproj"] } }""");
        Write("tool/Tool.csproj", "");
        Write("shared/Core.cs", "// An #if in a comment is none.\nclass Core { }");
        Write("shared/shared.projitems", """<Project><Compile Include="$(MSBuildThisFileDirectory)Core.cs" /></Project>""");
        Write("app/Main.cs", "");
        Write("app/obj/Generated.cs", "");
        Write("app/part/Part.cs", "");
        Write("app/part/part.projitems", """<Project><Compile Include="Part.cs" /></Project>""");
        Write(Project, """
            <Project>
              <Compile Include="Main.cs" />
              <Import Project="..\shared\shared.projitems" />
              <Reference Include="mscorlib, Version=1.17.11.0">
                <HintPath>..\packages\nanoFramework.CoreLibrary.1.17.11\lib\mscorlib.dll</HintPath>
              </Reference>
            </Project>
            """);
        Write(Config, """<packages><package id="nanoFramework.CoreLibrary" version="1.17.11" targetFramework="netnano1.0" /></packages>""");
        Write("app/App.nuspec", """<package><dependency id="nanoFramework.CoreLibrary" version="1.17.11" /></package>""");
    }

    [TestMethod]
    public void TheSoundRepositoryHasNoFault() => Assert.AreEqual("", Faults());

    [TestMethod]
    [DataRow("app/More/New.cs", @"App.nfproj lacks More\New.cs")]
    [DataRow("shared/New.cs", "shared.projitems lacks New.cs")]
    [DataRow("new/New.shproj", @"nano.sln lacks new\New.shproj")]
    [DataRow("new/New.csproj", @"desktop.slnf lacks new\New.csproj")]
    [DataRow("new/New.nfproj", "New.nfproj has no packages.config")]
    public void FindsAFileThatWasAddedAndNotListed(string path, string fault)
    {
        Write(path, "<Project />");

        Assert.Contains(fault, Faults());
    }

    [TestMethod]
    [DataRow(Project, "Main.cs", "main.cs", "lists main.cs, which is not on disk")]
    [DataRow(Project, "<Import", "<Compile Include=\"Main.cs\" /><Import", "lists Main.cs twice")]
    [DataRow(Project, "shared.projitems", "core.projitems", "core.projitems, which is not on disk")]
    [DataRow(Project, @"..\packages", "packages", @"lacks a reference to mscorlib 1.17.11.0 at ..\packages")]
    [DataRow(Project, "Library.1.17.11", "Library.1.17.10",
        @"should not have a reference to mscorlib 1.17.11.0 at ..\packages\nanoFramework.CoreLibrary.1.17.10")]
    [DataRow(Project, "1.17.11.0", "1.17.11.7", "should not have a reference to mscorlib 1.17.11.7")]
    [DataRow(Project, "</Project>", "<Reference Include=\"System.Device.Adc\" /></Project>",
        "should not have a reference to System.Device.Adc")]
    [DataRow(Config, "1.17.11", "1.17.10", "lacks nanoFramework.CoreLibrary 1.17.11")]
    [DataRow(Config, "netnano1.0", "net48", "should not have nanoFramework.CoreLibrary 1.17.11 for net48")]
    [DataRow(Config, "</packages>", "<package id=\"Unknown\" version=\"1.0.0\" /></packages>", "should not have Unknown 1.0.0")]
    [DataRow(Config, "</packages>", "<package id=\"nanoFramework.System.IO.Ports\" /></packages>",
        "lacks nanoFramework.System.Text 1.3.42")]
    [DataRow(Config, "</packages>", "<package id=\"nanoFramework.System.Device.Dac\" /></packages>",
        "lacks a reference to System.Device.Dac")]
    [DataRow("app/App.nuspec", "1.17.11", "1.0.0", "App.nuspec lacks nanoFramework.CoreLibrary 1.17.11")]
    [DataRow("nano.sln", "App.nfproj", "Old.nfproj", @"nano.sln should not have app\Old.nfproj")]
    [DataRow("shared/Core.cs", "class Core { }", " # if DEBUG\n#endif", "Core.cs has an #if")]
    public void FindsAWrongEntry(string path, string right, string wrong, string fault)
    {
        Write(path, File.ReadAllText(_folder.PathOf(path)).Replace(right, wrong, StringComparison.Ordinal));

        Assert.Contains(fault, Faults());
    }

    public void Dispose() => _folder.Dispose();

    private void Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_folder.PathOf(path))!);
        _folder.Write(path, text);
    }

    private string Faults()
    {
        var checks = new LayoutChecks(_folder.Root);
        string[] faults =
        [
            .. checks.FileListFaults(), .. checks.PackageFaults(), .. checks.NuspecFaults(),
            .. checks.SolutionFaults(), .. checks.ConditionalCodeInShared(),
        ];
        return string.Join('\n', faults);
    }
}
