using System.Text;

namespace NanoUpsampler.Tests.Files;

/// <summary>Builds WAV files chunk by chunk, right or wrong.</summary>
internal sealed record WavBytes(string Container = "RIFF")
{
    public byte[] Number(long value, int bytes)
    {
        var littleEndian = Enumerable.Range(0, bytes).Select(i => (byte)(value >> (8 * i)));
        return [.. Container == "RIFX" ? littleEndian.Reverse() : littleEndian];
    }

    public byte[] Chunk(string id, byte[] body, long? claimedSize = null) =>
        [.. Encoding.ASCII.GetBytes(id), .. Number(claimedSize ?? body.Length, 4), .. body];

    public byte[] Format(int tag = 1, int channels = 1, int bits = 16, bool extensible = false, int rateHz = 8000, int? frameBytes = null)
    {
        int frame = frameBytes ?? (channels * ((bits + 7) / 8));
        byte[] plain =
        [
            .. Number(extensible ? 0xFFFE : tag, 2), .. Number(channels, 2), .. Number(rateHz, 4),
            .. Number(rateHz * frame, 4), .. Number(frame, 2), .. Number(bits, 2),
        ];
        byte[] subFormat = [.. Number(tag, 4), .. Convert.FromHexString("00001000800000AA00389B71")];
        return Chunk("fmt ", extensible ? [.. plain, .. Number(22, 2), .. Number(bits, 2), .. Number(0, 4), .. subFormat] : plain);
    }

    public byte[] Ds64(long dataBytes) => Chunk("ds64", [.. Number(0, 8), .. Number(dataBytes, 8), .. new byte[12]]);

    public byte[] File(params byte[][] chunks) => Chunk(Container, [.. "WAVE"u8, .. chunks.SelectMany(chunk => chunk)]);
}
