using System.Runtime.InteropServices;

namespace NanoUpsampler.Files.Wav;

/// <summary>Turns stored samples into fractions of full scale.</summary>
internal static class SampleDecoder
{
    private const double Pcm16Unit = 1.0 / 32768;
    private const double Pcm64Unit = -1.0 / long.MinValue;

    public static void Decode(WavFormat format, ReadOnlySpan<byte> bytes, Span<double> samples)
    {
        int size = format.SampleBytes;
        if (format is { Encoding: WavEncoding.Pcm, SampleBytes: 2 } && format.BigEndian != BitConverter.IsLittleEndian)
        {
            ReadOnlySpan<short> values = MemoryMarshal.Cast<byte, short>(bytes);
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = values[i] * Pcm16Unit;
            }

            return;
        }

        for (int i = 0; i < samples.Length; i++)
        {
            ulong stored = WavFormat.Unsigned(bytes.Slice(i * size, size), format.BigEndian);
            samples[i] = format.Encoding switch
            {
                WavEncoding.Pcm when size == 1 => ((int)stored - 128) / 128.0,

                // Samples are left-justified, so 12 bits in 16 scale as 16 do.
                WavEncoding.Pcm => (long)(stored << (64 - (8 * size))) * Pcm64Unit,
                WavEncoding.Float when size == 4 => BitConverter.UInt32BitsToSingle((uint)stored),
                WavEncoding.Float => BitConverter.UInt64BitsToDouble(stored),
                WavEncoding.ALaw => ALaw((int)stored) * Pcm16Unit,
                _ => MuLaw((int)stored) * Pcm16Unit,
            };
        }
    }

    // G.711 codes are a sign, a 3-bit segment and a 4-bit step. Each decodes to the middle of its step.
    private static int MuLaw(int code)
    {
        var (segment, step) = ((~code >> 4) & 7, ~code & 15);
        int magnitude = 4 * ((((2 * step) + 33) << segment) - 33);
        return code >= 0x80 ? magnitude : -magnitude;
    }

    private static int ALaw(int code)
    {
        var (segment, step) = (((code ^ 0x55) >> 4) & 7, (code ^ 0x55) & 15);
        int magnitude = 8 * (segment == 0 ? (2 * step) + 1 : ((2 * step) + 33) << (segment - 1));
        return code >= 0x80 ? magnitude : -magnitude;
    }
}
