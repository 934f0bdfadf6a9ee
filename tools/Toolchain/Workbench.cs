using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain;

/// <summary>Builds assemblies for nanoCLR in a temporary folder, and runs them.</summary>
internal sealed class Workbench(NanoSettings settings) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("upsampler-nano-");
    private readonly Dictionary<string, NanoAssembly> _builtProjects = [];
    private int _builds;

    /// <summary>One of the real libraries, by assembly name.</summary>
    public NanoAssembly Library(string name)
    {
        string stem = Path.Combine(settings.Libraries, name);
        string managed = File.Exists(stem + ".exe") ? stem + ".exe" : stem + ".dll";
        return File.Exists(managed) && File.Exists(stem + ".pe")
            ? new NanoAssembly(name, managed, stem + ".pe", [])
            : throw new CheckFailedException($"NANO_LIBS ({settings.Libraries}) needs both {name}.dll and {name}.pe.");
    }

    public NanoAssembly[] LibrariesOf(NanoProject project) => [.. project.References.Select(reference => Library(reference.Name))];

    /// <summary>Compiles, scans and converts a project against the real libraries that it names.</summary>
    public NanoAssembly Build(NanoProject project)
    {
        if (!_builtProjects.TryGetValue(project.FilePath, out NanoAssembly? built))
        {
            built = Build(project.ToSourceSet(), LibrariesOf(project));
            _builtProjects[project.FilePath] = built;
        }

        return built;
    }

    /// <summary>Compiles, scans and converts. <paramref name="references"/> start with mscorlib.</summary>
    public NanoAssembly Build(SourceSet sources, params NanoAssembly[] references) =>
        Convert(NanoCompiler.CompileAndScan(sources, [.. references.Select(reference => reference.ManagedPath)]), references);

    /// <summary>Converts without a scan, for code that is meant to break the scan's rules.</summary>
    public NanoAssembly Convert(CompiledAssembly compiled, params NanoAssembly[] references)
    {
        string managed = compiled.SaveIn(_folder.CreateSubdirectory($"{_builds++}").FullName);
        string pe = MetadataProcessor.Convert(settings.MetadataProcessor, managed, references);
        return new NanoAssembly(compiled.Name, managed, pe, references);
    }

    /// <summary>Runs an assembly with its references on nanoCLR, and returns the lines that it printed.</summary>
    public IReadOnlyList<string> Run(NanoAssembly assembly, TimeSpan timeout) => NanoClr.Run(settings.NanoClr, assembly, timeout);

    public void Dispose() => _folder.Delete(recursive: true);
}
