using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Board.Running;
using NanoUpsampler.Cli.Device;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Plots;

namespace NanoUpsampler.Cli.Run;

internal sealed class RunCommand
{
    private readonly Option<string?> _outputFile = new("-o")
    {
        HelpName = "FILE",
        Description = "Write the outputs, with the kernel's delay taken out, as .wav or .csv",
    };
    private readonly Option<string?> _plotFile = new("--plot")
    {
        HelpName = "SVG",
        Description = "Draw the input, the DAC's steps and the spectrum",
    };
    private readonly Option<string?> _captureFile = new("--capture")
    {
        HelpName = "FILE.csv",
        Description = "Write both pins in volts with their true delay, as a scope would, for 'check' and 'measure'",
    };
    private readonly Option<bool> _strict = new("--strict")
    {
        Description = "Also fail if outputs clipped, a recording had late ones, or the virtual esp32 board cannot hold the rate",
    };
    private readonly Option<string?> _calibration = new("--calibration")
    {
        HelpName = "FILE",
        Description = "Boot with this calibration, from 'device calibrate -o' [default: none, or a recording's own]",
    };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Terminal _terminal;
    private readonly StimulusOptions _stimulus;
    private readonly BoardOptions _board;

    private RunCommand(Command command, Terminal terminal)
    {
        _terminal = terminal;
        _stimulus = new StimulusOptions(command);
        _board = new BoardOptions(command, BoardModel.Ideal);
        command.Options.Add(_calibration);
        command.Options.Add(_outputFile);
        command.Options.Add(_plotFile);
        command.Options.Add(_captureFile);
        command.Options.Add(_strict);
        command.Options.Add(_json);
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "run",
            "Plays a file, a signal or a board's recording into the firmware on a virtual board, "
                + "and checks every output code against the exact formula. The defaults are those in the firmware's source.",
            "run --plot out.svg",
            "run --strict",
            "run sensor.wav --kernel min-norm --factor 5 -o out.wav --plot out.svg",
            "run --signal step --kernel lagrange4 --capture pins.csv",
            "run --signal square:10 --kernel lagrange4 --board esp32 --json",
            "run scope.csv --channel CH2 --rate 200 --fit-input -o out.csv",
            "run --signal sine:3 --kernel lagrange4 --converters chip.json --calibration board1.json",
            "run bench.json --plot out.svg",
            "run --output i2s --rate 1000 --factor 32 -o out.wav");
        command.SetAction(new RunCommand(command, terminal).Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        BoardModel model = _board.Model(parsed);
        if (_stimulus.Input.Path(parsed) is string path && RecordingFile.ReadIfOne(path) is Recording recording)
        {
            return PlayAgain(parsed, Path.GetFileName(path), recording, model);
        }

        var (settings, named) = _board.Settings.Over(parsed, _terminal, Compiled.Settings, () => Compiled.Table);
        Kernel kernel = named ?? Kernel.OfTable(Compiled.Table!);
        if (_stimulus.Input.Path(parsed) is not null)
        {
            _stimulus.CheckAgainstFile(parsed);
        }

        using SignalFile? file = _stimulus.Input.OpenIfGiven(parsed, _terminal);
        int? givenRateHz = _board.GivenRateHz(parsed);
        Stimulus stimulus = _stimulus.Resolve(parsed, _terminal, file, givenRateHz, model);
        var run = new CheckedRun(model, kernel, settings.Scaling, stimulus)
        {
            Correction = GivenCorrection(parsed),
            Median = settings.Median,
        };
        return Play(parsed, run, rateIsFixed: file is null || givenRateHz is not null);
    }

    private int PlayAgain(ParseResult parsed, string name, Recording recording, BoardModel model)
    {
        _stimulus.CheckAgainstRecording(parsed);
        var (settings, named) = _board.Settings.Over(parsed, _terminal, recording.Settings, () => recording.UserTable);
        Kernel kernel = named ?? Kernel.OfTable(recording.UserTable!);
        Replay.WarnIfUneven(_terminal, recording);

        // The codes have been through an ADC already, so any board reads them as they are.
        BoardModel exact = model with { AdcCurve = BoardModel.Ideal.AdcCurve, AdcNoiseCodes = 0 };
        var stimulus = Stimulus.OfCodes(name, recording.AdcCodes, settings.RateHz);
        AdcCorrection? correction = GivenCorrection(parsed) ?? recording.Correction;
        var replay = new Replay(recording, settings, kernel.Table, correction);
        var run = new CheckedRun(exact, kernel, settings.Scaling, stimulus)
        {
            Correction = correction,
            Median = settings.Median,
            Heard = replay.Hear,
        };
        return Play(parsed, run, rateIsFixed: _board.GivenRateHz(parsed) is not null, replay);
    }

