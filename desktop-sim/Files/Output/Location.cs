namespace NanoUpsampler.Files.Output;

/// <summary>Where a path really leads.</summary>
internal sealed class Location
{
    private const int MostLinks = 40;

    private readonly FileStatus? status;
    private int links;
    private bool passesDescriptor;

    public Location(string path)
    {
        RealPath = Resolve(Path.Combine(Environment.CurrentDirectory, path));
        status = FileStatus.Of(path);
    }

    /// <summary>The full path, with every symbolic link followed.</summary>
    public string RealPath { get; }

    /// <summary>A device, a pipe or an open descriptor such as /dev/stdout: something to write into, never to replace.</summary>
    public bool IsDevice => passesDescriptor || (status is null
        ? RealPath.StartsWith(@"\\.\", StringComparison.Ordinal) || Path.GetDirectoryName(RealPath) == "/dev"
        : !status.IsRegular);

    public bool IsReadOnly => !IsDevice && new FileInfo(RealPath) is { Exists: true } file
        && (file.IsReadOnly || (!OperatingSystem.IsWindows() && !file.UnixFileMode.HasFlag(UnixFileMode.UserWrite)));

    public bool IsSameFileAs(Location other) => status is not null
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
        if (folder == "/dev/fd" || (folder.StartsWith("/proc/", StringComparison.Ordinal) && folder.EndsWith("/fd", StringComparison.Ordinal)))
        {
            passesDescriptor = true;
            return full;
        }

        if (new FileInfo(full).LinkTarget is not string target)
        {
            return full;
        }

        return ++links <= MostLinks ? Resolve(Path.Combine(folder, target)) : throw new InputException($"'{full}' is a link that leads back to itself.");
    }
}
