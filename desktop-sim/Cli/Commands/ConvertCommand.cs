using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Conversion;
using NanoUpsampler.Conversion.Sinc;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "convert",
            "Resamples or delays every channel of a file, with a windowed sinc or one of the board's kernels, and writes 16 bits.",
            "convert cd.wav -o dat.wav --to-rate 48000",
            "convert in.wav -o out.wav --factor 4 --kernel lagrange4",
            "convert scope.csv -o smooth.csv --factor 8 --kernel halfband --channel CH2",
            "convert in.wav -o later.wav --delay 0.25 --kernel sinc");
        var output = new Option<string>("-o") { HelpName = "FILE", Description = "The .wav or .csv file to write", Required = true };
        var toRate = CommonOptions.Number("--to-rate", "HZ", "The output's sample rate, in place of --factor", 1e-6, 1e15);
        var delay = CommonOptions.Number<double>(
            "--delay", "SAMPLES", "Delay by so many input samples, whole or not; below 0 it advances",
            -FarrowResampler.MaxDelayInputs, FarrowResampler.MaxDelayInputs);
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
            $"{ConversionPlan.SincKernel}, a name from 'upsampler kernels' or a file [default: {ConversionPlan.SincKernel} with --to-rate, "
            + $"{Compiled.Settings.Kernel} with --factor, or else {ConversionPlan.AnyRatioKernel}]");
        command.SetAction(parsed =>
        {
            // A kernel file knows its factor. Its warnings come when it is loaded for the work.
            string? kernelPath = kernel.FilePath(parsed);
            bool kernelSetsFactor = parsed.GetValue(toRate) is null && parsed.GetValue(delay) is null && kernelPath is not null;
            int? outputsPerInput =
                kernelSetsFactor ? kernel.Resolve(parsed, terminal with { Error = TextWriter.Null }).Factor : kernel.GivenFactor(parsed);
            bool namesSinc = ConversionPlan.SincKernel.Equals(kernel.GivenKernel(parsed), StringComparison.OrdinalIgnoreCase);
            var request = new ConversionRequest(
                outputsPerInput,
                parsed.GetValue(toRate),
                parsed.GetValue(delay),
                kernel.GivenKernel(parsed),
                scaling.Resolve(parsed, Scaling.MaxBits, Scaling.MaxBits, isBoards: outputsPerInput is not null && !namesSinc),
                (name, factor) => kernel.Resolve(parsed, terminal, name, factor).Table);
            ConversionPlan.Check(request);
            if (request.IsSinc && kernel.GivenModifier(parsed) is string modifier)
            {
                throw new InputException($"{modifier} does not apply to {ConversionPlan.SincKernel}. Name another kernel with --kernel.");
            }

            string path = parsed.GetRequiredValue(output);
            SignalWriter.CheckPath(path);
            using var target = AtomicFile.Create(path, input.Path(parsed), kernelPath);
            using SignalFile file = input.Open(parsed, terminal);
            var plan = ConversionPlan.For(request, file.RequireRate());
            ConversionResult result;
            using (var observer = new Observer(terminal))
            {
                result = new FileConverter(file, input.Channel(parsed), observer).Convert(request, plan, target);
            }

            if (parsed.GetValue(json))
            {
                terminal.WriteJson(Summary(request, plan, file, result));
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

    private static object Summary(ConversionRequest request, ConversionPlan plan, SignalFile file, ConversionResult result) => new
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
        Hint = Hint(request, plan, result),
    };

    private static string KernelNote(ConversionRequest request, ConversionPlan plan, ConversionResult result)
    {
        double lowerRateHz = result.OutputRateHz * Math.Min(1, (double)plan.Interpolator.Ratio.Inputs / plan.Interpolator.Ratio.Outputs);
        return plan.Interpolator switch
        {
            SincInterpolator => $", flat up to {WindowedSinc.PassbandOfNyquist * lowerRateHz / 2:0.######} Hz",
            WholeDelay => ", with nothing to filter",
            _ when request.Kernel is not null => "",
            _ when plan.Kernel == ConversionPlan.AnyRatioKernel => ", the board's cleanest at any delay",
            _ => ", the board's default",
        };
    }

    // Every kernel of the board's leaves images or droop that can be heard. Text holds an instrument's trace, not audio.
    private static string? Hint(ConversionRequest request, ConversionPlan plan, ConversionResult result)
    {
        bool interpolates = plan.Interpolator.Ratio != new Ratio(1, 1) || !double.IsInteger(request.DelayInputs ?? 0);
        return request.IsSinc || !interpolates ? null
            : result.Volts is null ? $"on audio --kernel {ConversionPlan.SincKernel} is far cleaner"
            : request.Kernel is null ? $"on smooth signals --kernel {ConversionPlan.SincKernel} is far cleaner"
            : null;
    }

    private static void WriteText(TextWriter text, string path, ConversionRequest request, ConversionPlan plan, ConversionResult result)
    {
        string channels = result.Channels.Count == 1 ? "1 channel" : $"{result.Channels.Count} channels";
        string samples = $"{result.OutputFrames} samples at {result.OutputRateHz:0.######} Hz";
        text.WriteLine($"Wrote   {path}: {channels} of {samples}, from {result.InputFrames}");
        text.WriteLine($"Kernel  {plan.Kernel} at ratio {plan.Interpolator.Ratio}{KernelNote(request, plan, result)}");
        if (Hint(request, plan, result) is string hint)
        {
            text.WriteLine($"Hint    {hint}");
        }

        if (plan.GainPpm != Scaling.UnitGain)
        {
            text.WriteLine($"Gain    {ScalingOptions.GainOf(plan.GainPpm):0.######}");
        }

        if (result.Volts is { OffsetVolts: var offset, VoltsPerUnit: var step })
        {
            double fullScale = step * -short.MinValue;
            text.WriteLine($"Scale   full scale is {fullScale:G9} V either side of {offset:G9} V, in 16-bit steps of {step:G6} V");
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
