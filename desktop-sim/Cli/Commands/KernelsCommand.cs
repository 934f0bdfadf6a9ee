using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Cli.Options;

namespace NanoUpsampler.Cli.Commands;

internal static class KernelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var factorOption = KernelOptions.FactorOption();
        var json = CommonOptions.Json();
        var command = new ExampleCommand(
            "kernels",
            "Lists the built-in kernels, with their taps, their delay, their answer to a step and what each is good for.",
            "kernels",
            "kernels --factor 8 --json")
        {
            factorOption,
            json,
        };
        command.SetAction(parsed =>
        {
            int factor = parsed.GetValue(factorOption) ?? Compiled.Settings.Factor;
            Entry[] kernels = [.. KernelCatalog.All.Select(kernel => Describe(kernel, factor))];
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(new { factor, kernels });
                return ExitCode.Done;
            }

            TextTable.Write(
                terminal.Out,
                ["Kernel", "Taps", "Delay", "Overshoot", "Settling", "Good for"],
                kernels.Select(Row));
            terminal.Out.WriteLine();
            terminal.Out.WriteLine(
                $"Taps a phase and delay in outputs are for factor {factor}; '-' marks a kernel that cannot work at it.");
            terminal.Out.WriteLine($"Overshoot and settling, to within {100 * StepResponse.SettledShare:0}%, "
                + $"follow a step after a steady input, at {Compiled.Settings.RateHz} Hz with bias auto.");
            terminal.Out.WriteLine(
                "f is the signal's frequency over the input rate. 'upsampler compare' ranks the kernels on your own signal.");
            return ExitCode.Done;
        });
        return command;
    }

    private static string[] Row(Entry entry) => entry.Taps is null
        ? [entry.Kernel, "-", "-", "-", "-", entry.GoodFor]
        : [entry.Kernel, $"{entry.Taps}", $"{entry.Delay}", $"{entry.OvershootPercent:0.#}%", $"{entry.SettlingMs:0.#} ms", entry.GoodFor];

    private static Entry Describe(CatalogEntry kernel, int factor)
    {
        KernelTable? table = Kernels.Suits(kernel.Name, factor) ? Kernels.Build(kernel.Name, factor) : null;
        StepResponse? step = table is null ? null : new(Kernel.BuiltIn(kernel.Name, factor));
        return new Entry(
            kernel.Name, table?.Taps, table?.DelayOutputs(), table?.PassesDc, kernel.GoodFor, step?.OvershootPercent, step?.SettlingInputs);
    }

    private sealed record Entry(
        string Kernel, int? Taps, double? Delay, bool? PassesDc, string GoodFor, double? OvershootPercent, double? SettlingInputs)
    {
        public double? SettlingMs => 1e3 * SettlingInputs / Compiled.Settings.RateHz;
    }
}
