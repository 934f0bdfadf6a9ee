using System.Buffers.Binary;
using System.Runtime.InteropServices;
using NanoUpsampler.Files.Wav;

namespace NanoUpsampler.Files.Output;

/// <summary>16-bit PCM. The length is known beforehand, so the header is final and the output may be a pipe.</summary>
internal sealed class WavWriter : SignalWriter
{
    // "WAVE", and the headers of the format chunk and the data chunk.
    private const int FramingBytes = 20;
    private const int Ds64Bytes = 28;
    private const ushort SampleBits = 16;
    private const string PcmSubFormat = "00000001-0000-0010-8000-00AA00389B71";

    private readonly Stream stream;

    public WavWriter(Stream output, int channels, double rateHz, long frames, uint channelMask = 0)
        : base(frames * channels)
    {
        int frameBytes = channels * sizeof(short);
        double wholeRateHz = Math.Round(rateHz, MidpointRounding.AwayFromZero);
        long highestRateHz = uint.MaxValue / frameBytes;
        if (!(wholeRateHz >= 1 && wholeRateHz <= highestRateHz))
        {
            throw new InputException(
                $"A WAV file cannot hold a rate of {rateHz:G12} Hz: with these channels it holds 1 to {highestRateHz} Hz. "
                + "Write a .csv file instead.");
        }

        if (Math.Abs(wholeRateHz - rateHz) > rateHz * 1e-9)
        {
            Warn($"a WAV file's rate is a whole number, so {rateHz:G12} Hz is written as {wholeRateHz} Hz; a .csv file keeps it exactly");
        }

        stream = output;
        WriteHeader(stream, channels, (uint)wholeRateHz, frames, channelMask);
    }

    private protected override void Append(ReadOnlySpan<short> interleaved)
    {
        if (!BitConverter.IsLittleEndian)
        {
            var swapped = new short[interleaved.Length];
            BinaryPrimitives.ReverseEndianness(interleaved, swapped);
            interleaved = swapped;
        }

        stream.Write(MemoryMarshal.AsBytes(interleaved));
    }

    private protected override void Flush() => stream.Flush();

    private static void WriteHeader(Stream stream, int channels, uint rateHz, long frames, uint channelMask)
    {
        int frameBytes = channels * sizeof(short);
        long dataBytes = frames * frameBytes;
        int formatBytes = channelMask == 0 ? WavFormat.PlainBytes : WavFormat.ExtensibleBytes;
        long riffBytes = FramingBytes + formatBytes + dataBytes;
        bool isLong = riffBytes >= uint.MaxValue;
        using var header = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        header.Write(isLong ? "RF64"u8 : "RIFF"u8);
        header.Write(isLong ? uint.MaxValue : (uint)riffBytes);
        header.Write("WAVE"u8);
        if (isLong)
        {
            header.Write("ds64"u8);
            header.Write(Ds64Bytes);
            header.Write(riffBytes + 8 + Ds64Bytes);
            header.Write(dataBytes);
            header.Write(frames);
            header.Write(0); // No other chunk needs a long size.
        }

        header.Write("fmt "u8);
        header.Write(formatBytes);
        header.Write((ushort)(channelMask == 0 ? (int)WavEncoding.Pcm : WavFormat.ExtensibleTag));
        header.Write((ushort)channels);
        header.Write(rateHz);
        header.Write((uint)(rateHz * frameBytes));
        header.Write((ushort)frameBytes);
        header.Write(SampleBits);
        if (channelMask != 0)
        {
            header.Write((ushort)(WavFormat.ExtensibleBytes - WavFormat.PlainBytes - sizeof(ushort)));
            header.Write(SampleBits);
            header.Write(channelMask);
            header.Write(new Guid(PcmSubFormat).ToByteArray());
        }

        header.Write("data"u8);
        header.Write(isLong ? uint.MaxValue : (uint)dataBytes);
    }
}
