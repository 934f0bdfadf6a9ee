using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Tests.Storage;

/// <summary>Makes a record's file from docs/storage.md, with none of the firmware's code.</summary>
internal static class RecordBytes
{
    public static byte[] Of(int version, int sequence, params int[] words)
    {
        byte[] body = [.. "NUps"u8, .. MemoryMarshal.AsBytes<int>([version, sequence, .. words])];
        return [.. body, .. BitConverter.GetBytes(Adler32(body))];
    }

    // A zlib stream ends in that of its contents.
    private static int Adler32(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.NoCompression))
        {
            zlib.Write(bytes);
        }

        return BinaryPrimitives.ReadInt32BigEndian(packed.ToArray().AsSpan(^4));
    }
}
