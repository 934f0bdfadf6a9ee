using System.Buffers.Binary;

namespace NanoUpsampler.Link.Flashing;

/// <summary>The two checksums in the header of a nanoFramework assembly: one of the header, and one of all that follows it.</summary>
internal static class PeChecksums
{
    public const int HeaderBytes = 124;

    private const int HeaderCrcAt = 8;
    private const int BodyCrcAt = 12;

    public static void Write(Span<byte> assembly)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(assembly[BodyCrcAt..], Crc(assembly[HeaderBytes..]));
        BinaryPrimitives.WriteUInt32LittleEndian(assembly[HeaderCrcAt..], 0);
        BinaryPrimitives.WriteUInt32LittleEndian(assembly[HeaderCrcAt..], Crc(assembly[..HeaderBytes]));
    }

    public static bool Hold(ReadOnlySpan<byte> assembly)
    {
        if (assembly.Length < HeaderBytes)
        {
            return false;
        }

        byte[] rewritten = assembly.ToArray();
        Write(rewritten);
        return assembly.SequenceEqual(rewritten);
    }

    // The runtime's CRC-32 goes from the top bit, starts at 0 and is not inverted, unlike zip's.
    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        const uint Polynomial = 0x04C11DB7;
        uint crc = 0;
        foreach (byte next in bytes)
        {
            crc ^= (uint)next << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ (crc >> 31 == 1 ? Polynomial : 0);
            }
        }

        return crc;
    }
}
