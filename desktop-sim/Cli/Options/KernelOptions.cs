using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Options;

/// <summary>The kernel and the factor, as every command takes them.</summary>
internal sealed class KernelOptions
{
    private readonly Option<string?> _kernel = new("--kernel")
    {
        Description = "A name from 'upsampler kernels', a kernel file or a list of FIR coefficients "
            + $"[default: {Compiled.Settings.Kernel}]",
        HelpName = "NAME|FILE",
    };

    private readonly Option<int?> _factor = FactorOption();
    private readonly Option<bool> _compensate = new("--compensate") { Description = "Undo the droop of hold, linear or a CIC" };
    private readonly Option<bool> _foldHold = new("--fold-hold")
    {
        Description = "The list of FIR coefficients is meant to follow a hold: fold the two into one table",
    };
    private readonly Option<bool> _normalize = new("--normalize")
    {
        Description = "Scale the list of FIR coefficients to a gain of 1 at DC",
    };

    /// <param name="command">Gets the options.</param>
    /// <param name="withKernelOption">False where the kernel is an argument.</param>
    /// <param name="kernelDescription">The help for --kernel, where it has another meaning.</param>
    public KernelOptions(Command command, bool withKernelOption = true, string? kernelDescription = null)
    {
        _kernel.Description = kernelDescription ?? _kernel.Description;
        if (withKernelOption)
        {
            command.Options.Add(_kernel);
        }

        command.Options.Add(_factor);
        command.Options.Add(_compensate);
        command.Options.Add(_foldHold);
        command.Options.Add(_normalize);
    }

    public static Option<int?> FactorOption() =>
        CommonOptions.Number(
            "--factor",
            "L",
            $"Outputs for each input, 1 to {KernelTable.MaxFactor} [default: {Compiled.Settings.Factor}]",
            1,
            KernelTable.MaxFactor);

    public static bool IsUser(string kernel) => kernel.Equals(Settings.UserKernel, StringComparison.OrdinalIgnoreCase);

    /// <summary>The name or path as it was given, or null.</summary>
    public string? GivenKernel(ParseResult parsed) => parsed.GetValue(_kernel);

    public int? GivenFactor(ParseResult parsed) => parsed.GetValue(_factor);

    /// <summary>
    /// The file that the kernel comes from, or null. Name it as an input of every output, so that it is never overwritten.
    /// </summary>
    public string? FilePath(ParseResult parsed, string? kernel = null) => Request(parsed, kernel, null).FilePath;

    /// <summary>The first option given that changes a kernel, or null: for a command that may have no kernel to change.</summary>
    public string? GivenModifier(ParseResult parsed) => Array.Find([_compensate, _foldHold, _normalize], parsed.GetValue)?.Name;

    /// <summary>The options, laid over the firmware's own kernel and factor.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Gets any warning about the kernel.</param>
    /// <param name="kernel">Stands in for --kernel.</param>
    /// <param name="factor">Stands in for --factor.</param>
    public Kernel Resolve(ParseResult parsed, Terminal terminal, string? kernel = null, int? factor = null)
    {
        KernelRequest request = Request(parsed, kernel, factor);
        return IsUser(request.NameOrPath) && Compiled.Table is KernelTable table
            ? Kernel.OfTable(CheckUserTable(parsed, table, request.Factor))
            : request.Load(terminal.Warn);
    }

    /// <summary>For a board that has a factor already. A kernel file brings its own, where a name or a FIR list keeps that one.</summary>
    public Kernel ResolveOver(ParseResult parsed, Terminal terminal, string kernel, int earlierFactor) =>
        (Request(parsed, kernel, null) with { DefaultFactor = earlierFactor }).Load(terminal.Warn);

    /// <summary>Refuses the options that would change the user's table, whose weights are fixed.</summary>
    public KernelTable CheckUserTable(ParseResult parsed, KernelTable? table, int? factor) =>
        table is null ? throw new InputException("There is no user table. --kernel FILE loads one.")
        : GivenModifier(parsed) is string modifier
            ? throw new InputException($"{modifier} cannot change the user table that is loaded. Name a kernel with --kernel.")
        : (factor ?? table.Factor) != table.Factor
            ? throw new InputException($"The user table is for factor {table.Factor}, not {factor}. Name another kernel with --kernel.")
        : table;

    private KernelRequest Request(ParseResult parsed, string? kernel, int? factor) => new(
        kernel ?? GivenKernel(parsed) ?? Compiled.Settings.Kernel,
        factor ?? GivenFactor(parsed),
        parsed.GetValue(_compensate),
        parsed.GetValue(_foldHold),
        parsed.GetValue(_normalize))
    {
        DefaultFactor = Compiled.Settings.Factor,
    };
}
