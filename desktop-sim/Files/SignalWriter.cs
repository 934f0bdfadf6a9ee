using NanoUpsampler.Files.Output;

namespace NanoUpsampler.Files;

/// <summary>Streams 16-bit frames into a WAV or CSV file, as the output's name ends.</summary>
public abstract class SignalWriter
{
    private readonly long expectedSamples;
    private readonly List<string> warnings = [];
    private long writtenSamples;

    private protected SignalWriter(long expectedSamples) => this.expectedSamples = expectedSamples;

    /// <summary>What the format could not hold exactly, such as a WAV's rate. Show these to the user.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Refuses a name that does not end in .wav or .csv, unless it is the null device, where the format does not matter.</summary>
    public static void CheckPath(string path)
    {
        bool isNullDevice = path.Equals(OperatingSystem.IsWindows() ? "NUL" : "/dev/null", StringComparison.Ordinal);
        if (!isNullDevice && !IsWav(path) && !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"Cannot tell what to write to '{path}': the name must end in .wav or .csv.");
        }
    }

    /// <summary>Writes the header.</summary>
    /// <param name="file">The output, which the caller commits after <see cref="Complete"/>.</param>
    /// <param name="names">One for each channel. Only CSV keeps them.</param>
    /// <param name="rateHz">A WAV holds whole hertz: a fraction is rounded with a warning, and a rate that does not fit is refused.</param>
    /// <param name="frames">Exactly how many will be written. Past 4 GB a WAV is RF64.</param>
    /// <param name="scale">The volts that a CSV holds; <see cref="VoltScale.FullScale"/> if null.</param>
    public static SignalWriter Create(AtomicFile file, IReadOnlyList<string> names, double rateHz, long frames, VoltScale? scale = null) =>
        Create(file, names, rateHz, frames, scale, startSeconds: 0, channelMask: 0);

    /// <summary>A CSV also keeps the first frame's time, and a WAV the channel mask. What is not kept gets a warning.</summary>
    internal static SignalWriter Create(
        AtomicFile file, IReadOnlyList<string> names, double rateHz, long frames, VoltScale? scale, double startSeconds, uint channelMask)
    {
        CheckPath(file.Path);
        ArgumentOutOfRangeException.ThrowIfZero(names.Count);
        ArgumentOutOfRangeException.ThrowIfNegative(frames);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rateHz);
        if (frames > Limits.Frames)
        {
            throw new InputException($"The output would have {frames:N0} samples; the limit is {Limits.Frames:N0}.");
        }

        var stream = new BufferedStream(file.Stream, 1 << 16);
        SignalWriter writer = IsWav(file.Path)
            ? new WavWriter(stream, names.Count, rateHz, frames, channelMask)
            : new CsvWriter(stream, names, rateHz, frames, scale ?? VoltScale.FullScale, startSeconds);
        if (writer is WavWriter && startSeconds != 0)
        {
            writer.Warn($"a WAV file starts at time 0, so the input's start at {startSeconds:G15} s is left out; a .csv file keeps it");
        }

        if (writer is CsvWriter && channelMask != 0)
        {
            writer.Warn($"the channel mask 0x{channelMask:X}, which names each channel's loudspeaker, is left out; a .wav file keeps it");
        }

        return writer;
    }

    /// <summary>Appends samples, channel by channel within each frame.</summary>
    public void Write(ReadOnlySpan<short> interleaved)
    {
        writtenSamples += interleaved.Length;
        Append(interleaved);
    }

    /// <summary>Writes what is still buffered. It does not commit the file.</summary>
    /// <exception cref="InvalidOperationException">The count written is not the count promised.</exception>
    public void Complete()
    {
        if (writtenSamples != expectedSamples)
        {
            throw new InvalidOperationException($"{writtenSamples} samples were written, and {expectedSamples} promised.");
        }

        Flush();
    }

    internal static bool IsWav(string path) => path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);

    private protected void Warn(string warning) => warnings.Add(warning);

    private protected abstract void Append(ReadOnlySpan<short> interleaved);

    private protected abstract void Flush();
}
