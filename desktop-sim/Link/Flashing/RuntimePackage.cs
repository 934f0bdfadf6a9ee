using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace NanoUpsampler.Link.Flashing;

/// <summary>One build of nanoFramework's runtime, as published in a .zip, for a chip with a certain size of flash.</summary>
internal sealed class RuntimePackage
{
    /// <summary>That of every recent runtime, with every size of flash.</summary>
    public const int UsualDeploymentAddress = 0x1E0000;

    private const int BootloaderAddress = 0x1000;
    private const int PartitionTableAddress = 0x8000;
    private const int InterpreterAddress = 0x10000;
    private const int MostFileBytes = 4 << 20;
    private const int PartitionEntryBytes = 32;

    // In the header of a program for the chip: whether a SHA-256 of the program follows it.
    private const int HasDigestAt = 23;

    // nanoff rewrites the bootloader's first word to suit the flash, and so its SHA-256.
    private const int RewrittenBytes = 4;

    private readonly byte[] _interpreter;

    /// <exception cref="InvalidDataException">It is not a whole package for that size of flash.</exception>
    public RuntimePackage(string version, byte[] zipFile, int flashMegabytes)
    {
        using var zip = new ZipArchive(new MemoryStream(zipFile));
        byte[] bootloader = UnpackProgram(zip, "bootloader.bin");
        byte[] partitions = Unpack(zip, $"partitions_{flashMegabytes}mb.bin");
        _interpreter = UnpackProgram(zip, "nanoCLR.bin");
        Version = version;
        (DeploymentAddress, DeploymentEnd) = DeploymentArea(partitions, flashMegabytes);
        Parts =
        [
            new(PartitionTableAddress, partitions),
            new(BootloaderAddress + RewrittenBytes, bootloader[RewrittenBytes..^SHA256.HashSizeInBytes]),
            new(InterpreterAddress, _interpreter),
        ];
    }

    public string Version { get; }

    /// <summary>Where the image goes. The runtime loads every assembly that it finds from there to <see cref="DeploymentEnd"/>.</summary>
    public int DeploymentAddress { get; }

    public int DeploymentEnd { get; }

    /// <summary>What the flash holds once nanoff has written this runtime, the shortest first.</summary>
    public IReadOnlyList<FlashPart> Parts { get; }

    // The start of the deployment area's entry in a partition table: the mark of an entry, the type and the subtype.
    private static ReadOnlySpan<byte> DeploymentEntry => [0xAA, 0x50, 0x01, 0x84];

    public static string FileName(string target, string version) => $"{target}-{version}.zip";

    /// <summary>The baud rate at which a target's runtime prints.</summary>
    public static int BaudRateOf(string target) =>
        target is "ESP32_PICO" or "M5StickC" or "M5StickCPlus" or "LilygoTWatch2021" ? 115_200 : 921_600;

    /// <summary>Why the image would not start on it, as words that follow the runtime's name; null if it fits.</summary>
    public string? Misfit(FirmwareImage image)
    {
        // The interpreter holds the name and the checksum of each assembly that it has native code for.
        var unmet = image.NativeChecksums.Where(needed => !HasWord(needed.Value)).ToList();
        string[] missing = [.. unmet.Select(needed => needed.Key).Where(name => !Has(Encoding.ASCII.GetBytes($"{name}\0")))];
        string[] checksums = [.. unmet.Select(needed => $"{needed.Key} with the checksum 0x{needed.Value:X8}")];
        return missing.Length > 0 ? $"lacks {string.Join(" and ", missing)}, which a --target such as {ChipDetails.UsualTarget} has"
            : checksums.Length > 0 ? $"does not match the image, which needs {string.Join(" and ", checksums)}"
            : image.Length > DeploymentEnd - DeploymentAddress ? "has too little room for the image"
            : null;
    }

    private static byte[] Unpack(ZipArchive zip, string name)
    {
        ZipArchiveEntry entry = zip.GetEntry(name) ?? throw new InvalidDataException($"It holds no {name}.");
        if (entry.Length is <= RewrittenBytes + SHA256.HashSizeInBytes or > MostFileBytes)
        {
            throw new InvalidDataException($"Its {name} has {entry.Length} bytes.");
        }

        byte[] bytes = new byte[entry.Length];
        using Stream stream = entry.Open();
        return stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length
            ? bytes
            : throw new InvalidDataException($"Its {name} is cut short.");
    }

    // Unpacking alone does not notice damage. The chip would, but only once its working runtime had been replaced.
    private static byte[] UnpackProgram(ZipArchive zip, string name)
    {
        byte[] program = Unpack(zip, name);
        Index digestAt = ^SHA256.HashSizeInBytes;
        return program[HasDigestAt] != 1 || SHA256.HashData(program.AsSpan(..digestAt)).AsSpan().SequenceEqual(program.AsSpan(digestAt))
            ? program
            : throw new InvalidDataException($"Its {name} is damaged.");
    }

    private static (int Start, int End) DeploymentArea(byte[] partitions, int flashMegabytes)
    {
        foreach (byte[] entry in partitions.Chunk(PartitionEntryBytes))
        {
            if (entry.Length == PartitionEntryBytes && entry.AsSpan().StartsWith(DeploymentEntry))
            {
                long start = BinaryPrimitives.ReadUInt32LittleEndian(entry.AsSpan(4));
                long end = start + BinaryPrimitives.ReadUInt32LittleEndian(entry.AsSpan(8));
                if (start > InterpreterAddress && end <= flashMegabytes << 20)
                {
                    return ((int)start, (int)end);
                }
            }
        }

        throw new InvalidDataException("Its partition table has no deployment area.");
    }

    private bool Has(ReadOnlySpan<byte> bytes) => _interpreter.AsSpan().IndexOf(bytes) >= 0;

    private bool HasWord(uint word) => Has([(byte)word, (byte)(word >> 8), (byte)(word >> 16), (byte)(word >> 24)]);
}
