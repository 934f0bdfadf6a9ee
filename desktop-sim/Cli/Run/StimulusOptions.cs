using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Board.Running;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Run;

/// <summary>What to play into the ADC: a file, or a generated signal.</summary>
internal sealed class StimulusOptions
{
    private const int FewestDefaultSamples = 200;

    // A kernel that does not pass DC takes over 600 samples to settle.
    private const int StepLengthening = 10;

    // Aliases 20 dB down would outweigh the images of any kernel but hold.
    private const double NoticeableAliasing = 0.01;

    private readonly Option<string?> _signal = new("--signal")
    {
        HelpName = "SPEC",
        Description = $"{TestSignal.Forms} [default with no file: {TestSignal.Classic}]",
    };
    private readonly Option<double?> _seconds = CommonOptions.Number(
        "--seconds",
        "S",
        $"The generated signal's length [default: 1, or {FewestDefaultSamples} samples if that is longer; "
            + $"{StepLengthening} times that for a step]",
        1e-6,
        1e6);
    private readonly Option<double?> _amplitude = CommonOptions.Number(
        "--amplitude",
        "A",
        $"The peak of a generated or fitted signal, with the ADC's full scale as 1 [default: {Stimulus.DefaultAmplitude}]",
        0.0,
        1.0);

    private readonly Option<bool> _fit = new("--fit-input") { Description = "Scale and shift the file into the ADC's range" };
    private readonly Option[] _all;

    public StimulusOptions(Command command)
    {
        int firstOption = command.Options.Count;
        Input = new InputOptions(command, required: false, withChannel: true);
        command.Options.Add(_fit);
        command.Options.Add(_signal);
        command.Options.Add(_seconds);
        command.Options.Add(_amplitude);
        _all = [.. command.Options.Skip(firstOption)];
    }

    public InputOptions Input { get; }

    /// <summary>Refuses the options that say nothing about a file.</summary>
    public void CheckAgainstFile(ParseResult parsed)
    {
        Option? stray = Array.Find<Option>([_signal, _seconds], option => parsed.GetResult(option) is not null);
        if (stray is not null || (parsed.GetValue(_amplitude) is not null && !parsed.GetValue(_fit)))
        {
            throw new InputException(stray is null
                ? "--amplitude applies to a file only with --fit-input."
                : $"{stray.Name} is for a generated signal. Give either that or a file, not both.");
        }
    }

    /// <summary>Refuses them all, since a recording holds the very codes that the ADC read.</summary>
    public void CheckAgainstRecording(ParseResult parsed)
    {
        if (Array.Find(_all, option => parsed.GetResult(option) is { Implicit: false }) is Option stray)
        {
            throw new InputException($"{stray.Name} does not apply to a board's recording, whose ADC codes are replayed as they are.");
        }
    }

    public Stimulus Resolve(ParseResult parsed, Terminal terminal, SignalFile? file, int? rateHz, BoardModel model)
    {
        double amplitude = parsed.GetValue(_amplitude) ?? Stimulus.DefaultAmplitude;
        if (file is null)
        {
            return Generated(parsed, terminal, amplitude, rateHz ?? Compiled.Settings.RateHz, model);
        }

        ChannelReader channel = file.ReadChannel(Input.Channel(parsed), rateHz);
        string name = Path.GetFileName(file.Path) + (file.ChannelNames.Count > 1 ? $", {channel.Name}" : "");
        if (channel.Samples == 0)
        {
            throw new InputException(
                $"'{file.Path}' gives the ADC no samples{(file.Frames > 0 ? $": it is shorter than one reading at {rateHz} Hz" : "")}.");
        }

        if (InputOptions.OwnRateHz(file, channel) is double ownHz && rateHz is int adcHz && ownHz > adcHz
            && Aliasing.Share(InputOptions.Blocks(file.ReadChannel(Input.Channel(parsed), ownHz), terminal), ownHz / adcHz)
                is > NoticeableAliasing and var share)
        {
            terminal.Warn($"{Aliases(name, adcHz)} {100 * share:0}% of its power lies above that. Raise --rate, or filter it first.");
        }

        return Stimulus.Of(name, channel, parsed.GetValue(_fit) ? amplitude : null, model);
    }

    private static string Aliases(string name, int rateHz) => $"{name} reaches half of the rate of {rateHz} Hz, so it aliases.";

    private Stimulus Generated(ParseResult parsed, Terminal terminal, double amplitude, int rateHz, BoardModel model)
    {
        var signal = TestSignal.Parse(parsed.GetValue(_signal) ?? TestSignal.Classic);
        if (signal.HighestFundamentalHz >= rateHz / 2.0)
        {
            terminal.Warn($"{Aliases(signal.Spec, rateHz)} Raise --rate.");
        }

        long samples = parsed.GetValue(_seconds) is double seconds
            ? Math.Max((long)Math.Round(seconds * rateHz), 1)
            : Math.Max(rateHz, FewestDefaultSamples) * (signal.Shape == "step" ? StepLengthening : 1);
        return Stimulus.Of(signal, amplitude, rateHz, samples, model);
    }
}
