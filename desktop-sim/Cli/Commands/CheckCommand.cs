using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Plots;
using NanoUpsampler.Scope;

namespace NanoUpsampler.Cli.Commands;

internal sealed class CheckCommand
{
    private readonly ExampleCommand _command = new(
        "check",
        "Judges an oscilloscope's capture of the ADC pin and the DAC pin: match (exit 0), mismatch or inconclusive (exit 1).",
        "check scope.csv",
        "check scope.csv --plot check.svg",
        "check scope.csv --kernel min-norm --factor 5 --rate 200",
        "check four-channels.csv --adc CH1 --dac CH3 --json");

    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", "The ADC rate that the board should have, within 3% (default: found)", 1e-3, 1e9);
    private readonly Option<string?> _plot = new("--plot")
    {
        HelpName = "SVG",
        Description = "Draw the measured output over the expected one, with the residual",
    };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Terminal _terminal;
    private readonly CaptureOptions _capture;
    private readonly KernelOptions _kernel;
    private readonly InputOptions _input;

    private CheckCommand(Terminal terminal)
    {
        _terminal = terminal;
        _capture = new CaptureOptions(_command);
        Array.ForEach<Option>([_plot, _rate], _command.Options.Add);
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
        double rateHz = file.RequireRate();
        var (names, channels, adc, dac) = _capture.Read(parsed, _terminal, file);
        Verdict verdict = new CaptureCheck(channels, rateHz, file.IsVolts)
        {
            Adc = adc,
            Dac = dac,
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
        bool isName = _kernel.FilePath(parsed) is null && !KernelOptions.IsUser(_kernel.GivenKernel(parsed)!);
        Kernel kernel = _kernel.Resolve(parsed, _terminal, factor: isName ? factor ?? 2 : factor);
        return kernel.IsBuiltIn ? new(kernel.Name, factor, rateHz) : new(kernel.Table, rateHz);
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
