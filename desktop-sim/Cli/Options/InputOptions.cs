using System.CommandLine;
using NanoUpsampler.Files;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Options;

/// <summary>A command's input file, with the options that settle an ambiguous one.</summary>
internal sealed class InputOptions
{
    private const int ProgressSteps = 1000;

    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "A WAV file, or a CSV or text export from an instrument; - is the standard input",
    };
    private readonly Option<string?> _channel = new("--channel")
    {
        HelpName = "CH",
        Description = "The file's channel, by name or by number from 1 (default: the first)",
    };
    private readonly Option<double?> _fileRate = CommonOptions.Number(
        "--file-rate", "HZ", "The file's own sample rate, where it has none, a wrong one or uneven times", 1e-6, 1e15);
    private readonly Option<int?> _timeColumn = CommonOptions.Number(
        "--time-column", "N", "The column of a text file that holds time, from 1, or 0 for none (default: found)", 0, 1024);
    private readonly Option<string?> _decimalMark = new("--decimal") { Description = "The decimal mark of a text file (default: found)" };

    /// <summary>Adds the argument and the options to <paramref name="command"/>.</summary>
    public InputOptions(Command command, bool required = true, bool withChannel = false)
    {
        _file.Arity = required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne;
        _decimalMark.AcceptOnlyFromAmong("point", "comma");
        command.Arguments.Add(_file);
        if (withChannel)
        {
            command.Options.Add(_channel);
        }

        command.Options.Add(_fileRate);
        command.Options.Add(_timeColumn);
        command.Options.Add(_decimalMark);
    }

    /// <summary>A file's rate, or the mean rate of its uneven times. One with no times has the rate that it is read at.</summary>
    public static double? OwnRateHz(SignalFile file, ChannelReader read) => file.RateHz ?? (read.RateHz * file.Frames / read.Samples);

    /// <summary>Fills buffers from a channel until it ends, or the user interrupts.</summary>
    public static Func<double[], int> Blocks(ChannelReader channel, Terminal terminal) => block =>
    {
        terminal.Interrupt.ThrowIfCancellationRequested();
        return channel.Read(block);
    };

    /// <summary>For a command with no ADC, and so no other meaning for it: lets --rate stand for --file-rate.</summary>
    public InputOptions WithRateAlias()
    {
        _fileRate.Aliases.Add("--rate");
        return this;
    }

    /// <summary>Null if the file is optional and was not given.</summary>
    public string? Path(ParseResult parsed) =>
        parsed.GetValue(_file) is var path && path == "-" && !OperatingSystem.IsWindows() ? "/dev/stdin" : path;

    public string? Channel(ParseResult parsed) => parsed.GetValue(_channel);

    /// <summary>Opens the file and prints its warnings.</summary>
    public SignalFile Open(ParseResult parsed, Terminal terminal)
    {
        string path = Path(parsed) ?? throw new InputException("Name a file to read.");
        if (OwnFile.At(path) is OwnFile kind)
        {
            throw new InputException($"Cannot read '{path}' as a signal: it is {kind.Purpose}.");
        }

        SignalFile opened;
        using (var progress = Progress.Start(terminal, "Checking", ProgressSteps))
        {
            opened = SignalFile.Open(path, new ReadOptions
            {
                FileRateHz = parsed.GetValue(_fileRate),
                TimeColumn = parsed.GetValue(_timeColumn),
                DecimalComma = parsed.GetValue(_decimalMark) is string mark ? mark == "comma" : null,
                Progress = part => progress.MoveTo((long)(part * ProgressSteps)),
                Cancellation = terminal.Interrupt,
            });
        }

        foreach (string warning in opened.Warnings)
        {
            terminal.Warn($"{path}: {warning}.");
        }

        return opened;
    }

    /// <summary>As <see cref="Open"/>, or null if no file was given.</summary>
    public SignalFile? OpenIfGiven(ParseResult parsed, Terminal terminal)
    {
        if (Path(parsed) is not null)
        {
            return Open(parsed, terminal);
        }

        Option[] fileOptions = [_channel, _fileRate, _timeColumn, _decimalMark];
        Option? stray = Array.Find(fileOptions, option => parsed.GetResult(option) is not null);
        return stray is null ? null : throw new InputException($"{stray.Name} applies to a file, and none was named.");
    }
}
