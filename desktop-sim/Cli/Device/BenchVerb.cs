using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Device;

internal static class BenchVerb
{
    public static Command Create(DeviceOptions device)
    {
        var kernel = new Option<string?>("--kernel") { HelpName = "NAME", Description = "Measure only this one of the board's kernels" };
        var factor = KernelOptions.FactorOption();
        var output = SettingOptions.OutputOption();
        var command = new ExampleCommand(
            "bench",
            "Has the board measure the highest rate that it can hold with each kernel, at its present factor and output "
                + "or those given. The settings stay.",
            "device --port /dev/ttyUSB1 bench",
            "device --port tcp:127.0.0.1:5025 bench --kernel min-norm --factor 32 --output i2s --json") { kernel, factor, output };
        SettingOptions.HideDefaults(command);
        command.SetAction(parsed =>
        {
            bool? usesI2s = SettingOptions.UsesI2s(parsed.GetValue(output));
            using ScpiClient scpi = device.Connect(parsed);
            var board = new RemoteBoard(scpi);
            Settings playing = board.ReadSettings();
            var settings = playing with { Factor = parsed.GetValue(factor) ?? playing.Factor, UsesI2s = usesI2s ?? playing.UsesI2s };
            List<string> names = BoardKernels.Of(board).NamesAt(settings.Factor, parsed.GetValue(kernel));
            Show(device, parsed, scpi.Identity, settings, Measure(device.Terminal, board, settings, names));
            return ExitCode.Done;
        });
        return command;
    }

    private static List<Rate> Measure(Terminal terminal, RemoteBoard board, Settings settings, List<string> names)
    {
        using var progress = Progress.Start(terminal, "Measuring", names.Count);
        return names.ConvertAll(name =>
        {
            int rateHz = board.MeasureHighestRateHz(settings with { Kernel = name });
            progress.Advance(1);
            return new Rate(name, rateHz, (long)rateHz * settings.Factor);
        });
    }

    private static void Show(DeviceOptions device, ParseResult parsed, string identity, Settings settings, List<Rate> kernels)
    {
        var (factor, bias, gain, output) = (settings.Factor, settings.BiasText, settings.GainText, settings.OutputText);
        device.Print(parsed, new { identity, factor, output, bias, gain, settings.Median, kernels }, text =>
        {
            string median = settings.Median == 1 ? "" : $", median {settings.Median}";
            text.WriteLine($"Measured by {identity} at factor {factor}, bias {bias}, gain {gain}, output {output}{median}:");
            TextTable.Write(text, ["Kernel", "Highest rate (Hz)", "Outputs a second"], kernels.Select(Row));
        });
    }

    private static string[] Row(Rate rate) =>
        rate.HighestRateHz > 0 ? [rate.Kernel, $"{rate.HighestRateHz}", $"{rate.OutputsPerSecond}"] : [rate.Kernel, "none", "none"];

    private sealed record Rate(string Kernel, int HighestRateHz, long OutputsPerSecond);
}
