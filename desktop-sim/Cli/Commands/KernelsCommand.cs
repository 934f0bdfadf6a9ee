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
            "Lists the built-in kernels, with their taps, their delay and what each is good for.",
            "kernels",
            "kernels --factor 8 --json")
        {
            factorOption,
            json,
        };
        command.SetAction(parsed =>
        {
            int factor = parsed.GetValue(factorOption) ?? KernelOptions.DefaultFactor;
            Entry[] kernels = [.. KernelCatalog.All.Select(kernel => Describe(kernel, factor))];
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(new { factor, kernels });
                return ExitCode.Done;
            }

            TextTable.Write(
                terminal.Out,
                ["Kernel", "Taps", "Delay", "Good for"],
                kernels.Select(entry => new[] { entry.Kernel, Cell(entry.Taps), Cell(entry.Delay), entry.GoodFor }));
            terminal.Out.WriteLine();
            terminal.Out.WriteLine(
                $"Taps a phase and delay in outputs are for factor {factor}; '-' marks a kernel that cannot work at it.");
            terminal.Out.WriteLine(
                "f is the signal's frequency over the input rate. 'upsampler compare' ranks the kernels on your own signal.");
            return ExitCode.Done;
        });
        return command;
    }

    private static string Cell(double? number) => number is null ? "-" : $"{number}";

    private static Entry Describe(CatalogEntry kernel, int factor)
    {
        KernelTable? table = Kernels.Suits(kernel.Name, factor) ? Kernels.Build(kernel.Name, factor) : null;
        return new Entry(kernel.Name, table?.Taps, table?.DelayOutputs(), table?.PassesDc, kernel.GoodFor);
    }

    private sealed record Entry(string Kernel, int? Taps, double? Delay, bool? PassesDc, string GoodFor);
}
