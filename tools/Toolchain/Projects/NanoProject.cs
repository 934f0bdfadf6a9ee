using System.Xml.Linq;
using NanoUpsampler.Toolchain.Building;

namespace NanoUpsampler.Toolchain.Projects;

/// <summary>A Reference item. The hint path is as the project writes it.</summary>
internal sealed record LibraryReference(string Name, Version? Version, string? HintPath);

/// <summary>An .nfproj or .projitems file, read as plain XML since the .NET SDK lacks nanoFramework's project system.</summary>
internal sealed class NanoProject
{
    private readonly XDocument _xml;

    private NanoProject(string path)
    {
        FilePath = Path.GetFullPath(path);
        _xml = XDocument.Load(FilePath);
    }

    public string FilePath { get; }

    public string Folder => Path.GetDirectoryName(FilePath)!;

    public string AssemblyName => Property("AssemblyName") ?? Path.GetFileNameWithoutExtension(FilePath);

    public bool IsProgram => Property("OutputType") == "Exe";

    public bool IsTestProject => Property("TestProjectType") == "UnitTest";

    /// <summary>The source files that the project itself lists.</summary>
    public IReadOnlyList<string> OwnSources => Includes("Compile");

    /// <summary>The files that are listed but not compiled.</summary>
    public IReadOnlyList<string> OtherFiles => [.. Includes("None"), .. Includes("Content")];

    /// <summary>The .projitems files that the project imports.</summary>
    public IReadOnlyList<string> SharedImports =>
    [
        .. Elements("Import").Select(import => (string)import.Attribute("Project")!)
            .Where(path => path.EndsWith(".projitems", StringComparison.Ordinal)).Select(Resolve),
    ];

    /// <summary>Its own source files and those of the shared projects that it imports.</summary>
    public IReadOnlyList<string> Sources => [.. OwnSources, .. SharedImports.SelectMany(path => Load(path).Sources)];

    public IReadOnlyList<LibraryReference> References => [.. Elements("Reference").Select(ReadReference)];

    public IReadOnlyList<string> ProjectPaths => Includes("ProjectReference");

    /// <summary>The projects that it references. A project lists all that it needs, each after those which that one uses.</summary>
    public IReadOnlyList<NanoProject> Projects => [.. ProjectPaths.Select(Load)];

    public static NanoProject Load(string path) => new(path);

    public string? Property(string name) => Elements(name).LastOrDefault()?.Value.Trim();

    /// <summary>The full path of a path that is written in this file.</summary>
    public string Resolve(string written) =>
        Path.GetFullPath(Path.Combine(Folder, written.Replace("$(MSBuildThisFileDirectory)", "").Replace('\\', '/')));

    public SourceSet ToSourceSet() => SourceSet.FromFiles(AssemblyName, Sources) with
    {
        IsProgram = IsProgram,
        AllowsUnsafe = string.Equals(Property("AllowUnsafeBlocks"), "true", StringComparison.OrdinalIgnoreCase),
        Symbols = [.. Elements("DefineConstants")
            .SelectMany(list => list.Value.Split(';', StringSplitOptions.TrimEntries))
            .Where(symbol => symbol is not ("" or ['$', ..]))],
    };

    /// <summary>Its sources and those of the projects that it references, as one assembly.</summary>
    public SourceSet ToWholeProgram()
    {
        IEnumerable<string> referenced = Projects.SelectMany(project => project.Sources)
            .Where(path => Path.GetFileName(path) != "AssemblyInfo.cs");
        SourceSet own = ToSourceSet();
        return own with { Files = [.. own.Files, .. referenced.Select(SourceFile.Read)] };
    }

    private static LibraryReference ReadReference(XElement reference)
    {
        var name = new System.Reflection.AssemblyName((string)reference.Attribute("Include")!);
        return new LibraryReference(name.Name!, name.Version, reference.Element(reference.Name.Namespace + "HintPath")?.Value);
    }

    private IEnumerable<XElement> Elements(string name) => _xml.Descendants().Where(element => element.Name.LocalName == name);

    private string[] Includes(string item) => [.. Elements(item).Select(element => Resolve((string)element.Attribute("Include")!))];
}
