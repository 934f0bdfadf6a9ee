using System.Text;

namespace NanoUpsampler.Files.Wav;

/// <summary>Walks the chunks of a RIFF, RIFX or RF64 file to find the format and the samples.</summary>
/// <remarks>No WAV library is used: most of the work is telling a streamed, cut or miscounted file from a whole one.</remarks>
internal sealed class WavHeader
{
    private const int FileHeaderBytes = 12;
    private const int ChunkHeaderBytes = 8;
    private const int MostChunks = 10_000;
    private const ulong LargestCredibleBytes = 1UL << 44;

    private readonly Stream stream;
    private readonly long fileBytes;
    private readonly bool bigEndian;
    private long dataBytes;

    public WavHeader(Stream stream)
    {
        this.stream = stream;
        fileBytes = stream.Length;
        byte[] start = BytesAt(0, FileHeaderBytes);
        Container = Encoding.Latin1.GetString(start, 0, 4);
        bigEndian = Container == "RIFX";
        if (start.Length < FileHeaderBytes || Encoding.Latin1.GetString(start, 8, 4) != "WAVE")
        {
            throw new InvalidDataException($"it starts with {Container} but holds no WAVE header.");
        }

        Format = WalkChunks() ?? throw new InvalidDataException("it has no format chunk: the header is damaged or cut short.");
        if (DataOffset == 0)
        {
            throw new InvalidDataException("it has no data chunk: the header is damaged or cut short.");
        }

        Frames = dataBytes / Format.FrameBytes;
        if (Frames == 0)
        {
            throw new InvalidDataException("it holds no samples.");
        }

        if (Warnings.Count == 0 && dataBytes % Format.FrameBytes != 0)
        {
            Warnings.Add("the data is cut short in its last frame, which is left out");
        }
    }

    public string Container { get; }

    public WavFormat Format { get; }

    public long DataOffset { get; private set; }

    public long Frames { get; }

    public List<string> Skipped { get; } = [];

    /// <summary>What the file holds for its user beside the samples, such as loops and titles, in words.</summary>
    public List<string> Metadata { get; } = [];

    public List<string> Warnings { get; } = [];

    public static bool IsWav(Stream stream)
    {
        var start = new byte[4];
        stream.Position = 0;
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Encoding.Latin1.GetString(start) is "RIFF" or "RIFX" or "RF64" or "BW64";
    }

    private WavFormat? WalkChunks()
    {
        WavFormat? format = null;
        ulong? longDataBytes = null;
        long position = FileHeaderBytes;
        for (int chunks = 0; chunks < MostChunks && ChunkAt(position) is var (id, size); chunks++)
        {
            long body = position + ChunkHeaderBytes;
            if (id == "fmt " && format is null)
            {
                format = WavFormat.Parse(BytesAt(body, (int)Math.Min(size, WavFormat.ExtensibleBytes)), bigEndian);
            }
            else if (id == "ds64" && BytesAt(body + 8, 8) is { Length: 8 } field)
            {
                longDataBytes = WavFormat.Unsigned(field, bigEndian);
            }
            else if (id == "data" && DataOffset == 0)
            {
                DataOffset = body;
                size = dataBytes = MeasureData(size == uint.MaxValue && longDataBytes is ulong real ? real : (ulong)size);
            }
            else if (body + size > fileBytes)
            {
                if (DataOffset > 0)
                {
                    break;
                }

                throw new InvalidDataException($"its '{id}' chunk claims {size} bytes, and only {fileBytes - body} follow.");
            }
            else if (id == "data")
            {
                Warnings.Add($"a second data chunk, of {size} bytes, is not read");
            }
            else if (Skipped.Count < 20)
            {
                Skipped.Add("chunk '" + id + "'");
                NoteMetadata(id, body, size);
            }

            // An odd chunk should be followed by a pad byte, but some writers leave it out.
            position = body + size;
            if (size % 2 == 1 && (ChunkAt(position) is null || (!FitsAt(position) && FitsAt(position + 1))))
            {
                position++;
            }
        }

        // Bytes that are no chunk, and no ID3 tag, are most likely samples that a writer did not live to count.
        if (DataOffset > 0 && position <= DataOffset + dataBytes + 1 && fileBytes - position >= ChunkHeaderBytes
            && Encoding.Latin1.GetString(BytesAt(position, 3)) is not ("ID3" or "TAG"))
        {
            Warnings.Add($"{fileBytes - position} bytes follow the data that the header counts, and are not read");
        }

        return format;
    }

