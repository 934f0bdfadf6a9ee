using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Plots;
using NanoUpsampler.Scope;

namespace NanoUpsampler.Cli.Commands;

internal sealed class CheckCommand
{
    private const int BlockFrames = 4096;

    private readonly ExampleCommand _command = new(
        "check",
        "Judges an oscilloscope's capture of the ADC pin and the DAC pin: match (exit 0), mismatch or inconclusive (exit 1).",
        "check scope.csv",
        "check scope.csv --plot check.svg",
        "check scope.csv --kernel min-norm --factor 5 --rate 200",
        "check four-channels.csv --adc CH1 --dac CH3 --json");

    private readonly Option<string?> _adc = new("--adc")
    {
        HelpName = "CH",
        Description = "The ADC pin's channel, by name or by number from 1 (default: found)",
    };
    private readonly Option<string?> _dac = new("--dac") { HelpName = "CH", Description = "The DAC pin's channel (default: found)" };
    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", "The ADC rate that the board should have, within 3% (default: found)", 1e-3, 1e9);
    private readonly Option<string?> _plot = new("--plot")
    {
        HelpName = "SVG",
        Description = "Draw the measured output over the expected one, with the residual",
    };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Terminal _terminal;
    private readonly KernelOptions _kernel;
    private readonly InputOptions _input;

    private CheckCommand(Terminal terminal)
    {
        _terminal = terminal;
        Array.ForEach<Option>([_adc, _dac, _plot, _rate], _command.Options.Add);
        _kernel = new KernelOptions(_command);
        _input = new InputOptions(_command);
        _command.Options.Add(_json);
        Redescribe("--kernel", "The kernel that the board should run, as a name or a file; any other is a mismatch (default: found)");
        Redescribe("--factor", "The factor that the board should have (default: found)");
        _command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new CheckCommand(terminal)._command;

    private void Redescribe(string name, string description) =>
        _command.Options.Single(option => option.Name == name).Description = description;

    private int Run(ParseResult parsed)
    {
        Claims claims = ReadClaims(parsed);
        using SignalFile file = _input.Open(parsed, _terminal);
        using AtomicFile? plot = DrawnFile.Svg(parsed.GetValue(_plot), file.Path, _kernel.FilePath(parsed));
        int? adc = parsed.GetValue(_adc) is string adcName ? file.FindChannel(adcName) : null;
        int? dac = parsed.GetValue(_dac) is string dacName ? file.FindChannel(dacName) : null;
        double rateHz = file.RequireRate();

        List<int> wanted = adc is int first && dac is int second && first != second
            ? [first, second]
            : [.. Enumerable.Range(0, file.ChannelNames.Count)];
        string[] names = [.. wanted.Select(channel => file.ChannelNames[channel])];
        double[][] channels = Read(file, wanted);
        Verdict verdict = new CaptureCheck(channels, rateHz, file.IsVolts)
        {
            Adc = adc is null ? null : wanted.IndexOf(adc.Value),
            Dac = dac is null ? null : wanted.IndexOf(dac.Value),
            Claims = claims,
            Cancellation = _terminal.Interrupt,
        }.Run();

        plot?.WriteText(new CheckPlot(names, channels, rateHz, file.IsVolts).Draw(Path.GetFileName(file.Path), verdict));
        plot?.Commit();
        (string? adcChannel, string? dacChannel) = verdict.Channels is var (adcIndex, dacIndex)
            ? (names[adcIndex], names[dacIndex])
            : default;
        if (parsed.GetValue(_json))
        {
            WriteJson(verdict, adcChannel, dacChannel);
        }
        else
        {
            WriteText(verdict, adcChannel, dacChannel);
        }

        return verdict.Outcome == Outcome.Match ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private Claims ReadClaims(ParseResult parsed)
    {
        (int? factor, double? rateHz) = (_kernel.GivenFactor(parsed), parsed.GetValue(_rate));
        if (_kernel.GivenKernel(parsed) is null)
        {
            return _kernel.GivenModifier(parsed) is string modifier
                ? throw new InputException($"{modifier} applies to a kernel. Name one with --kernel.")
                : new(null, factor, rateHz);
        }

        // A name stands for its kernel at any factor, and every built-in kernel exists at 2.
        Kernel kernel = _kernel.Resolve(parsed, _terminal, factor: _kernel.FilePath(parsed) is null ? factor ?? 2 : factor);
        return kernel.IsBuiltIn ? new(kernel.Name, factor, rateHz) : new(kernel.Table, rateHz);
    }

    private double[][] Read(SignalFile file, List<int> wanted)
    {
        CaptureCheck.ThrowIfTooLarge(file.Frames * wanted.Count);
        int width = file.ChannelNames.Count;
        double[][] channels = [.. wanted.Select(_ => new double[file.Frames])];
        double[] block = new double[BlockFrames * width];
        using var progress = Progress.Start(_terminal, "Reading", file.Frames);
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

    private void WriteJson(Verdict verdict, string? adcChannel, string? dacChannel) => _terminal.WriteJson(new
    {
        Verdict = verdict.Word,
        verdict.Kernel,
        verdict.Factor,
        verdict.RateHz,
        verdict.DelaySeconds,
        ResidualCodes = verdict.Overlay?.RmsCodes,
        verdict.Reason,
        adcChannel,
        dacChannel,
        Fault = verdict.Fault is Fault fault ? new { Kind = fault.Word, fault.AtSeconds, fault.Seconds } : null,
        verdict.AlsoFits,
        verdict.Notes,
    });

    private void WriteText(Verdict verdict, string? adcChannel, string? dacChannel)
    {
        (string Label, string? Value)[] rows =
        [
            ("Channels", adcChannel is null ? null : $"ADC pin on {adcChannel}, DAC pin on {dacChannel}"),
            ("Kernel", verdict.Kernel),
            ("Factor", verdict.Factor is int factor ? $"{factor}" : null),
            ("Rate", verdict.RateHz is double rateHz ? $"{rateHz:G6} Hz" : null),
            ("Delay", verdict.DelaySeconds is double delay ? $"{delay * 1e3:G4} ms from pin to pin" : null),
            ("Residual", verdict.Overlay is Overlay overlay ? $"{overlay.RmsCodes:0.00} DAC codes rms, against {overlay.Kernel}" : null),
            ("Also fits", verdict.AlsoFits.Count > 0 ? string.Join(", ", verdict.AlsoFits) : null),
            .. verdict.Notes.Select(note => ("Note", note)),
        ];
        _terminal.Out.WriteLine($"{verdict.Word}: {verdict.Reason}");
        foreach (var (label, value) in rows.Where(row => row.Value is not null))
        {
            _terminal.Out.WriteLine($"  {label,-10} {value}");
        }
    }
}
