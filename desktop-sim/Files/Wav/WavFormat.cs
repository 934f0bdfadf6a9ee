namespace NanoUpsampler.Files.Wav;

internal enum WavEncoding
{
    Pcm = 1,
    Float = 3,
    ALaw = 6,
    MuLaw = 7,
}

/// <summary>A checked "fmt " chunk.</summary>
internal sealed record WavFormat(WavEncoding Encoding, int Channels, uint RateHz, int SampleBytes, int Bits, bool BigEndian)
{
    public const int ExtensibleBytes = 40;
    public const int PlainBytes = 16;
    public const int ExtensibleTag = 0xFFFE;
    private const uint LeftAndRightMask = 0b011;
    private const uint CentreMask = 0b100;

    public int FrameBytes => Channels * SampleBytes;

    /// <summary>A bit for each loudspeaker that a channel feeds. It is 0 where the header says no more than "mono" or "stereo".</summary>
    public uint ChannelMask { get; private init; }

    public static WavFormat Parse(ReadOnlySpan<byte> chunk, bool bigEndian)
    {
        if (chunk.Length < PlainBytes)
        {
            throw new InvalidDataException($"its format chunk has {chunk.Length} bytes, and needs {PlainBytes}.");
        }

        int tag = (int)Unsigned(chunk[..2], bigEndian);
        int channels = (int)Unsigned(chunk[2..4], bigEndian);
        uint rateHz = (uint)Unsigned(chunk[4..8], bigEndian);
        int frameBytes = (int)Unsigned(chunk[12..14], bigEndian);
        int bits = (int)Unsigned(chunk[14..16], bigEndian);
        uint mask = 0;
        if (tag == ExtensibleTag && chunk.Length >= ExtensibleBytes)
        {
            mask = (uint)Unsigned(chunk[20..24], bigEndian);
            mask = (channels, mask) is (1, CentreMask) or (2, LeftAndRightMask) ? 0 : mask;

            // The sub-format's GUID starts with the plain tag. Big-endian writers swap either 16 or 32 bits of it.
            tag = (int)(Unsigned(chunk[24..26], bigEndian) | Unsigned(chunk[26..28], bigEndian));
        }

        if (channels is 0 or > Limits.Channels)
        {
            throw new InvalidDataException($"its header claims {channels} channels; 1 to {Limits.Channels} are allowed.");
        }

        if (rateHz == 0)
        {
            throw new InvalidDataException("its header claims a sample rate of 0 Hz.");
        }

        var encoding = (WavEncoding)tag;
        bool known = encoding switch
        {
            WavEncoding.Pcm => bits is >= 1 and <= 64,
            WavEncoding.Float => bits is 32 or 64,
            WavEncoding.ALaw or WavEncoding.MuLaw => bits == 8,
            _ => throw Compressed(tag),
        };
        int sampleBytes = (bits + 7) / 8;
        if (known && sampleBytes == 3 && frameBytes == channels * 4)
        {
            throw new InvalidDataException(
                "it is ambiguous: its 24-bit samples lie in 4-byte slots, and the header does not say at which end. "
                + "Record or save it as packed 24-bit or as 32-bit PCM (for arecord, -f S24_3LE or S32_LE).");
        }

        return known && frameBytes == channels * sampleBytes
            ? new WavFormat(encoding, channels, rateHz, sampleBytes, bits, bigEndian) { ChannelMask = mask }
            : throw new InvalidDataException(
                $"its header is damaged: {channels} channels of {bits}-bit {NameOf(encoding)} cannot make frames of {frameBytes} bytes.");
    }

    public static ulong Unsigned(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        ulong value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[bigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }

    public override string ToString() => $"{Bits}-bit {NameOf(Encoding)}";

    private static string NameOf(WavEncoding encoding) => encoding switch
    {
        WavEncoding.Pcm => "PCM",
        WavEncoding.Float => "float",
        WavEncoding.ALaw => "A-law",
        _ => "mu-law",
    };

    private static InvalidDataException Compressed(int tag)
    {
        string name = tag switch { 2 or 0x11 => "ADPCM", 0x31 => "GSM", 0x50 or 0x55 => "MPEG", _ => $"format 0x{tag:X4}" };
        return new InvalidDataException($"its samples are encoded as {name}. Save it as PCM, float, A-law or mu-law.");
    }
}
