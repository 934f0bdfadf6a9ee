using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Commands;

internal static class TableCommand
{
    public static Command Create(Terminal terminal)
    {
        const string Kinds = "A name from 'upsampler kernels', a kernel file or a list of FIR coefficients";
        var name = new Argument<string>("KERNEL") { Description = Kinds };
        var format = new Option<string?>("--format")
        {
            Description = "text, a C header, the firmware's UserKernel.cs, or a kernel file [default: by the ending of -o, or text]",
            HelpName = "text|c|cs|json",
        };
        var output = new Option<string?>("-o") { Description = "Write the table to this file", HelpName = "FILE" };
        var json = CommonOptions.Json();
        var command = new ExampleCommand(
            "table",
            "Prints a kernel's integer table.",
            "table min-norm",
            "table lagrange4 --factor 8 --format c",
            "table mine.json --format cs -o firmware/UserKernel.cs",
            "table fir.txt --factor 4 --fold-hold -o mine.json");
        command.Arguments.Add(name);
        var kernel = new KernelOptions(command, withKernelOption: false);
        command.Options.Add(format);
        command.Options.Add(output);
        command.Options.Add(json);
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(output);
            bool asJson = parsed.GetValue(json);
            string form = parsed.GetValue(format)?.ToLowerInvariant() ?? FormatOf(path) ?? (asJson ? "json" : "text");
            KernelTable table = kernel.Resolve(parsed, terminal, parsed.GetValue(name)).Table;
            if (form == "cs")
            {
                table.CheckFitsBoard();
            }

            string text = Print(table, form);
            if (path is not null)
            {
                using var file = AtomicFile.Create(path, kernel.FilePath(parsed, parsed.GetValue(name)));
                file.WriteText(text);
                file.Commit();
            }
            else if (asJson && form != "json")
            {
                throw new InputException(
                    $"--json and --format {form} would both print. Leave one out, or send the table to a file with -o.");
            }

            string report = path is null ? text : $"Wrote {table.Name} at factor {table.Factor} to {path}.\n";
            terminal.Out.Write(asJson ? KernelFile.Write(table) : report);
            return ExitCode.Done;
        });
        return command;
    }

    private static string? FormatOf(string? path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        ".c" or ".h" => "c",
        ".cs" => "cs",
        ".json" => "json",
        _ => null,
    };

    private static string Print(KernelTable table, string format) => format switch
    {
        "text" => ByPhase(table),
        "c" => TableText.C(table),
        "cs" => TableText.CSharp(table),
        "json" => KernelFile.Write(table),
        _ => throw new InputException($"--format must be text, c, cs or json, not '{format}'."),
    };

    private static string ByPhase(KernelTable table)
    {
        using var text = new StringWriter();
        text.Write($"{table.Name} at factor {table.Factor}: {table.Taps} taps a phase, ");
        text.WriteLine($"a delay of {table.DelayHalves / 2.0} outputs, {KernelTable.One} for 1.0{text.NewLine}");
        int[] ages = [.. Enumerable.Range(0, table.Taps)];
        TextTable.Write(
            text,
            ["Phase", .. ages.Select(age => age == 0 ? "x[n]" : $"x[n-{age}]"), "Sum"],
            Enumerable.Range(0, table.Factor).Select(phase => ages
                .Select(age => $"{table.Weight(phase, age)}")
                .Prepend($"{phase}")
                .Append($"{ages.Sum(age => table.Weight(phase, age)) / (double)KernelTable.One:0.######}")));
        return text.ToString();
    }
}
