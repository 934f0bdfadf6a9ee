using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Files.Wav;

/// <summary>The samples of a WAV file.</summary>
internal sealed class WavSource : IFrameSource
{
    private const int BlockBytes = 1 << 16;

    private readonly Stream stream;
    private readonly WavFormat format;
    private readonly byte[] block = new byte[BlockBytes];
    private long framesRead;

    public WavSource(Stream stream, ReadOptions options)
    {
        this.stream = stream;
        Header = new WavHeader(stream);
        format = Header.Format;
        var names = new string[format.Channels];
        for (int channel = 0; channel < names.Length; channel++)
        {
            names[channel] = "CH" + (channel + 1).ToString(CultureInfo.InvariantCulture);
        }

        string kind = "WAV (" + Header.Container + "), " + format;
        var meaning = new Interpretation(kind, "evenly spaced samples", "full scale is 1", "from the header") { Skipped = Header.Skipped };
        Contents = new Contents(names, Header.Frames, options.FileRateHz ?? format.RateHz, IsVolts: false, meaning, Header.Warnings);
        Rewind();
    }

    public WavHeader Header { get; }

    public Contents Contents { get; }

    public bool IsPcm16 => format is { Encoding: WavEncoding.Pcm, SampleBytes: 2 };

    public int Read(Span<double> interleaved, Span<double> seconds)
    {
        int frames = FramesFor(interleaved.Length);
        for (Span<double> rest = interleaved[..(frames * format.Channels)]; !rest.IsEmpty;)
        {
            int count = Math.Min(rest.Length, BlockBytes / format.SampleBytes);
            Span<byte> bytes = block.AsSpan(0, count * format.SampleBytes);
            stream.ReadExactly(bytes);
            SampleDecoder.Decode(format, bytes, rest[..count]);
            rest = rest[count..];
        }

        if (format.Encoding == WavEncoding.Float)
        {
            ThrowIfNotFinite(interleaved[..(frames * format.Channels)]);
        }

        framesRead += frames;
        return frames;
    }

    public int ReadPcm16(Span<short> interleaved)
    {
        int frames = FramesFor(interleaved.Length);
        Span<short> samples = interleaved[..(frames * format.Channels)];
        stream.ReadExactly(MemoryMarshal.AsBytes(samples));
        if (format.BigEndian == BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(samples, samples);
        }

        framesRead += frames;
        return frames;
    }

    public void Rewind()
    {
        stream.Position = Header.DataOffset;
        framesRead = 0;
    }

    private int FramesFor(int values) => (int)Math.Min(values / format.Channels, Header.Frames - framesRead);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ThrowIfNotFinite(ReadOnlySpan<double> samples)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            if (!float.IsFinite((float)samples[i]))
            {
                throw NotFinite(i, samples[i]);
            }
        }
    }

    private InputException NotFinite(int index, double sample) => new(
        $"Sample {framesRead + (index / format.Channels) + 1} of channel {(index % format.Channels) + 1} in the WAV file is {sample}. "
        + "Every sample must be a finite number.");
}
