using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>C# text, and the name that messages give it.</summary>
internal sealed record SourceFile(string Name, string Text)
{
    public static SourceFile Read(string path) => File.Exists(path)
        ? new SourceFile(Repository.Relative(path), File.ReadAllText(path))
        : throw new CheckFailedException($"{Repository.Relative(path)} is listed for compiling, but does not exist.");
}

/// <summary>What goes into one assembly.</summary>
internal sealed record SourceSet(string AssemblyName, IReadOnlyList<SourceFile> Files)
{
    /// <summary>Whether it has an entry point.</summary>
    public bool IsProgram { get; init; }

    public bool AllowsUnsafe { get; init; }

    /// <summary>Preprocessor symbols besides NANOFRAMEWORK_1_0.</summary>
    public IReadOnlyList<string> Symbols { get; init; } = [];

    public static SourceSet FromFiles(string assemblyName, IEnumerable<string> paths) =>
        new(assemblyName, [.. paths.Select(SourceFile.Read)]);

    /// <summary>A program made of a folder's files and those of shared/.</summary>
    public static SourceSet ProgramWithShared(string assemblyName, string folder)
    {
        var shared = NanoProject.Load(Repository.PathOf("shared/shared.projitems"));
        string[] paths = [.. Repository.Find(Repository.PathOf(folder), "*.cs"), .. shared.Sources];
        return FromFiles(assemblyName, paths) with { IsProgram = true };
    }

    public static SourceSet FromText(string assemblyName, string text) => new(assemblyName, [new SourceFile(assemblyName + ".cs", text)]);
}
