using System.Globalization;
using System.Text;
using NanoUpsampler.Files.Text;
using NanoUpsampler.Files.Wav;

namespace NanoUpsampler.Files;

/// <summary>A WAV file, or a text export from an instrument, read as a stream of frames.</summary>
public sealed class SignalFile : IDisposable
{
    private readonly IFrameSource source;
    private Stream stream;

    private SignalFile(string path, Stream stream, ReadOptions options)
    {
        Path = path;
        this.stream = stream;
        source = WavHeader.IsWav(stream) ? new WavSource(stream, options) : OpenText(options);
        if (options.FileRateHz is double rateHz)
        {
            bool uneven = source.Contents.UnevenSeconds is not null;
            source = uneven ? new ResampledSource(source, rateHz) : source;
            Interpretation.Rate = uneven ? "as given; the uneven samples are interpolated to it" : "as given";
        }
    }

    /// <summary>The path that it was opened by.</summary>
    public string Path { get; }

    /// <summary>One name for each channel. They are the user's text: escape them.</summary>
    public IReadOnlyList<string> ChannelNames => source.Contents.ChannelNames;

    /// <summary>The count of samples in each channel: at least 1.</summary>
    public long Frames => source.Contents.Frames;

    /// <summary>Frames a second; null for a file with no times, or uneven ones.</summary>
    public double? RateHz => source.Contents.RateHz;

    /// <summary>True for text, whose values are volts; false for WAV, whose full scale is ±1.</summary>
    public bool IsVolts => source.Contents.IsVolts;

    /// <summary>What was wrong with the file and what was done about it. Show these to the user.</summary>
    public IReadOnlyList<string> Warnings => source.Contents.Warnings;

    /// <summary>What was taken for time, units and rate, and what was skipped.</summary>
    public Interpretation Interpretation => source.Contents.Interpretation;

    /// <summary>The time of the first frame, as a text file's column of times has it; null if it has none, or times of day.</summary>
    public double? StartSeconds => source.Contents.StartSeconds;

    /// <summary>Whether <see cref="ReadPcm16"/> can be used.</summary>
    public bool IsPcm16 => source is WavSource { IsPcm16: true };

    /// <summary>Null for text.</summary>
    internal WavHeader? WavHeader => (source as WavSource)?.Header;

    /// <summary>Opens a file, whatever its name ends in. A text file is checked from end to end first.</summary>
    /// <exception cref="InputException">The file is missing, or holds no signal that can be read safely.</exception>
    public static SignalFile Open(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        return Open(path, InputStream.Open(path, options.Cancellation), options);
    }

    /// <summary>Fills <paramref name="interleaved"/> with whole frames of finite values, and returns their count: 0 at the end.</summary>
    public int Read(Span<double> interleaved) => source.Read(interleaved, []);

    /// <summary>As <see cref="Read"/>, with the file's own 16-bit values.</summary>
    public int ReadPcm16(Span<short> interleaved) => source is WavSource { IsPcm16: true } wav
        ? wav.ReadPcm16(interleaved)
        : throw new InvalidOperationException("The file is not 16-bit PCM.");

    /// <summary>Goes back to the first frame.</summary>
    public void Rewind() => source.Rewind();

    /// <summary>The index, from 0, of the channel with that name, or else that number from 1. Null is the first.</summary>
    public int FindChannel(string? nameOrNumberFrom1)
    {
        if (nameOrNumberFrom1 is null)
        {
            return 0;
        }

        string wanted = nameOrNumberFrom1.Trim();
        List<string> names = [.. ChannelNames];
        int exact = names.IndexOf(wanted);
        int anyCase = names.FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        bool isNumber = int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Count;

        // "CH2" finds "X(CH2)", if nothing else could be meant.
        List<string> partly = names.FindAll(name => name.Split('(', ')', '_').Contains(wanted, StringComparer.OrdinalIgnoreCase));
        return exact >= 0 ? exact
            : anyCase >= 0 ? anyCase
            : isNumber ? number - 1
            : partly is [string only] && wanted.Length > 0 ? names.IndexOf(only)
            : throw new InputException(
                $"'{Path}' has no channel '{wanted}'. Give a number from 1 to {names.Count}, or a name: {string.Join(", ", names)}.");
    }

