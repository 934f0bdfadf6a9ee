using System.Text;
using NanoUpsampler.Toolchain.Building;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>Images made of the released core library and of small assemblies that have only a header and a name.</summary>
internal static class Images
{
    public const uint CoreChecksum = 0x1549C856;
    public const uint DacChecksum = 0x02B3E860;

    public static byte[] CoreLibrary => Padded(File.ReadAllBytes(Path.ChangeExtension(NanoCompiler.CoreLibrary, ".pe")));

    public static byte[] Usual => [.. CoreLibrary, .. Assembly("System.Device.Dac", DacChecksum), .. Assembly("NanoUpsampler.Firmware", 0)];

    public static byte[] Assembly(string name, uint nativeChecksum)
    {
        const int HeaderBytes = 124;
        byte[] body = Encoding.ASCII.GetBytes($"\0{name}\0");
        byte[] header = new byte[HeaderBytes];
        "NFMRK1"u8.CopyTo(header);
        Put(12, Crc(body));
        Put(20, nativeChecksum);
        Put(36, 0x0001_0001);
        Put(40 + (11 * 4), HeaderBytes);
        Put(40 + (15 * 4), (uint)(HeaderBytes + body.Length));
        Put(8, Crc(header));
        return Padded([.. header, .. body]);

        void Put(int offset, uint value) => BitConverter.GetBytes(value).CopyTo(header, offset);
    }

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];

    // By the definition: the remainder of the message times x^32, divided by the generator polynomial.
    private static uint Crc(byte[] bytes)
    {
        ulong remainder = 0;
        foreach (int bit in bytes.Concat(new byte[4]).SelectMany(next => Enumerable.Range(0, 8).Select(place => (next >> (7 - place)) & 1)))
        {
            remainder = (remainder << 1) | (uint)bit;
            remainder ^= remainder >> 32 == 1 ? 0x1_04C1_1DB7UL : 0;
        }

        return (uint)remainder;
    }
}
