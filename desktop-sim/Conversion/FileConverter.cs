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

    private readonly int? _channel = onlyChannel is null ? null : input.FindChannel(onlyChannel);

    /// <summary>Writes and commits <paramref name="output"/>.</summary>
    public ConversionResult Convert(ConversionRequest request, ConversionPlan plan, AtomicFile output)
    {
        Ratio ratio = plan.Interpolator.Ratio;
        IReadOnlyList<string> names = Chosen(input.ChannelNames);
        double rateHz = request.ToRateHz ?? (input.RequireRate() * ratio.Outputs);
        long frames = ratio.OutputsFor(input.Frames);
        CheckRoom(output.Path, (double)frames * names.Count * sizeof(short));

        // The gain acts about the middle sample, so the volts which that stands for take it too.
        VoltScale scale = input.IsVolts ? FitVolts(plan, output.Path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase)) : VoltScale.FullScale;
        VoltScale outputScale = scale with { OffsetVolts = scale.OffsetVolts * plan.GainPpm / Scaling.UnitGain };
        var writer = SignalWriter.Create(output, names, rateHz, frames, outputScale);
        foreach (string warning in writer.Warnings)
        {
            observer.Warn($"{warning}.");
        }

        WarnOfRequest(request, ratio, rateHz);
        var reader = new PcmReader(input, _channel, scale);
        observer.Begin("Converting", frames);
        long clipped = new StreamConverter(plan.Interpolator, names.Count).Run(
            input.Frames,
            block =>
            {
                observer.Cancellation.ThrowIfCancellationRequested();
                return reader.Read(block);
            },
            block =>
            {
                writer.Write(block);
                observer.Advance(block.Length / names.Count);
            });
        reader.Finish(observer.Cancellation);
        writer.Complete();
        output.Commit();

        var result = new ConversionResult(names, input.Frames, frames, rateHz, clipped, reader.OverRange, reader.Rounded, input.IsVolts ? outputScale : null);
        WarnOfLosses(result);
        return result;
    }

    private static void CheckRoom(string path, double bytes)
    {
        // A link leads to some other disk, and a device or a pipe, which has no length, to none.
        if (bytes < LargeOutputBytes || new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 })
        {
            return;
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;
        if (!folder.StartsWith(@"\\", StringComparison.Ordinal) && new DriveInfo(folder) is { TotalSize: > 0, AvailableFreeSpace: var free } && bytes > free)
        {
            throw new InputException(
                $"'{path}' would take at least {bytes / 1e9:N1} GB, and its disk has {free / 1e9:N1} GB free. Choose a lower rate or another disk.");
        }
    }

    private IReadOnlyList<T> Chosen<T>(IReadOnlyList<T> everyChannel) => _channel is int channel ? [everyChannel[channel]] : everyChannel;

    private VoltScale FitVolts(ConversionPlan plan, bool forWav)
    {
        observer.Begin("Measuring", input.Frames);
        IReadOnlyList<ChannelSummary> channels = Chosen(input.Summarize(observer.Advance));
        VoltScale scale = VoltFit.Choose(channels, plan.Overshoot, forWav);
        foreach (string warning in VoltFit.Warnings(channels, scale, forWav))
        {
            observer.Warn(warning);
        }

        return scale;
    }

    private void WarnOfRequest(ConversionRequest request, Ratio ratio, double rateHz)
    {
        if (ratio.Outputs < ratio.Inputs)
        {
            observer.Warn($"the ratio {ratio} is below 1 and nothing filters the input, so whatever it holds above {rateHz / 2:G9} Hz will alias.");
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
            observer.Warn($"{result.OverRange} of {result.InputFrames * result.Channels.Count} input samples lie beyond full scale, and were clipped to it before any gain.");
        }

        if (result.Clipped > 0)
        {
            observer.Warn($"{result.Clipped} of {result.OutputFrames * result.Channels.Count} output samples were clipped at full scale. A lower --gain avoids that.");
        }
    }
}