    /// <summary>The rate, for work that cannot do without one.</summary>
    /// <exception cref="InputException">There is none. The message names the option that gives one.</exception>
    public double RequireRate() => RateHz ?? throw new InputException(source.Contents.UnevenSeconds is null
        ? $"'{Path}' has no sample rate: {Interpretation.Rate}."
        : $"'{Path}' has uneven times, and this needs even ones. Give --file-rate HZ.");

    /// <summary>Reads one channel from its start.</summary>
    /// <param name="channel">As for <see cref="FindChannel"/>.</param>
    /// <param name="rateHz">
    /// Samples the waveform at this rate, by linear interpolation and with no anti-alias filter.
    /// For a file with no times it only names the rate. Null gives the file's own samples.
    /// </param>
    public ChannelReader ReadChannel(string? channel, double? rateHz = null)
    {
        ThrowIfNotARate(rateHz);
        bool hasTimes = RateHz is not null || source.Contents.UnevenSeconds is not null;
        IFrameSource frames = rateHz is double wanted && hasTimes && wanted != RateHz ? new ResampledSource(source, wanted) : source;
        return new ChannelReader(frames, FindChannel(channel), rateHz ?? RateHz);
    }

    /// <summary>Reads the whole file and leaves it rewound. <paramref name="advance"/> is told each count of frames read.</summary>
    public IReadOnlyList<ChannelSummary> Summarize(Action<long>? advance = null)
    {
        int channels = ChannelNames.Count;
        var block = new double[channels * 4096];
        var summaries = new ChannelSummary[channels];
        Rewind();
        for (int frames; (frames = Read(block)) > 0;)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                double first = block[channel];
                ChannelSummary soFar = summaries[channel] ?? new(ChannelNames[channel], 0, first, first, first, first);
                var (min, max) = (soFar.Min, soFar.Max);
                for (int i = channel; i < frames * channels; i += channels)
                {
                    min = block[i] < min ? block[i] : min;
                    max = block[i] > max ? block[i] : max;
                }

                double last = block[((frames - 1) * channels) + channel];
                summaries[channel] = soFar with { Samples = soFar.Samples + frames, Last = last, Min = min, Max = max };
            }

            advance?.Invoke(frames);
        }

        Rewind();
        return summaries;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => stream.Dispose();

    /// <summary>Takes over a stream that can seek.</summary>
    internal static SignalFile Open(string path, Stream stream, ReadOptions options)
    {
        try
        {
            ThrowIfNotARate(options.FileRateHz);
            return new SignalFile(path, stream, options);
        }
        catch (InvalidDataException failure)
        {
            stream.Dispose();
            throw new InputException($"Cannot read '{path}': {failure.Message}", failure);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private TextSource OpenText(ReadOptions options)
    {
        Encoding encoding = TextEncoding.Detect(stream);
        if (StackedFile.Find(stream, encoding, options.Cancellation) is not StackedFile stacked)
        {
            return new TextFile(new LineReader(stream, encoding), options).Open();
        }

        stream.Dispose();
        stream = InputStream.Temporary("a temporary table of the file's variables", stacked.WriteTable);
        try
        {
            TextSource table = new TextFile(new LineReader(stream, Encoding.UTF8), options with { DecimalComma = false }).Open();
            table.Contents = stacked.Describe(table.Contents);
            return table;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static void ThrowIfNotARate(double? rateHz)
    {
        if (rateHz is double given && !(given > 0 && double.IsFinite(given)))
        {
            throw new InputException($"A sample rate must be above 0 Hz, not {given}.");
        }
    }
}
