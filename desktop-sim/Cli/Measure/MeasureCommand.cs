using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Plots;
using NanoUpsampler.Scope.Measuring;

namespace NanoUpsampler.Cli.Measure;

internal sealed class MeasureCommand
{
    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", $"The ADC's rate, for the theory [default: {Compiled.Settings.RateHz}]", 1e-3, 1e9);
    private readonly Option<string?> _outputFile = new("-o")
    {
        HelpName = "FILE.csv",
        Description = "Write the points: the response, a tone and its spurs, or the shape of one step",
    };
    private readonly Option<string?> _plot = new("--plot") { HelpName = "SVG", Description = "Draw the response, spectrum or step" };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Terminal _terminal;
    private readonly CaptureOptions _capture;
    private readonly KernelOptions _kernel;
    private readonly InputOptions _input;

    private MeasureCommand(Command command, Terminal terminal)
    {
        _terminal = terminal;
        _capture = new CaptureOptions(command);
        command.Options.Add(_outputFile);
        command.Options.Add(_plot);
        _kernel = new KernelOptions(command, kernelDescription: "Lay this kernel's theory over what is measured, which it does not change");
        command.Options.Add(_rate);
        _input = new InputOptions(command);
        command.Options.Add(_json);
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "measure",
            "Measures what happened between the ADC pin and the DAC pin in an oscilloscope's capture: "
                + "a tone's gain and images, a step's delay and overshoot, or a sweep's frequency response.",
            "measure scope.csv",
            "measure sweep.csv --plot response.svg -o response.csv",
            "measure sweep.csv --kernel lagrange4 --factor 8 --rate 200 --plot response.svg",
            "measure four-channels.csv --adc CH1 --dac CH3 --json");
        command.SetAction(new MeasureCommand(command, terminal).Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        Theory? theory = GivenTheory(parsed);
        using SignalFile file = _input.Open(parsed, _terminal);
        using AtomicFile? points = DrawnFile.Csv(parsed.GetValue(_outputFile), file.Path, _kernel.FilePath(parsed));
        using AtomicFile? plot = DrawnFile.Svg(parsed.GetValue(_plot), file.Path, _kernel.FilePath(parsed));
        double pointsPerSecond = file.RequireRate();
        var (names, channels, adc, dac) = _capture.Read(parsed, _terminal, file);
        Measurement measured;
        try
        {
            measured = new CaptureMeasurement(channels, pointsPerSecond) { Adc = adc, Dac = dac, Cancellation = _terminal.Interrupt }.Run();
        }
        catch (RefusedException refusal)
        {
            throw new InputException($"Cannot measure '{file.Path}'. {refusal.Message}");
        }

        var report = MeasureReport.Of(measured, theory);
        points?.WriteText(report.Csv());
        plot?.WriteText(new MeasurePlot(theory).Draw(Path.GetFileName(file.Path), measured));
        AtomicFile.Commit(points, plot);
        var (adcChannel, dacChannel) = (names[measured.Channels.Adc], names[measured.Channels.Dac]);
        if (parsed.GetValue(_json))
        {
            report.WriteJson(_terminal, adcChannel, dacChannel);
        }
        else
        {
            report.WriteText(_terminal.Out, adcChannel, dacChannel);
        }

        return ExitCode.Done;
    }

    private Theory? GivenTheory(ParseResult parsed)
    {
        if (_kernel.GivenKernel(parsed) is not null)
        {
            return new(_kernel.Resolve(parsed, _terminal), parsed.GetValue(_rate) ?? Compiled.Settings.RateHz);
        }

        string? stray = parsed.GetValue(_rate) is not null ? "--rate" : _kernel.GivenFactor(parsed) is not null ? "--factor" : null;
        return (stray ?? _kernel.GivenModifier(parsed)) is string option
            ? throw new InputException($"{option} is for the theory, so it needs --kernel. The file's own rate is --file-rate.")
            : null;
    }
}
