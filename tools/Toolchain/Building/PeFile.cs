using System.Buffers.Binary;
using System.Text;
using NanoUpsampler.Link.Flashing;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>An assembly in the format that nanoCLR loads: a header, which says where each table starts, and then the tables.</summary>
internal sealed class PeFile(byte[] bytes)
{
    private const int NameAt = 36, TableStartsAt = 40, TablePaddingsAt = 108;
    private const int ReferenceBytes = 12, ReferenceVersionAt = 4;

    private enum Table
    {
        AssemblyReferences = 0,
        Strings = 11,
        ByteCode = 13,
        End = 15,
    }

    public byte[] Bytes => bytes;

    public int ByteCodeBytes => Contents(Table.ByteCode).Length;

    /// <summary>Whether it is built from this repository, and is not one of nanoFramework's libraries.</summary>
    public bool IsOurs => IsOurName(StringAt(bytes.AsSpan(NameAt)));

    public static PeFile Read(string path) => new(File.ReadAllBytes(path));

    /// <summary>The assemblies of a deployment image, found as the runtime finds them.</summary>
    public static List<PeFile> Split(byte[] image)
    {
        var parts = new List<PeFile>();
        for (int at = 0; at < image.Length; at += Padded(parts[^1].Bytes.Length))
        {
            if (!image.AsSpan(at).StartsWith("NFMRK1"u8))
            {
                throw new CheckFailedException($"The image has no assembly at byte {at}.");
            }

            parts.Add(new PeFile(image[at..(at + Start(image.AsSpan(at), Table.End))]));
        }

        return parts;
    }

    /// <summary>The room that so many bytes take in an image.</summary>
    public static int Padded(int byteCount) => (byteCount + 3) / 4 * 4;

    /// <summary>A copy with the same code, which finds the types of all the device libraries in one assembly of version 0.0.</summary>
    /// <param name="standIn">That assembly's name, which must be one of the libraries'.</param>
    public PeFile RelinkedTo(string standIn)
    {
        var copy = new PeFile([.. bytes]);
        Span<byte> table = copy.Contents(Table.AssemblyReferences);
        int[] libraries = [.. Enumerable.Range(0, table.Length / ReferenceBytes).Where(index => IsDeviceLibrary(ReferenceName(index)))];
        int chosen = libraries.Single(index => ReferenceName(index) == standIn);
        Span<byte> reference = table.Slice(chosen * ReferenceBytes, ReferenceBytes);
        reference[ReferenceVersionAt..].Clear();
        foreach (int index in libraries)
        {
            reference.CopyTo(table[(index * ReferenceBytes)..]);
        }

        PeChecksums.Write(copy.Bytes);
        return copy;
    }

    private static bool IsOurName(string name) => name.StartsWith(nameof(NanoUpsampler), StringComparison.Ordinal);

    private static bool IsDeviceLibrary(string name) => name != "mscorlib" && !IsOurName(name);

    private static int Start(ReadOnlySpan<byte> file, Table table) =>
        BinaryPrimitives.ReadInt32LittleEndian(file[(TableStartsAt + (sizeof(int) * (int)table))..]);

    private Span<byte> Contents(Table table) =>
        bytes.AsSpan(Start(bytes, table)..(Start(bytes, table + 1) - bytes[TablePaddingsAt + (int)table]));

    private string ReferenceName(int index) => StringAt(Contents(Table.AssemblyReferences)[(index * ReferenceBytes)..]);

    // An offset past the file's own strings means one that the runtime has built in, and of assemblies' names that is only mscorlib.
    private string StringAt(ReadOnlySpan<byte> field)
    {
        int offset = BinaryPrimitives.ReadUInt16LittleEndian(field);
        Span<byte> strings = Contents(Table.Strings);
        return offset >= strings.Length ? "mscorlib" : Encoding.UTF8.GetString(strings.Slice(offset, strings[offset..].IndexOf((byte)0)));
    }
}
