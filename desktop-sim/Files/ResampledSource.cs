namespace NanoUpsampler.Files;

/// <summary>
/// Samples the straight lines between another source's frames, as an ADC samples a waveform:
/// nothing is filtered, and no value lies outside its two neighbours.
/// </summary>
internal sealed class ResampledSource : IFrameSource
{
    private const int BlockValues = 8192;

    /// <summary>Instants closer than this part of a step coincide: a rate found from rounded times is not exact.</summary>
    private const double Coincidence = 1e-6;

    private readonly IFrameSource source;
    private readonly int channels;
    private readonly double rateHz;
    private readonly double[] block;
    private readonly double[] blockSeconds;
    private double[] before;
    private double[] after;

    // Positions count frames for an even source, and seconds for an uneven one.
    private double beforePosition;
    private double afterPosition;
    private int blockFrames;
    private int blockIndex;
    private long framesIn;
    private long framesOut;

    public ResampledSource(IFrameSource source, double rateHz)
    {
        Contents own = source.Contents;
        double frames = own.RateHz is double ownRateHz
            ? Math.Max(1, Math.Round(own.Frames * rateHz / ownRateHz, MidpointRounding.AwayFromZero))
            : Math.Floor((own.UnevenSeconds.GetValueOrDefault() * rateHz) + Coincidence) + 1;
        if (frames > Limits.Frames)
        {
            throw new InputException(
                $"At {rateHz:G9} Hz the file would have {frames:G3} samples; the limit is {Limits.Frames:N0}. Choose a lower rate.");
        }

        this.source = source;
        this.rateHz = rateHz;
        Contents = own with { Frames = (long)frames, RateHz = rateHz, UnevenSeconds = null };
        channels = own.ChannelNames.Count;
        block = new double[BlockValues / channels * channels];
        blockSeconds = own.RateHz is null ? new double[BlockValues / channels] : [];
        before = new double[channels];
        after = new double[channels];
    }

    public Contents Contents { get; }

    public int Read(Span<double> interleaved, Span<double> seconds)
    {
        int frames = (int)Math.Min(interleaved.Length / channels, Contents.Frames - framesOut);
        for (int frame = 0; frame < frames; frame++)
        {
            double position = framesOut++ * (source.Contents.RateHz ?? 1) / rateHz;
            while ((framesIn == 0 || afterPosition < position) && framesIn < source.Contents.Frames)
            {
                Advance();
            }

            double part = position >= afterPosition ? 1 : (position - beforePosition) / (afterPosition - beforePosition);
            for (int channel = 0; channel < channels; channel++)
            {
                interleaved[(frame * channels) + channel] =
                    part > 1 - Coincidence ? after[channel]
                    : part < Coincidence ? before[channel]
                    : before[channel] + (part * (after[channel] - before[channel]));
            }
        }

        return frames;
    }

    public void Rewind()
    {
        source.Rewind();
        blockFrames = blockIndex = 0;
        framesIn = framesOut = 0;
    }

    private void Advance()
    {
        if (blockIndex == blockFrames)
        {
            blockFrames = source.Read(block, blockSeconds);
            blockIndex = 0;
        }

        (before, after) = (after, before);
        block.AsSpan(blockIndex * channels, channels).CopyTo(after);
        beforePosition = afterPosition;
        afterPosition = blockSeconds.Length == 0 ? framesIn : blockSeconds[blockIndex];
        blockIndex++;
        framesIn++;
    }
}
