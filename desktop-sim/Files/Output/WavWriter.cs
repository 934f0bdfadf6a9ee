using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Files.Output;

/// <summary>16-bit PCM. The length is known beforehand, so the header is final and the output may be a pipe.</summary>
internal sealed class WavWriter : SignalWriter
{
    private const int PlainHeaderBytes = 36;
    private const int Ds64Bytes = 28;

    private readonly Stream stream;

    public WavWriter(Stream output, int channels, double rateHz, long frames)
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
            Warnings =
                [$"a WAV file's rate is a whole number, so {rateHz:G12} Hz is written as {wholeRateHz} Hz; a .csv file keeps it exactly"];
        }

        stream = output;
        WriteHeader(stream, channels, (uint)wholeRateHz, frames);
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

    private static void WriteHeader(Stream stream, int channels, uint rateHz, long frames)
    {
        int frameBytes = channels * sizeof(short);
        long dataBytes = frames * frameBytes;
        bool isLong = PlainHeaderBytes + dataBytes >= uint.MaxValue;
        using var header = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        header.Write(isLong ? "RF64"u8 : "RIFF"u8);
        header.Write(isLong ? uint.MaxValue : (uint)(PlainHeaderBytes + dataBytes));
        header.Write("WAVE"u8);
        if (isLong)
        {
            header.Write("ds64"u8);
            header.Write(Ds64Bytes);
            header.Write(PlainHeaderBytes + 8 + Ds64Bytes + dataBytes);
            header.Write(dataBytes);
            header.Write(frames);
            header.Write(0); // No other chunk needs a long size.
        }

        header.Write("fmt "u8);
        header.Write(16);
        header.Write((ushort)Wav.WavEncoding.Pcm);
        header.Write((ushort)channels);
        header.Write(rateHz);
        header.Write((uint)(rateHz * frameBytes));
        header.Write((ushort)frameBytes);
        header.Write((ushort)16);
        header.Write("data"u8);
        header.Write(isLong ? uint.MaxValue : (uint)dataBytes);
    }
}
