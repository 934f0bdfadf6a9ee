using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Plots;

namespace NanoUpsampler.Cli.Device;

internal sealed class CalibrateVerb
{
    // More than one step of the DAC, so the output is noisier for it.
    private const double NoisyCodes = 16;

    private const string OlderFirmware = "This firmware does not look for spikes or stuck DAC codes. Update it with 'upsampler flash'.";

    private readonly Option<string?> _output = new("-o") { HelpName = "FILE", Description = "Also write the calibration, as JSON" };
    private readonly Option<string?> _plot = new("--plot") { HelpName = "SVG", Description = "Draw the ADC's curve, before and after" };
    private readonly Option<string?> _load = new("--load")
    {
        HelpName = "FILE",
        Description = "Send the board a calibration that -o wrote, and measure nothing",
    };
    private readonly Option<bool> _clear = new("--clear") { Description = "Go back to the ADC's raw codes, and measure nothing" };
    private readonly DeviceOptions _device;

    private CalibrateVerb(DeviceOptions device) => _device = device;

    private Option[] Options => [_load, _clear, _output, _plot];

    public static Command Create(DeviceOptions device)
    {
        var command = new ExampleCommand(
            "calibrate",
            "Tests both converters through a jumper from GPIO25 (DAC) to GPIO34 (ADC), with the generator taken off. "
                + "The board then corrects each reading, and stores the correction.",
            "device --port /dev/ttyUSB1 calibrate -o board1.json --plot board1.svg",
            "device --port COM5 calibrate --load board1.json",
            "device --port tcp:127.0.0.1:5025 calibrate --clear --json");
        var verb = new CalibrateVerb(device);
        Array.ForEach(verb.Options, command.Options.Add);
        command.SetAction(verb.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        Option[] given = Array.FindAll(Options, option => parsed.GetResult(option) is { Implicit: false });
        if (given.Length > 1 && (given[0] == _load || given[0] == _clear))
        {
            throw new InputException($"{given[0].Name} measures nothing, so it cannot go with {given[1].Name}.");
        }

        return parsed.GetValue(_load) is string path ? Replace(parsed, CalibrationFile.Read(path))
            : parsed.GetValue(_clear) ? Replace(parsed, null)
            : Measure(parsed);
    }

    private int Replace(ParseResult parsed, AdcCorrection? correction)
    {
        using ScpiClient scpi = _device.Connect(parsed);
        var board = new RemoteBoard(scpi);
        var calibration = new RemoteCalibration(board, _device.Terminal.Warn);
        if (correction is null)
        {
            calibration.Clear();
        }
        else
        {
            calibration.Load(correction);
        }

        return StatusVerb.Show(_device, parsed, board);
    }

    private int Measure(ParseResult parsed)
    {
        using AtomicFile? file = parsed.GetValue(_output) is string path ? AtomicFile.Create(path) : null;
        using AtomicFile? plot = DrawnFile.Svg(parsed.GetValue(_plot));
        using ScpiClient scpi = _device.Connect(parsed);
        var board = new RemoteBoard(scpi);
        if (_device.Terminal.ShowsProgress)
        {
            _device.Terminal.Error.WriteLine("Sweeping the DAC, which takes 8 to 30 s.");
        }

        CalibrationResult result = new RemoteCalibration(board, _device.Terminal.Warn).Measure();
        plot?.WriteText(CalibrationPlot.Draw(result.Levels, result.Correction));
        if (result.Correction is not null)
        {
            file?.WriteText(CalibrationFile.Write(result.Correction));
        }

        AtomicFile.Commit(result.Correction is null ? null : file, plot);
        Show(parsed, scpi.Identity, result, board.IsCalibrated());
        return result.Fault is null ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private void Show(ParseResult parsed, string identity, CalibrationResult result, bool calibrated)
    {
        if (result is { Fault: null, NoiseCodes: > NoisyCodes })
        {
            _device.Terminal.Warn("the ADC is noisy. Check that only the jumper is on its pin, and try another power supply.");
        }

        AdcNoise? noise = result.Noise;
        AdcNoise? soundNoise = result.Fault is null ? noise : null;
        string[] advice = soundNoise?.Advice() ?? (noise is null ? [OlderFirmware] : []);
        var json = new
        {
            identity,
            Passed = result.Fault is null,
            Faults = new[] { result.Fault }.OfType<string>(),
            calibrated,
            WorstErrorCodesBefore = result.WorstErrorBefore,
            WorstErrorCodesAfter = result.WorstErrorAfter,
            result.NoiseCodes,
            noise?.SpikePercent,
            WholeNoiseCodes = noise?.RmsCodes,
            PurityDb = soundNoise?.PurityDb(1),
            PurityDbMedian3 = soundNoise?.PurityDb(3),
            PurityDbMedian5 = soundNoise?.PurityDb(5),
            advice,
            result.Levels,
        };
        _device.Print(parsed, json, text =>
        {
            text.WriteLine($"Board    {identity}");
            text.WriteLine($"Sweep    the mean reading went from {result.Levels.Min():0} to {result.Levels.Max():0}");
            if (result.Fault is null)
            {
                text.WriteLine($"Error    at worst {result.WorstErrorBefore} ADC codes before, and {result.WorstErrorAfter} after");
            }

            text.WriteLine(noise is null
                ? $"Noise    {result.NoiseCodes:0.0} ADC codes rms, without its spikes"
                : $"Noise    {noise.RmsCodes:0.0} ADC codes rms in all, and {result.NoiseCodes:0.0} without the spikes, "
                    + $"which are {noise.SpikePercent:0.0}% of the readings");
            if (soundNoise is not null)
            {
                text.WriteLine($"Purity   this noise allows a wide sine about {soundNoise.PurityDb(1):0} dB, "
                    + $"or {soundNoise.PurityDb(3):0} dB with a median of 3 and {soundNoise.PurityDb(5):0} dB with 5");
            }

            Array.ForEach(advice, line => text.WriteLine($"Advice   {line}"));
            if (result.Fault is null)
            {
                string verdict = noise is null ? "The ADC follows the DAC" : "Both converters work";
                text.WriteLine($"PASSED   {verdict}, and the board is calibrated. Take the jumper off.");
            }
            else
            {
                text.WriteLine($"FAILED   {result.Fault}");
                text.WriteLine($"         {(calibrated ? "The earlier calibration stays." : "The board is still not calibrated.")}");
            }
        });
    }
}
