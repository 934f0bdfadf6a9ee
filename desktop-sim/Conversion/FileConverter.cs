using NanoUpsampler.Conversion.Interpolation;
using NanoUpsampler.Conversion.Sinc;
using NanoUpsampler.Conversion.Streaming;
using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>Converts one file into another.</summary>
/// <param name="input">At its start.</param>
/// <param name="onlyChannel">A name or a number from 1; null for every channel.</param>
/// <param name="observer">Gets progress and warnings.</param>
internal sealed class FileConverter(SignalFile input, string? onlyChannel, IConversionObserver observer)
{
    // Smaller outputs find a full disk within a second or two anyway.
    private const long LargeOutputBytes = 1L << 30;

    // A measured peak is rounded, and so is the centre, whose error takes the gain.
    private const int SpareSteps = 5;

    private readonly int? _channel = onlyChannel is null ? null : input.FindChannel(onlyChannel);

    /// <summary>Writes and commits <paramref name="output"/>.</summary>
    public ConversionResult Convert(ConversionRequest request, ConversionPlan plan, AtomicFile output)
    {
        Ratio ratio = plan.Interpolator.Ratio;
        IReadOnlyList<string> names = Chosen(input.ChannelNames);
        double rateHz = request.ToRateHz ?? (input.RequireRate() * ratio.Outputs);
        long frames = ratio.OutputsFor(input.Frames);
        CheckMemory(plan, names.Count);
        CheckRoom(output.Path, (double)frames * names.Count * sizeof(short));

        // The gain acts about the middle sample, so the volts which that stands for take it too.
        VoltScale scale = input.IsVolts ? FitVolts(plan, SignalWriter.IsWav(output.Path)) : VoltScale.FullScale;
        VoltScale outputScale = scale with { OffsetVolts = scale.OffsetVolts * plan.GainPpm / Scaling.UnitGain };
        uint channelMask = names.Count == input.ChannelNames.Count ? input.WavHeader?.Format.ChannelMask ?? 0 : 0;
        var writer = SignalWriter.Create(output, names, rateHz, frames, outputScale, input.StartSeconds ?? 0, channelMask);
        foreach (string warning in writer.Warnings)
        {
            observer.Warn($"{warning}.");
        }

        WarnOfRequest(request, ratio, rateHz);
        observer.Begin("Converting", frames);
        var reader = new SampleReader(input, _channel, scale);
        long clipped = Stream(plan.Interpolator, reader, writer.Write);
        writer.Complete();
        output.Commit();

        var result = new ConversionResult(
            names, input.Frames, frames, rateHz, clipped, reader.OverRange, reader.Rounded, input.IsVolts ? outputScale : null);
        WarnOfLosses(result);
        return result;
    }

    private static void CheckMemory(ConversionPlan plan, int channels)
    {
        int reach = plan.Interpolator.ReachInputs;
        if ((long)reach * channels > StreamConverter.MostHeldSamples)
        {
            throw new InputException(
                $"At the ratio {plan.Interpolator.Ratio}, {plan.Kernel} keeps {reach:N0} samples of each channel, so its limit is "
                + $"{StreamConverter.MostHeldSamples / reach} channels, not {channels}. Convert in two steps, or pick one with --channel.");
        }
    }

    private static void CheckRoom(string path, double bytes)
    {
        // A link leads to some other disk, and a device or a pipe, which has no length, to none.
        if (bytes < LargeOutputBytes || new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 })
        {
            return;
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;
        bool isShare = folder.StartsWith(@"\\", StringComparison.Ordinal);
        if (!isShare && new DriveInfo(folder) is { TotalSize: > 0, AvailableFreeSpace: var free } && bytes > free)
        {
            throw new InputException(
                $"'{path}' would take at least {bytes / 1e9:N1} GB, and its disk has {free / 1e9:N1} GB free. "
                + "Choose a lower rate or another disk.");
        }
    }

