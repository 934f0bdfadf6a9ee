using System.CommandLine;
using NanoUpsampler.Files;
using NanoUpsampler.Scope;

namespace NanoUpsampler.Cli.Options;

/// <summary>A capture's channels in memory, and those of them that were named as the ADC pin and the DAC pin.</summary>
internal sealed record CaptureChannels(string[] Names, double[][] Values, int? Adc, int? Dac);

/// <summary>Which of a scope's channels are on the two pins.</summary>
internal sealed class CaptureOptions
{
    private const int BlockFrames = 4096;

    private readonly Option<string?> _adc = new("--adc")
    {
        HelpName = "CH",
        Description = "The ADC pin's channel, by name or by number from 1 (default: found)",
    };
    private readonly Option<string?> _dac = new("--dac") { HelpName = "CH", Description = "The DAC pin's channel (default: found)" };

    public CaptureOptions(Command command)
    {
        command.Options.Add(_adc);
        command.Options.Add(_dac);
    }

    /// <summary>Reads every channel, or only the two if both are named.</summary>
    public CaptureChannels Read(ParseResult parsed, Terminal terminal, SignalFile file)
    {
        int? adc = parsed.GetValue(_adc) is string adcName ? file.FindChannel(adcName) : null;
        int? dac = parsed.GetValue(_dac) is string dacName ? file.FindChannel(dacName) : null;
        List<int> wanted = adc is int first && dac is int second && first != second
            ? [first, second]
            : [.. Enumerable.Range(0, file.ChannelNames.Count)];
        return new(
            [.. wanted.Select(channel => file.ChannelNames[channel])],
            Read(terminal, file, wanted),
            adc is null ? null : wanted.IndexOf(adc.Value),
            dac is null ? null : wanted.IndexOf(dac.Value));
    }

    private static double[][] Read(Terminal terminal, SignalFile file, List<int> wanted)
    {
        CaptureCheck.ThrowIfTooLarge(file.Frames * wanted.Count);
        int width = file.ChannelNames.Count;
        double[][] channels = [.. wanted.Select(_ => new double[file.Frames])];
        double[] block = new double[BlockFrames * width];
        using var progress = Progress.Start(terminal, "Reading", file.Frames);
        for (int done = 0, frames; (frames = file.Read(block)) > 0; done += frames)
        {
            foreach (var (samples, channel) in channels.Zip(wanted))
            {
                for (int frame = 0; frame < frames; frame++)
                {
                    samples[done + frame] = block[(frame * width) + channel];
                }
            }

            progress.Advance(frames);
        }

        return channels;
    }
}
