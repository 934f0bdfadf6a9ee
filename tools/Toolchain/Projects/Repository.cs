namespace NanoUpsampler.Toolchain.Projects;

/// <summary>Finds the repository's files from a program built inside it.</summary>
internal static class Repository
{
    private static readonly string[] OutputFolders = ["bin", "obj", "packages", "artifacts", "TestResults", "BenchmarkDotNet.Artifacts"];

    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    public static string Relative(string path) => Path.GetRelativePath(Root, path).Replace('\\', '/');

    /// <summary>Every matching file under a folder, in a fixed order, without build output or hidden folders.</summary>
    public static IEnumerable<string> Find(string folder, string pattern) =>
        Directory.EnumerateFiles(folder, pattern).Order(StringComparer.Ordinal).Concat(
            Directory.EnumerateDirectories(folder).Order(StringComparer.Ordinal)
                .Where(child => Path.GetFileName(child) is var name && name[0] != '.' && !OutputFolders.Contains(name))
                .SelectMany(child => Find(child, pattern)));

    public static IEnumerable<NanoProject> NanoProjects() => Find(Root, "*.nfproj").Select(NanoProject.Load);

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "nano.sln")))
            {
                return folder.FullName;
            }
        }

        throw new InvalidOperationException($"No folder above {AppContext.BaseDirectory} holds nano.sln.");
    }
}