    private IReadOnlyList<T> Chosen<T>(IReadOnlyList<T> everyChannel) => _channel is int channel ? [everyChannel[channel]] : everyChannel;

    // Returns how many outputs were saturated.
    private long Stream(Interpolator interpolator, SampleReader reader, Action<ReadOnlySpan<short>> write)
    {
        int channels = Chosen(input.ChannelNames).Count;
        var converter = new StreamConverter(interpolator, channels);
        bool rounds = reader.IsPcm16 || interpolator is not IFullPrecision;
        long clipped = rounds
            ? converter.Run(input.Frames, Cancellable<short>(reader.Read), Write)
            : converter.RunUnrounded(input.Frames, Cancellable<double>(reader.ReadUnrounded), Write);
        reader.Finish(rounds, observer.Cancellation);
        return clipped;

        void Write(ReadOnlySpan<short> block)
        {
            write(block);
            observer.Advance(block.Length / channels);
        }
    }

    private Func<Span<T>, int> Cancellable<T>(Func<Span<T>, int> read) => block =>
    {
        observer.Cancellation.ThrowIfCancellationRequested();
        return read(block);
    };

    private VoltScale FitVolts(ConversionPlan plan, bool forWav)
    {
        observer.Begin("Measuring", input.Frames);
        IReadOnlyList<ChannelSummary> channels = Chosen(input.Summarize(observer.Advance));
        VoltScale scale = VoltFit.Choose(channels, plan.Overshoot, forWav);
        if (plan.Interpolator is SincInterpolator)
        {
            // The worst case is three times the input's swing, and few signals come near it. Room for it would cost up to 14 dB.
            scale = VoltFit.Choose(channels, overshoot: 1, forWav, MeasureSwingVolts(plan.Interpolator, scale));
        }

        foreach (string warning in VoltFit.Warnings(channels, scale, forWav))
        {
            observer.Warn(warning);
        }

        return scale;
    }

    private double MeasureSwingVolts(Interpolator interpolator, VoltScale safeScale)
    {
        observer.Begin("Fitting", interpolator.Ratio.OutputsFor(input.Frames));
        int peak = 0;
        Stream(interpolator, new SampleReader(input, _channel, safeScale), block =>
        {
            foreach (int sample in block)
            {
                peak = Math.Max(peak, Math.Abs(sample));
            }
        });
        input.Rewind();
        return peak == 0 ? 0 : (peak + SpareSteps) * safeScale.VoltsPerUnit;
    }

    private void WarnOfRequest(ConversionRequest request, Ratio ratio, double rateHz)
    {
        if (ratio.Outputs < ratio.Inputs && !request.IsSinc)
        {
            observer.Warn(
                $"the ratio {ratio} is below 1 and nothing filters the input, so whatever it holds above {rateHz / 2:G9} Hz will alias. "
                + $"--kernel {ConversionPlan.SincKernel} filters it first.");
        }

        if (input.WavHeader is { Metadata: [_, ..] metadata })
        {
            observer.Warn($"only the samples are converted, so the output leaves out the input's {string.Join(", ", metadata)}.");
        }

        if (request.DelayInputs is double delay && Math.Abs(delay) >= input.Frames)
        {
            observer.Warn($"--delay {delay} moves all {input.Frames} samples out of the file, which keeps its length.");
        }
    }

    private void WarnOfLosses(ConversionResult result)
    {
        if (result.OverRange > 0)
        {
            observer.Warn(
                $"{result.OverRange} of {result.InputFrames * result.Channels.Count} input samples lie beyond full scale, and were "
                + $"clipped to it before any gain. --kernel {ConversionPlan.SincKernel} applies the gain first.");
        }

        if (result.Clipped > 0)
        {
            observer.Warn(
                $"{result.Clipped} of {result.OutputFrames * result.Channels.Count} output samples were clipped at full scale. "
                + "A lower --gain avoids that.");
        }
    }
}
