namespace NanoUpsampler.Files.Output;

/// <summary>Where a path really leads.</summary>
internal sealed class ResolvedPath
{
    private const int MostLinks = 40;

    private readonly FileStatus? status;
    private int links;
    private bool passesDescriptor;

    public ResolvedPath(string path)
    {
        RealPath = Resolve(Path.Combine(Environment.CurrentDirectory, path));
        status = FileStatus.Of(path);
    }

    /// <summary>The full path, with every symbolic link followed.</summary>
    public string RealPath { get; }

    public string? Folder => Path.GetDirectoryName(RealPath);

    /// <summary>A device, a pipe or an open descriptor such as /dev/stdout: something to write into, never to replace.</summary>
    public bool IsDevice => passesDescriptor || (status is null
        ? RealPath.StartsWith(@"\\.\", StringComparison.Ordinal) || Folder == "/dev"
        : !status.IsRegular);

    public bool IsReadOnly => !IsDevice && new FileInfo(RealPath) is { Exists: true } file
        && (file.IsReadOnly || (!OperatingSystem.IsWindows() && !file.UnixFileMode.HasFlag(UnixFileMode.UserWrite)));

    public bool IsSameFileAs(ResolvedPath other) => status is not null
        ? status.IsRegular && status == other.status
        : RealPath.Equals(other.RealPath, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        // The folder first, since ".." after a link leads out of the link's target.
        string folder = Resolve(parent);
        string full = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path)));
        if (folder.Split('/') is ["", "dev", "fd"] or ["", "proc", .., "fd"])
        {
            passesDescriptor = true;
            return full;
        }

        if (new FileInfo(full).LinkTarget is not string target)
        {
            return full;
        }

        return ++links <= MostLinks
            ? Resolve(Path.Combine(folder, target))
            : throw new InputException($"'{full}' is a link that leads back to itself.");
    }
}
