namespace NanoUpsampler.Files;

/// <summary>One channel of a <see cref="SignalFile"/>. It moves the file's position, so use one reader at a time.</summary>
public sealed class ChannelReader
{
    private const int BlockValues = 8192;

    private readonly IFrameSource source;
    private readonly int channel;
    private readonly int channels;
    private readonly double[] block;
    private bool started;

    internal ChannelReader(IFrameSource source, int channel, double? rateHz)
    {
        this.source = source;
        this.channel = channel;
        channels = source.Contents.ChannelNames.Count;
        block = new double[BlockValues / channels * channels];
        RateHz = rateHz;
    }

    /// <summary>The channel's name in the file.</summary>
    public string Name => source.Contents.ChannelNames[channel];

    /// <summary>How many samples <see cref="Read"/> gives in all.</summary>
    public long Samples => source.Contents.Frames;

    /// <summary>The rate of those samples, if the file or the caller gave one.</summary>
    public double? RateHz { get; }

    /// <summary>True for volts, false for fractions of full scale.</summary>
    public bool IsVolts => source.Contents.IsVolts;

    /// <summary>Fills <paramref name="samples"/> as far as the channel goes, and returns the count: 0 at the end.</summary>
    public int Read(Span<double> samples)
    {
        if (!started)
        {
            Rewind();
        }

        int count = 0;
        while (count < samples.Length)
        {
            int wanted = Math.Min(samples.Length - count, block.Length / channels);
            int frames = source.Read(block.AsSpan(0, wanted * channels), []);
            if (frames == 0)
            {
                break;
            }

            for (int frame = 0; frame < frames; frame++)
            {
                samples[count++] = block[(frame * channels) + channel];
            }
        }

        return count;
    }

    /// <summary>Goes back to the first sample.</summary>
    public void Rewind()
    {
        source.Rewind();
        started = true;
    }
}