    private AdcCorrection? GivenCorrection(ParseResult parsed) =>
        parsed.GetValue(_calibration) is string path ? CalibrationFile.Read(path) : null;

    private int Play(ParseResult parsed, CheckedRun run, bool rateIsFixed, Replay? replay = null)
    {
        var (stimulus, kernel) = (run.Stimulus, run.Kernel);
        string?[] inputs =
            [_stimulus.Input.Path(parsed), _board.Kernel.FilePath(parsed), _board.ConvertersPath(parsed), parsed.GetValue(_calibration)];
        using AtomicFile? output = CreateOutput(parsed.GetValue(_outputFile), inputs);
        using AtomicFile? plot = DrawnFile.Svg(parsed.GetValue(_plotFile), inputs);
        using AtomicFile? capture = DrawnFile.Csv(parsed.GetValue(_captureFile), inputs);

        // Files and plots keep the input's own time, whatever rate the board plays it at.
        double rateHz = stimulus.RateHz ?? Compiled.Settings.RateHz;
        if (output is not null)
        {
            run.WriteTo(output, rateHz);
        }

        run.Excerpt = plot is null ? null : new(stimulus.Samples, kernel.Factor);
        run.Capture = capture is null ? null : new(stimulus, kernel.Table);
        run.Started = status => CheckRate(status, rateIsFixed);
        RunReport report = Judge(run, BoardOptions.WholeRateHz(rateHz), replay) with { IsStrict = parsed.GetValue(_strict) };
        run.Writer?.Complete();
        string title = $"{stimulus.Name}: {kernel.Name}, factor {kernel.Factor}, on the virtual {run.Model.Name} board";
        plot?.WriteText(new RunPlot(kernel.Factor, run.Scaling, rateHz).Draw(title, run.Excerpt!));
        run.Capture?.Write(capture!, report.Played.Status.RateHz);
        AtomicFile.Commit(output, plot, capture);
        return Finish(parsed, report);
    }

    private RunReport Judge(CheckedRun run, int rateHz, Replay? replay)
    {
        BootOptions options = run.BootOptions(rateHz);
        options.Pins = Compiled.Boot().Pins;

        // A board that takes no time holds any rate, so one that does is asked meanwhile.
        Task<RateEstimate>? estimate = run.Model.TakesTime ? null : Task.Run(() => RateEstimate.For(run.BootOptions(rateHz)));
        using var progress = Progress.Start(_terminal, "Running", run.Stimulus.Samples);
        run.Progress = progress.MoveTo;
        PlaybackResult played = run.Play(options);
        return new RunReport(run, played, [.. run.Faults(played), .. replay?.Faults ?? []])
        {
            Replay = replay,
            Estimate = estimate?.GetAwaiter().GetResult(),

            // A recording's codes do not say what voltages were on the pin.
            Purity = replay is null ? run.MeasurePurity() : null,
        };
    }

    private static AtomicFile? CreateOutput(string? path, string?[] inputs)
    {
        if (path is null)
        {
            return null;
        }

        SignalWriter.CheckPath(path);
        return AtomicFile.Create(path, inputs);
    }

    private void CheckRate(FirmwareStatus status, bool rateIsFixed)
    {
        if (status.BootRefusal is string refusal)
        {
            _terminal.Warn(rateIsFixed
                ? throw BoardOptions.RateRefused(refusal)
                : $"{refusal} The board plays the file at that rate instead, one sample for each reading; --rate resamples it.");
        }
    }

    private int Finish(ParseResult parsed, RunReport report)
    {
        report.Warn(_terminal);
        if (parsed.GetValue(_json))
        {
            report.WriteJson(_terminal);
        }
        else
        {
            report.WriteText(_terminal.Out);
        }

        return report.ExitCode;
    }
}