    private void NoteMetadata(string id, long body, long size)
    {
        string? contents = id.ToUpperInvariant() switch
        {
            // Padding, and what can be worked out from the samples.
            "JUNK" or "PAD " or "FLLR" or "FACT" or "PEAK" or "LEVL" or "FMT " => null,
            "SMPL" or "INST" or "ACID" => "loops and sampler settings",
            "CUE " or "PLST" => "cue points",
            "BEXT" or "IXML" => "recording notes and time code",
            "ID3 " => "titles and tags",
            "LIST" when Encoding.Latin1.GetString(BytesAt(body, 4)) == "adtl" => "cue labels",
            "LIST" => size <= 4 || NamesOnlyItsWriter(body + 4, size - 4) ? null : "titles and tags",
            _ => "other data",
        };
        if (contents is not null)
        {
            Metadata.Add($"{contents} ('{id}')");
        }
    }

    private bool NamesOnlyItsWriter(long list, long listBytes) =>
        ChunkAt(list) is ("ISFT", var size) && ChunkHeaderBytes + size + 1 >= listBytes;

    private long MeasureData(ulong claimedBytes)
    {
        long presentBytes = fileBytes - DataOffset;
        if (claimedBytes <= (ulong)presentBytes && (claimedBytes > 0 || FitsAt(DataOffset)))
        {
            // A writer with no RF64 goes on past 4 GB, and its size stays at the largest value.
            return claimedBytes == uint.MaxValue ? presentBytes : (long)claimedBytes;
        }

        // What writers put down when they cannot seek back. sox rounds 0x7FFFF000 down to whole frames.
        if (claimedBytes is 0 or (>= 0x7FFF_0000 and <= 0x8000_0000) or (>= 0xFFFF_FF00 and <= uint.MaxValue)
            or long.MaxValue or ulong.MaxValue)
        {
            Skipped.Add("the data's size, which the writer left open: the data runs to the end of the file");
        }
        else if (claimedBytes > LargestCredibleBytes)
        {
            throw new InvalidDataException($"its header claims {claimedBytes} bytes of samples, in a file of {fileBytes} bytes.");
        }
        else
        {
            Warnings.Add(
                $"the file is cut short (truncated): it holds {presentBytes} of the {claimedBytes} bytes of samples in its header, "
                + "and is read as far as it goes");
        }

        return presentBytes;
    }

    private bool FitsAt(long position) => ChunkAt(position) is var (_, size) && position + ChunkHeaderBytes + size <= fileBytes;

    private (string Id, long Size)? ChunkAt(long position)
    {
        byte[] header = BytesAt(position, ChunkHeaderBytes);
        if (header.Length < ChunkHeaderBytes)
        {
            return null;
        }

        for (int i = 0; i < 4; i++)
        {
            if (header[i] is < (byte)' ' or > (byte)'~')
            {
                return null;
            }
        }

        return (Encoding.Latin1.GetString(header, 0, 4), (long)WavFormat.Unsigned(header.AsSpan(4), bigEndian));
    }

    private byte[] BytesAt(long position, int count)
    {
        var bytes = new byte[Math.Clamp(fileBytes - position, 0, count)];
        stream.Position = Math.Min(position, fileBytes);
        stream.ReadExactly(bytes);
        return bytes;
    }
}
