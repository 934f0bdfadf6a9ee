namespace NanoUpsampler.Link.Flashing;

/// <summary>Finds the newest runtime that fits an image, and leaves its package in a folder for nanoff to write.</summary>
/// <param name="target">The build of the runtime.</param>
/// <param name="flashMegabytes">Of the chip.</param>
/// <param name="folder">Holds the packages that are at hand, and gets those that are downloaded.</param>
/// <param name="server">Null to choose among those at hand.</param>
/// <param name="show">Gets a line about each download, and each runtime that is passed over.</param>
internal sealed class RuntimeSearch(string target, int flashMegabytes, string folder, RuntimeServer? server, Action<string> show)
{
    public const int MostDownloads = 20;

    // nanoFramework 2 takes only assemblies of a later format, so its runtimes are not worth downloading.
    private const int MajorVersion = 1;

    private readonly List<(string Version, string Reason)> _misfits = [];
    private string? _serverFault;

    /// <param name="image">What the runtime must run.</param>
    /// <param name="version">The only one to try; null for any.</param>
    /// <exception cref="LinkException">None fits. The message says what to do.</exception>
    public RuntimePackage Find(FirmwareImage image, string? version)
    {
        IEnumerable<RuntimePackage?> candidates = version is null
            ? Published(version).Concat(VersionsAtHand().Where(IsUntried).Select(ReadAtHand))
            : new[] { version }.Select(ReadAtHand).SelectMany(atHand => atHand is null ? Published(version) : [atHand]);
        foreach (RuntimePackage runtime in candidates.OfType<RuntimePackage>())
        {
            if (runtime.Misfit(image) is not string reason)
            {
                return runtime;
            }

            PassOver(runtime.Version, reason);
        }

        throw new LinkException($"{WhyNone(version)} Nothing was written.");
    }

    private string WhyNone(string? version)
    {
        string source = server is null ? $"in {folder}" : "published";
        string fault = _serverFault is null ? "" : $" Check the network: {_serverFault}.";
        if (_misfits is not [var newest, ..])
        {
            return _serverFault is not null
                ? $"No runtime for {target} has been downloaded yet.{fault}"
                : $"There is no such runtime as {target} {version ?? $"{MajorVersion}.x"} {source}. Check --target and --runtime.";
        }

        string advice = version is not null ? "Leave out --runtime for the newest that fits."
            : $"Give --runtime a version older than {_misfits[^1].Version}, the last that was tried, or update the firmware's packages.";
        return $"Runtime {target} {newest.Version} {newest.Reason}.{fault} {advice}";
    }

    private IEnumerable<RuntimePackage?> Published(string? version)
    {
        if (server is null)
        {
            yield break;
        }

        using IEnumerator<RuntimeServer.Listing> listings =
            server.List(target, version).Where(listing => version is not null || listing.Number?.Major == MajorVersion).GetEnumerator();
        int downloads = 0;
        while (downloads < MostDownloads && _serverFault is null && Ask(listings.MoveNext))
        {
            RuntimeServer.Listing listing = listings.Current;
            RuntimePackage? atHand = version is null ? ReadAtHand(listing.Version) : null;
            downloads += atHand is null ? 1 : 0;
            yield return atHand ?? Download(server, listing);
        }
    }

    private RuntimePackage? Download(RuntimeServer from, RuntimeServer.Listing listing)
    {
        show($"downloading {listing.Version}");
        if (Ask(() => from.Download(listing)) is not byte[] zip || Open(listing.Version, zip) is not RuntimePackage runtime)
        {
            return null;
        }

        // A file that is cut short is found damaged the next time, and downloaded again.
        Directory.CreateDirectory(folder);
        File.WriteAllBytes(PathOf(listing.Version), zip);
        return runtime;
    }

    private T? Ask<T>(Func<T> question)
    {
        try
        {
            return question();
        }
        catch (LinkException failure)
        {
            _serverFault = failure.Message;
            show($"{_serverFault}; trying the runtimes that were downloaded before");
            return default;
        }
    }

    private IEnumerable<string> VersionsAtHand() =>
        from path in Directory.Exists(folder) ? Directory.GetFiles(folder, RuntimePackage.FileName(target, "*")) : []
        let version = Path.GetFileNameWithoutExtension(path)[(target.Length + 1)..]
        where Version.TryParse(version, out _)
        orderby Version.Parse(version) descending
        select version;

    private bool IsUntried(string version) => !_misfits.Exists(misfit => misfit.Version == version);

    private RuntimePackage? ReadAtHand(string version) =>
        File.Exists(PathOf(version)) ? Open(version, File.ReadAllBytes(PathOf(version))) : null;

    private RuntimePackage? Open(string version, byte[] zip)
    {
        try
        {
            return new RuntimePackage(version, zip, flashMegabytes);
        }
        catch (InvalidDataException fault)
        {
            PassOver(version, $"cannot be used ({fault.Message.TrimEnd('.')})");
            return null;
        }
    }

    private void PassOver(string version, string reason)
    {
        _misfits.RemoveAll(misfit => misfit.Version == version);
        _misfits.Add((version, reason));
        show($"{version} {reason}");
    }

    private string PathOf(string version) => Path.Combine(folder, RuntimePackage.FileName(target, version));
}
