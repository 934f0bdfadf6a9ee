using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Conversion;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "convert",
            "Resamples or delays a file with the board's kernels, at 16 bits, on every channel.",
            "convert in.wav -o out.wav --factor 4 --kernel lagrange4",
            "convert cd.wav -o dat.wav --to-rate 48000",
            "convert scope.csv -o smooth.csv --factor 8 --kernel halfband --channel CH2",
            "convert in.wav -o later.wav --delay 0.25");
        var output = new Option<string>("-o") { HelpName = "FILE", Description = "The .wav or .csv file to write", Required = true };
        var toRate = CommonOptions.Number("--to-rate", "HZ", "The output's sample rate, at any ratio to the input's; in place of --factor", 1e-6, 1e15);
        var delay = CommonOptions.Number<double>(
            "--delay", "SAMPLES", "Delay by so many input samples, whole or not; below 0 it advances", -FarrowResampler.MaxDelayInputs, FarrowResampler.MaxDelayInputs);
        var json = CommonOptions.Json();
        command.Options.Add(output);
        command.Options.Add(toRate);
        command.Options.Add(delay);
        var kernel = new KernelOptions(command);
        var scaling = new ScalingOptions(command);
        var input = new InputOptions(command, withChannel: true).WithRateAlias();
        command.Options.Add(json);
        Describe(command, "--factor", $"Outputs for each input, 1 to {KernelTable.MaxFactor}");
        Describe(command, "--channel", "The one channel to convert, by name or by number from 1 [default: all]");
        Describe(
            command,
            "--kernel",
            $"A name from 'upsampler kernels' or a file [default: {KernelOptions.DefaultKernel} with --factor, or else {ConversionPlan.AnyRatioKernel}]");
        command.SetAction(parsed =>
        {
            // A kernel file knows its factor. Its warnings come when it is loaded for the work.
            bool kernelSetsFactor = parsed.GetValue(toRate) is null && parsed.GetValue(delay) is null && kernel.FilePath(parsed) is not null;
            var request = new ConversionRequest(
                kernelSetsFactor ? kernel.Resolve(parsed, terminal with { Error = TextWriter.Null }).Factor : kernel.GivenFactor(parsed),
                parsed.GetValue(toRate),
                parsed.GetValue(delay),
                kernel.GivenKernel(parsed),
                scaling.Resolve(parsed, Scaling.MaxBits, Scaling.MaxBits),
                (name, factor) => kernel.Resolve(parsed, terminal, name, factor).Table);
            ConversionPlan.Check(request);
            string path = parsed.GetRequiredValue(output);
            SignalWriter.CheckPath(path);
            using var target = AtomicFile.Create(path, input.Path(parsed), kernel.FilePath(parsed));
            using SignalFile file = input.Open(parsed, terminal);
            var plan = ConversionPlan.For(request, file.RequireRate());
            ConversionResult result;
            using (var observer = new Observer(terminal))
            {
                result = new FileConverter(file, input.Channel(parsed), observer).Convert(request, plan, target);
            }

            if (parsed.GetValue(json))
            {
                WriteJson(terminal, request, plan, file, result);
            }
            else
            {
                WriteText(terminal.Out, path, request, plan, result);
            }

            return ExitCode.Done;
        });
        return command;
    }

    // These options have other defaults here than on the board.
    private static void Describe(Command command, string option, string description) =>
        command.Options.First(candidate => candidate.Name == option).Description = description;

    private static void WriteJson(Terminal terminal, ConversionRequest request, ConversionPlan plan, SignalFile file, ConversionResult result) => terminal.WriteJson(new
    {
        plan.Kernel,
        result.Channels,
        InputSamples = result.InputFrames,
        OutputSamples = result.OutputFrames,
        InputRateHz = file.RateHz,
        result.OutputRateHz,
        Ratio = plan.Interpolator.Ratio.ToString(),
        DelaySamples = request.DelayInputs ?? 0,
        Gain = ScalingOptions.GainOf(plan.GainPpm),
        result.Clipped,
        result.OverRange,
        result.InputWasRounded,
        VoltsPerStep = result.Volts?.VoltsPerUnit,
        result.Volts?.OffsetVolts,
    });

    private static void WriteText(TextWriter text, string path, ConversionRequest request, ConversionPlan plan, ConversionResult result)
    {
        string channels = result.Channels.Count == 1 ? "1 channel" : $"{result.Channels.Count} channels";
        text.WriteLine($"Wrote   {path}: {channels} of {result.OutputFrames} samples at {result.OutputRateHz:0.######} Hz, from {result.InputFrames}");
        text.WriteLine($"Kernel  {plan.Kernel} at ratio {plan.Interpolator.Ratio}" + (request.Kernel, plan.Kernel) switch
        {
            (not null, _) => "",
            (_, ConversionPlan.AnyRatioKernel) => ", chosen as the cleanest that works at any ratio and delay",
            _ => $", the board's default; on audio and slow signals --kernel {ConversionPlan.AnyRatioKernel} is far cleaner",
        });
        if (plan.GainPpm != Scaling.UnitGain)
        {
            text.WriteLine($"Gain    {ScalingOptions.GainOf(plan.GainPpm):0.######}");
        }

        if (result.Volts is { OffsetVolts: var offset, VoltsPerUnit: var step })
        {
            text.WriteLine($"Scale   full scale is {step * -short.MinValue:G9} V either side of {offset:G9} V, in 16-bit steps of {step:G6} V");
        }
        else if (result.InputWasRounded)
        {
            text.WriteLine("Input   rounded to 16 bits, with no dither");
        }
    }

    private sealed class Observer(Terminal terminal) : IConversionObserver, IDisposable
    {
        private Progress? _progress;

        public CancellationToken Cancellation => terminal.Interrupt;

        public void Begin(string pass, long frames)
        {
            _progress?.Dispose();
            _progress = Progress.Start(terminal, pass, frames);
        }

        public void Advance(long frames) => _progress?.Advance(frames);

        public void Warn(string message)
        {
            // That wipes the bar off the line.
            _progress?.Dispose();
            terminal.Warn(message);
        }

        public void Dispose() => _progress?.Dispose();
    }
}
