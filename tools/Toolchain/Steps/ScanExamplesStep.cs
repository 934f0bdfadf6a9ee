using System.Reflection;
using Microsoft.CodeAnalysis;
using NanoUpsampler.ScanExamples;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Holds the scan's rules to the runtime itself, by running their examples there.</summary>
internal static class ScanExamplesStep
{
    public const string ExamplesFile = "tools/Nano/ScanExamples/UnsignedExamples.cs";

    public static MethodInfo[] ExamplesIn(Type group) => group.GetMethods(BindingFlags.Public | BindingFlags.Static);

    public static void Run(Workbench workbench, TextWriter log)
    {
        MethodInfo[] accepted = ExamplesIn(typeof(Accepted));
        MethodInfo[] rejected = ExamplesIn(typeof(Rejected));
        MethodInfo[] examples = [.. accepted, .. rejected];
        IReadOnlyList<string> printed = RunOnNanoClr(workbench, examples);
        if (printed.Count != examples.Length)
        {
            throw new CheckFailedException($"nanoCLR printed {printed.Count} lines for {examples.Length} examples:", printed);
        }

        MethodInfo[] differing = [.. examples.Where((example, i) => printed[i] != $"{example.Invoke(null, null)}")];
        string[] missed = [.. accepted.Intersect(differing).Select(example => example.Name)];
        log.WriteLine($"{accepted.Length - missed.Length} of {accepted.Length} accepted examples give the desktop's result");

        // A rejected example that agrees is no fault: a later runtime may mend what boards in use still get wrong.
        log.WriteLine($"{rejected.Intersect(differing).Count()} of {rejected.Length} rejected examples give another");
        RunStaticConstructorExample(workbench, log);
        if (missed.Length > 0)
        {
            throw new CheckFailedException("The scan accepts code that differs on this nanoCLR:", missed);
        }
    }

    private static IReadOnlyList<string> RunOnNanoClr(Workbench workbench, MethodInfo[] examples)
    {
        string calls = string.Concat(
            examples.Select(example => $"System.Console.WriteLine({example.DeclaringType}.{example.Name}().ToString());"));
        var main = new SourceFile("Main.cs", $"static class Program {{ static void Main() {{ {calls} }} }}");
        var sources = new SourceSet("ScanExamples", [SourceFile.Read(Repository.PathOf(ExamplesFile)), main]) { IsProgram = true };
        return workbench.Run(Build(workbench, sources), TimeSpan.FromMinutes(1));
    }

    private static NanoAssembly Build(Workbench workbench, SourceSet sources) =>
        workbench.BuildUnscanned(sources, OptimizationLevel.Release, workbench.Library("mscorlib"));

    // Shows that the two load orders really differ on this runtime.
    private static void RunStaticConstructorExample(Workbench workbench, TextWriter log)
    {
        const string Text = """class P { static string s = $"{4}{2}"; static void Main() => System.Console.WriteLine("is " + s); }""";
        NanoAssembly example = Build(workbench, SourceSet.FromText("Formats", Text) with { IsProgram = true });
        foreach (LoadOrder order in Enum.GetValues<LoadOrder>())
        {
            bool works = workbench.Run(example, TimeSpan.FromMinutes(1), order).Contains("is 42");
            log.WriteLine($"{order}: a static constructor that formats a string {(works ? "works" : "fails")}");
        }
    }
}
