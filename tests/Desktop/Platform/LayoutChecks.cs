using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Platform;

/// <summary>Finds, under a root folder, the faults that only a build in Visual Studio would show. Checks return a line for each.</summary>
internal sealed partial class LayoutChecks(string root)
{
    private IEnumerable<NanoProject> NanoProjects => Repository.Find(root, "*.nfproj").Select(NanoProject.Load);

    private IEnumerable<NanoProject> FileLists => NanoProjects.Concat(Repository.Find(root, "*.projitems").Select(NanoProject.Load));

    public IEnumerable<string> FileListFaults() => FileLists.SelectMany(project => In(project.FilePath, FileListFaults(project)));

    public IEnumerable<string> PackageFaults() => NanoProjects.SelectMany(project => In(project.FilePath, PackageFaults(project)));

    public IEnumerable<string> NuspecFaults() => Repository.Find(root, "*.nuspec").SelectMany(path => In(path, Differences(
        Packages(Path.Combine(Path.GetDirectoryName(path)!, "packages.config"), "package").Select(Identity),
        Packages(path, "dependency").Select(Identity))));

    public IEnumerable<string> SolutionFaults()
    {
        string solution = Path.Combine(root, "nano.sln");
        string filter = Path.Combine(root, "desktop.slnf");
        string[] onDisk = [.. Repository.Find(root, "*.*proj").Select(path => WindowsPath(root, path))];
        IEnumerable<string> inFilter = JsonElement.Parse(File.ReadAllText(filter))
            .GetProperty("solution").GetProperty("projects").EnumerateArray().Select(path => path.GetString()!);
        return In(solution, Differences(onDisk, SolutionEntry().Matches(File.ReadAllText(solution)).Select(entry => entry.Groups[1].Value)))
            .Concat(In(filter, Differences(onDisk.Where(NeedsOnlyTheSdk), inFilter)));
    }

    public IEnumerable<string> ConditionalCodeInShared() => Repository.Find(Path.Combine(root, "shared"), "*.cs")
        .Where(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path)).GetRoot().ContainsDirective(SyntaxKind.IfDirectiveTrivia))
        .SelectMany(path => In(path, ["has an #if"]));

    private static IEnumerable<string> Differences(IEnumerable<string> expected, IEnumerable<string> listed) =>
        expected.Except(listed).Select(item => $"lacks {item}").Concat(listed.Except(expected).Select(item => $"should not have {item}"));

    private static string WindowsPath(string folder, string path) => Path.GetRelativePath(folder, path).Replace('/', '\\');

    private static XElement[] Packages(string path, string element) =>
        [.. XDocument.Load(path).Descendants().Where(found => found.Name.LocalName == element)];

    private static string Id(XElement package) => (string)package.Attribute("id")!;

    private static string Identity(XElement package) => $"{Id(package)} {(string?)package.Attribute("version")}";

    private static IEnumerable<KnownPackage> WithDependencies(string id) =>
        KnownPackages.ById[id].Dependencies.SelectMany(WithDependencies).Append(KnownPackages.ById[id]);

    [GeneratedRegex("""^Project\(.*?\) = ".*?", "(.*?proj)",""", RegexOptions.Multiline)]
    private static partial Regex SolutionEntry();

    [GeneratedRegex(@"(Packages|Board)\.props")]
    private static partial Regex ImportOfPackages();

    // The README's commands must not depend on nanoFramework's packages.
    private bool NeedsOnlyTheSdk(string project) => project.EndsWith(".csproj", StringComparison.Ordinal)
        && !ImportOfPackages().IsMatch(File.ReadAllText(Path.Combine(root, project.Replace('\\', '/'))));

    private IEnumerable<string> In(string path, IEnumerable<string> faults) => faults.Select(fault => $"{WindowsPath(root, path)} {fault}");

    private IEnumerable<string> FileListFaults(NanoProject project)
    {
        // A file belongs to the nearest project above it. Comparing names also catches a wrong case on Windows.
        string[] nested = [.. FileLists.Select(other => other.Folder + Path.DirectorySeparatorChar)
            .Where(folder => folder.Length > project.Folder.Length + 1)
            .Where(folder => folder.StartsWith(project.Folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))];
        IEnumerable<string> owned = Repository.Find(project.Folder, "*.cs")
            .Where(path => !nested.Any(folder => path.StartsWith(folder, StringComparison.Ordinal)));
        string[] listed = [.. project.OwnSources, .. project.OtherFiles, .. project.SharedImports, .. project.ProjectPaths];

        return owned.Except(project.OwnSources).Select(path => $"lacks {WindowsPath(project.Folder, path)}")
            .Concat(listed.Except(Repository.Find(root, "*"))
                .Select(path => $"lists {WindowsPath(project.Folder, path)}, which is not on disk"))
            .Concat(listed.CountBy(path => path).Where(file => file.Value > 1)
                .Select(file => $"lists {WindowsPath(project.Folder, file.Key)} twice"));
    }

    private IEnumerable<string> PackageFaults(NanoProject project)
    {
        string config = Path.Combine(project.Folder, "packages.config");
        if (!File.Exists(config))
        {
            return ["has no packages.config"];
        }

        XElement[] listed = Packages(config, "package");
        KnownPackage[] needed =
            [.. listed.Select(Id).Append(KnownPackages.CoreLibrary).Where(KnownPackages.ById.ContainsKey).SelectMany(WithDependencies)];
        return Differences(
                needed.Select(package => $"{package.Id} {package.Version} for netnano1.0 in packages.config"),
                listed.Select(package => $"{Identity(package)} for {(string?)package.Attribute("targetFramework")} in packages.config"))
            .Concat(Differences(
                needed.SelectMany(package => package.Files.Select(file => ExpectedReference(project, package, file))),
                project.References.Select(reference => $"a reference to {reference.Name} {reference.Version} at {reference.HintPath}")));
    }

    // NuGet restores into packages/ beside the solution. The launcher's assembly has no version of its own.
    private string ExpectedReference(NanoProject project, KnownPackage package, string file)
    {
        string version = file == "nanoFramework.UnitTestLauncher.exe" ? "0.0.0.0" : $"{package.Version}.{package.Revision}";
        string hintPath = WindowsPath(project.Folder, Path.Combine(root, "packages", $"{package.Id}.{package.Version}", "lib", file));
        return $"a reference to {Path.GetFileNameWithoutExtension(file)} {version} at {hintPath}";
    }
}
