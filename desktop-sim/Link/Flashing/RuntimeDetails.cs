using System.Text.RegularExpressions;

namespace NanoUpsampler.Link.Flashing;

/// <summary>What nanoff reads from the running runtime.</summary>
internal sealed partial record RuntimeDetails(string Version, IReadOnlyDictionary<string, uint> NativeChecksums)
{
    /// <exception cref="LinkException">The lines list no native assembly.</exception>
    public static RuntimeDetails Parse(IEnumerable<string> nanoffLines)
    {
        string text = string.Join('\n', nanoffLines);
        var checksums = new Dictionary<string, uint>();
        foreach (Match native in NativeAssembly().Matches(text))
        {
            checksums[native.Groups["name"].Value] = Convert.ToUInt32(native.Groups["checksum"].Value, 16);
        }

        return checksums.Count > 0
            ? new RuntimeDetails(ClrVersion().Match(text).Groups["version"].Value, checksums)
            : throw new LinkException("nanoff listed none of the runtime's native assemblies. Press EN, and flash again.");
    }

    /// <summary>nanoff does not compare these, and the runtime would refuse the image only once it is deployed.</summary>
    /// <exception cref="LinkException">The image needs native code that this runtime lacks, or has in another form.</exception>
    public void ThrowIfUnfitFor(FirmwareImage image)
    {
        string[] missing = [.. image.NativeChecksums.Keys.Except(NativeChecksums.Keys)];
        if (missing.Length > 0)
        {
            throw new LinkException($"The runtime lacks {string.Join(" and ", missing)}, so the image was not deployed. "
                + $"Choose a --target that has it, such as {ChipDetails.UsualTarget}.");
        }

        string[] differences =
        [
            .. from needed in image.NativeChecksums
               let present = NativeChecksums[needed.Key]
               where present != needed.Value
               select $"{needed.Key} has the checksum 0x{present:X8} in the runtime and 0x{needed.Value:X8} in the image",
        ];
        if (differences.Length > 0)
        {
            throw new LinkException($"The runtime does not match the image, which was not deployed: {string.Join("; ", differences)}. "
                + $"Give --runtime a version of the image's age in place of {Version}, or update the firmware's packages.");
        }
    }

    [GeneratedRegex(@"^(?<name>\S+) v\S+, checksum 0x(?<checksum>[0-9A-Fa-f]{8})$", RegexOptions.Multiline)]
    private static partial Regex NativeAssembly();

    [GeneratedRegex(@"CLR Version: (?<version>\S+)")]
    private static partial Regex ClrVersion();
}
