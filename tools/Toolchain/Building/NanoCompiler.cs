using System.Collections.Concurrent;
using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using NanoUpsampler.Toolchain.Scan;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>Compiles as an .nfproj does: C# 9, against the given assemblies and nothing else. Warnings are errors.</summary>
internal static class NanoCompiler
{
    private static readonly ConcurrentDictionary<string, MetadataReference> LoadedReferences = new();

    /// <summary>The path of mscorlib.dll in the nanoFramework.CoreLibrary package.</summary>
    public static string CoreLibrary { get; } =
        typeof(NanoCompiler).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "CoreLibrary").Value!;

    public static CompiledAssembly Compile(
        SourceSet sources, IReadOnlyList<string> references, OptimizationLevel level = OptimizationLevel.Release)
    {
        string[] symbols = level == OptimizationLevel.Debug ? ["NANOFRAMEWORK_1_0", "DEBUG"] : ["NANOFRAMEWORK_1_0"];
        var language = new CSharpParseOptions(LanguageVersion.CSharp9, preprocessorSymbols: [.. symbols, .. sources.Symbols]);
        var compilation = CSharpCompilation.Create(
            sources.AssemblyName,
            sources.Files.Select(file => CSharpSyntaxTree.ParseText(file.Text, language, file.Name, Encoding.UTF8)),
            references.Select(path => LoadedReferences.GetOrAdd(path, key => MetadataReference.CreateFromFile(key))),
            new CSharpCompilationOptions(
                sources.IsProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: level,
                allowUnsafe: sources.AllowsUnsafe,
                generalDiagnosticOption: ReportDiagnostic.Error,
                deterministic: true));

        using var image = new MemoryStream();
        EmitResult result = compilation.Emit(image, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded));
        return result.Success
            ? new CompiledAssembly(sources.AssemblyName, image.ToArray(), references)
            : throw new CheckFailedException(
                $"{sources.AssemblyName} does not compile for nanoFramework:",
                result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                    .Select(diagnostic => diagnostic.ToString()));
    }

    /// <summary>Returns the Release build, once it and the Debug build have passed the scan.</summary>
    /// <remarks>A local's type decides how nanoCLR treats its value, and the two builds keep different locals.</remarks>
    public static CompiledAssembly CompileAndScan(SourceSet sources, IReadOnlyList<string> references)
    {
        CompiledAssembly release = Compile(sources, references);
        CompiledAssembly debug = Compile(sources, references, OptimizationLevel.Debug);
        Finding[] findings = [.. IlScan.Run(release).Union(IlScan.Run(debug))];
        return findings.Length == 0
            ? release
            : throw new CheckFailedException(
                $"{sources.AssemblyName} would crash or differ on nanoCLR:", findings.Select(finding => finding.ToString()));
    }
}
