using System.Buffers.Binary;
using System.Text;

namespace NanoUpsampler.Link.Flashing;

/// <summary>A deployable .bin: nanoFramework assemblies one after another, each padded to 4 bytes.</summary>
/// <param name="Path">The file's full path.</param>
/// <param name="Length">In bytes.</param>
/// <param name="NativeChecksums">By assembly, the checksum of the native code that it needs from the runtime.</param>
internal sealed record FirmwareImage(string Path, int Length, IReadOnlyDictionary<string, uint> NativeChecksums)
{
    /// <summary>The deployment area of a board with 4 MB of flash.</summary>
    public const int MostBytes = 0x1C0000;

    private const string Advice = "Use the .bin that 'dotnet build firmware/image -c Release' makes.";
    private const string CoreLibrary = "mscorlib";

    // That name is among the strings that the runtime holds for all assemblies.
    private const ushort CoreLibraryNameIndex = 0xFFFF - 0x32D;

    // Offsets in an assembly's header, which the runtime calls CLR_RECORD_ASSEMBLY.
    private const int NativeChecksumAt = 20;
    private const int NameAt = 36;
    private const int StringTableAt = 84;
    private const int LengthAt = 100;

    /// <summary>Checks what the runtime checks, since it skips a damaged assembly without a word.</summary>
    /// <exception cref="LinkException">The file is not a whole image.</exception>
    public static FirmwareImage Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new LinkException($"There is no file '{path}'. {Advice}");
        }

        try
        {
            byte[] bytes = ReadBytes(path);
            return new FirmwareImage(System.IO.Path.GetFullPath(path), bytes.Length, ReadChecksums(bytes));
        }
        catch (InvalidDataException fault)
        {
            throw new LinkException($"'{path}' is not a firmware image: {fault.Message}. {Advice}");
        }
    }

    // By the length that the system reports, so that a pipe or a device is refused without being opened.
    private static byte[] ReadBytes(string path)
    {
        var file = new FileInfo(path);
        return ((file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo) ?? file).Length switch
        {
            0 => throw new InvalidDataException("it is empty"),
            > MostBytes => throw new InvalidDataException($"it is larger than the board's deployment area of {MostBytes / 1024} KB"),
            _ => File.ReadAllBytes(path),
        };
    }

    private static Dictionary<string, uint> ReadChecksums(ReadOnlySpan<byte> image)
    {
        var checksums = new Dictionary<string, uint>();
        int start = 0;
        do
        {
            ReadOnlySpan<byte> assembly = AssemblyAt(image, start);
            if (Word(assembly, NativeChecksumAt) is not 0 and uint checksum)
            {
                checksums[NameOf(assembly)] = checksum;
            }

            start += (assembly.Length + 3) & ~3;
        }
        while (start < image.Length && image[start..].ContainsAnyExcept((byte)0, (byte)0xFF));

        return checksums.ContainsKey(CoreLibrary) ? checksums : throw new InvalidDataException($"it lacks the core library, {CoreLibrary}");
    }

    private static ReadOnlySpan<byte> AssemblyAt(ReadOnlySpan<byte> image, int start)
    {
        ReadOnlySpan<byte> rest = image[start..];
        if (!rest.StartsWith("NFMRK1"u8))
        {
            throw new InvalidDataException(rest.StartsWith("NFMRK"u8)
                ? "its assemblies have a later format than the stable runtime takes"
                : $"no nanoFramework assembly starts at byte {start}");
        }

        if (rest.Length < PeChecksums.HeaderBytes || Word(rest, LengthAt) > rest.Length)
        {
            throw new InvalidDataException($"the assembly at byte {start} is cut short");
        }

        ReadOnlySpan<byte> assembly = rest[..(int)Word(rest, LengthAt)];
        return PeChecksums.Hold(assembly) ? assembly : throw new InvalidDataException($"the assembly at byte {start} is damaged");
    }

    private static string NameOf(ReadOnlySpan<byte> assembly)
    {
        ushort index = BinaryPrimitives.ReadUInt16LittleEndian(assembly[NameAt..]);
        if (index == CoreLibraryNameIndex)
        {
            return CoreLibrary;
        }

        long start = (long)Word(assembly, StringTableAt) + index;
        ReadOnlySpan<byte> rest = assembly[(int)Math.Min(start, assembly.Length)..];
        return rest.IndexOf((byte)0) is > 0 and int length
            ? LineChannel.Printable(Encoding.Latin1.GetString(rest[..length]))
            : throw new InvalidDataException("an assembly in it has no name");
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);
}
