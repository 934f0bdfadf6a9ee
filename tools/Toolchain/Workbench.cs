using Microsoft.CodeAnalysis;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain;

/// <summary>Builds assemblies for nanoCLR in a temporary folder, and runs them.</summary>
internal sealed class Workbench(NanoSettings settings) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("upsampler-nano-");
    private readonly Dictionary<(string Path, OptimizationLevel Level), NanoAssembly> _builtProjects = [];
    private readonly NanoClr _nanoClr = new(settings.NanoClr);
    private string? _libraries = settings.Libraries;
    private int _subfolders;

    public bool UsesPublishedPackages => settings.Libraries is null;

    /// <summary>Null unless <see cref="NanoSettings.SmallNanoClr"/> is set.</summary>
    public NanoClr? SmallNanoClr { get; } = settings.SmallNanoClr is string path ? new(path) : null;

    /// <summary>One of the real libraries, by assembly name.</summary>
    public NanoAssembly Library(string name)
    {
        _libraries ??= RestoreLibraries();
        string stem = Path.Combine(_libraries, name);
        string managed = File.Exists(stem + ".exe") ? stem + ".exe" : stem + ".dll";
        return File.Exists(managed) && File.Exists(stem + ".pe")
            ? new NanoAssembly(name, managed, stem + ".pe", [])
            : throw new CheckFailedException($"The libraries in {_libraries} must include both {name}.dll and {name}.pe.");
    }

    public NanoAssembly[] LibrariesOf(NanoProject project) => [.. project.References.Select(reference => Library(reference.Name))];

    /// <summary>Compiles and converts a project against the real libraries and the projects that it names.</summary>
    public NanoAssembly Build(NanoProject project, OptimizationLevel level = OptimizationLevel.Release)
    {
        if (!_builtProjects.TryGetValue((project.FilePath, level), out NanoAssembly? built))
        {
            built = BuildUnscanned(
                project.ToSourceSet(), level, [.. LibrariesOf(project), .. project.Projects.Select(used => Build(used, level))]);
            _builtProjects[(project.FilePath, level)] = built;
        }

        return built;
    }

    /// <summary>Compiles, scans and converts. <paramref name="references"/> start with mscorlib.</summary>
    public NanoAssembly Build(SourceSet sources, params NanoAssembly[] references) =>
        Convert(NanoCompiler.CompileAndScan(sources, PathsOf(references)), references);

    /// <summary>Scans a project with those that it references, since a value can pass from one assembly to another.</summary>
    public void Scan(NanoProject project) => NanoCompiler.CompileAndScan(project.ToWholeProgram(), PathsOf(LibrariesOf(project)));

    /// <summary>For code that is scanned apart, or is meant to break the scan's rules.</summary>
    public NanoAssembly BuildUnscanned(SourceSet sources, OptimizationLevel level, params NanoAssembly[] references) =>
        Convert(NanoCompiler.Compile(sources, PathsOf(references), level), references);

    /// <summary>Runs an assembly with its references on nanoCLR, and returns the lines that it printed.</summary>
    public IReadOnlyList<string> Run(NanoAssembly assembly, TimeSpan timeout, LoadOrder order = LoadOrder.ApplicationLast) =>
        Run([.. assembly.Deployment.Select(part => part.Pe)], timeout, order);

    public IReadOnlyList<string> Run(IReadOnlyList<PeFile> librariesThenApplication, TimeSpan timeout, LoadOrder order) =>
        _nanoClr.Run(NanoClr.Stage(librariesThenApplication, order, NewFolder()), timeout);

    public string NewFolder() => _folder.CreateSubdirectory($"{_subfolders++}").FullName;

    public void Dispose() => _folder.Delete(recursive: true);

    private static string[] PathsOf(NanoAssembly[] references) => [.. references.Select(reference => reference.ManagedPath)];

    private NanoAssembly Convert(CompiledAssembly compiled, NanoAssembly[] references)
    {
        string managed = compiled.SaveIn(NewFolder());
        string pe = MetadataProcessor.Convert(settings.MetadataProcessor, managed, references);
        return new NanoAssembly(compiled.Name, managed, pe, references);
    }

    private string RestoreLibraries()
    {
        string folder = NewFolder();
        PublishedPackages.CopyLibraries(folder);
        return folder;
    }
}
