using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Files.Wav;

/// <summary>Turns stored samples into fractions of full scale.</summary>
internal static class SampleDecoder
{
    private const double Pcm16Unit = 1.0 / 32768;
    private const double Pcm32Unit = -1.0 / int.MinValue;
    private const double Pcm64Unit = -1.0 / long.MinValue;

    public static void Decode(WavFormat format, ReadOnlySpan<byte> bytes, Span<double> samples)
    {
        switch (format)
        {
            case { Encoding: WavEncoding.Pcm, SampleBytes: >= 2 and <= 4, BigEndian: false } when samples.Length > 1:
                DecodeAny(format, bytes, samples[..1]);
                DecodeLaterPcm(format.SampleBytes, bytes, samples);
                break;
            case { Encoding: WavEncoding.Float, SampleBytes: 4 } when format.BigEndian != BitConverter.IsLittleEndian:
                Widen(MemoryMarshal.Cast<byte, float>(bytes), samples);
                break;
            default:
                DecodeAny(format, bytes, samples);
                break;
        }
    }

    // Each sample but the first is the top of the 32-bit word that ends with it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DecodeLaterPcm(int size, ReadOnlySpan<byte> bytes, Span<double> samples)
    {
        int ownBits = -1 << (32 - (8 * size));
        for (int i = 1; i < samples.Length; i++)
        {
            samples[i] = (BinaryPrimitives.ReadInt32LittleEndian(bytes.Slice(((i + 1) * size) - 4, 4)) & ownBits) * Pcm32Unit;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<float> values, Span<double> samples)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = values[i];
        }
    }

    private static void DecodeAny(WavFormat format, ReadOnlySpan<byte> bytes, Span<double> samples)
    {
        int size = format.SampleBytes;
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
