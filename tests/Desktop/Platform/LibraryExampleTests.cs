using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Tests.Platform;

[TestClass]
public sealed class LibraryExampleTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/library.md"));

    private static readonly SourceSet Example = SourceSet.FromText("Example", Block("csharp")) with { IsProgram = true };

    [TestMethod]
    public void CompilesForTheBoardAgainstTheLibrary()
    {
        using var folder = new TempFolder();
        SourceSet library = NanoProject.Load(Repository.PathOf("library/NanoUpsampler.nfproj")).ToSourceSet();
        string built = NanoCompiler.Compile(library, [NanoCompiler.CoreLibrary]).SaveIn(folder.Root);

        Assert.IsNotEmpty(NanoCompiler.CompileAndScan(Example, [NanoCompiler.CoreLibrary, built]).Image);
    }

    [TestMethod]
    public void PrintsWhatThePageSays()
    {
        using var folder = new TempFolder();
        string dsp = typeof(Upsampler).Assembly.Location;
        string[] framework = ["System.Private.CoreLib.dll", "System.Runtime.dll", "System.Console.dll"];
        string runtime = RuntimeEnvironment.GetRuntimeDirectory();
        string program = NanoCompiler.Compile(Example, [dsp, .. framework.Select(name => Path.Combine(runtime, name))])
            .SaveIn(folder.Root);
        File.Copy(dsp, folder.PathOf(Path.GetFileName(dsp)));
        string configuration = Path.ChangeExtension(typeof(NanoCompiler).Assembly.Location, ".runtimeconfig.json");
        File.Copy(configuration, Path.ChangeExtension(program, ".runtimeconfig.json"));

        // In a process of its own, since tests that run in parallel share the console.
        ProcessResult result = ChildProcess.Run(program, [], TimeSpan.FromMinutes(1));

        Assert.AreEqual(Block("text"), string.Join('\n', result.Output), string.Join('\n', result.Error));
    }

    // The first block is the sample, which has tests of its own.
    private static string Block(string language) =>
        Regex.Matches(Page, $"```{language}\n(.*?)\n```", RegexOptions.Singleline).Last().Groups[1].Value;
}
