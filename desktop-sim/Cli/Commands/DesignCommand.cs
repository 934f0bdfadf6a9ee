using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Commands;

internal static class DesignCommand
{
    public static Command Create(Terminal terminal)
    {
        var band = CommonOptions.Number("--band", "F", "The highest frequency, in cycles per input sample: above 0 and below 0.5", 0, 0.5);
        var taps = CommonOptions.Number("--taps", "N", $"Weights in each phase, 1 to {KernelTable.MaxTaps}", 1, KernelTable.MaxTaps);
        var factor = KernelOptions.FactorOption();
        var ripple = CommonOptions.Number(
            "--ripple", "DB", "The most that the gain may vary over the band [default: 0.5 at 4 taps, 0.1 from 6 on]", 0.001, 20);
        var output = new Option<string>("-o") { Description = "The kernel file to write", HelpName = "FILE", Required = true };
        var json = CommonOptions.Json();
        band.Required = taps.Required = true;
        var command = new ExampleCommand(
            "design",
            "Designs the kernel with the best worst-case image rejection over a band, and writes a kernel file for --kernel.",
            "design --band 0.25 --taps 4 --factor 8 -o mine.json",
            "design --band 0.4 --taps 16 --factor 4 --ripple 0.05 -o audio.json")
        {
            band, taps, factor, ripple, output, json,
        };
        command.SetAction(parsed =>
        {
            using var file = AtomicFile.Create(parsed.GetRequiredValue(output));
            var design = KernelDesign.Find(
                parsed.GetValue(band).GetValueOrDefault(),
                parsed.GetValue(taps).GetValueOrDefault(),
                parsed.GetValue(factor) ?? Compiled.Settings.Factor,
                parsed.GetValue(ripple),
                terminal.Interrupt);
            KernelTable table = design.Table;
            double rejectionDb = Math.Round(design.RejectionDb, 2);
            double rippleDb = Math.Round(design.RippleDb, 4);
            file.WriteText(KernelFile.Write(table, new { design.Band, design.RippleLimitDb, rejectionDb, rippleDb }));
            file.Commit();

            if (table.Taps * table.Factor > KernelTable.MaxBoardWeights)
            {
                terminal.Warn($"The table is past the board's memory of {KernelTable.MaxBoardWeights} weights, so it serves convert, "
                    + "compare and codes only.");
            }

            double delay = table.DelayOutputs();
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(new
                {
                    File = file.Path,
                    table.Name,
                    design.Band,
                    table.Taps,
                    table.Factor,
                    delay,
                    design.RejectionDb,
                    design.RippleDb,
                    design.RippleLimitDb,
                });
                return ExitCode.Done;
            }

            terminal.Out.WriteLine(
                $"Wrote {file.Path}: {table.Taps} taps a phase at factor {table.Factor}, with a delay of {delay} outputs.");
            terminal.Out.WriteLine($"Up to f = {design.Band}, its integer table keeps images {design.RejectionDb:0.0} dB down or more, "
                + $"with {design.RippleDb:0.000} dB of ripple (limit {design.RippleLimitDb}).");
            terminal.Out.WriteLine($"Use it with --kernel {file.Path}");
            return ExitCode.Done;
        });
        return command;
    }
}
