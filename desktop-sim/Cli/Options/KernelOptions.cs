using System.CommandLine;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Cli.Options;

/// <summary>The kernel and the factor, as every command takes them.</summary>
internal sealed class KernelOptions
{
    public const string DefaultKernel = "min-norm";
    public const int DefaultFactor = 5;

    private readonly Option<string?> _kernel = new("--kernel")
    {
        Description = $"A name from 'upsampler kernels', a kernel file or a list of FIR coefficients [default: {DefaultKernel}]",
        HelpName = "NAME|FILE",
    };

    private readonly Option<int?> _factor = FactorOption();
    private readonly Option<bool> _compensate = new("--compensate") { Description = "Undo the droop of hold, linear or a CIC" };

    /// <param name="command">Gets the options.</param>
    /// <param name="withKernelOption">False where the kernel is an argument.</param>
    public KernelOptions(Command command, bool withKernelOption = true)
    {
        if (withKernelOption)
        {
            command.Options.Add(_kernel);
        }

        command.Options.Add(_factor);
        command.Options.Add(_compensate);
    }

    public static Option<int?> FactorOption() =>
        CommonOptions.Number("--factor", "L", $"Outputs for each input, 1 to {KernelTable.MaxFactor} [default: {DefaultFactor}]", 1, KernelTable.MaxFactor);

    /// <summary>The name or path as it was given, or null.</summary>
    public string? GivenKernel(ParseResult parsed) => parsed.GetValue(_kernel);

    public int? GivenFactor(ParseResult parsed) => parsed.GetValue(_factor);

    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Gets any warning about the kernel.</param>
    /// <param name="kernel">Stands in for --kernel.</param>
    /// <param name="factor">Stands in for --factor.</param>
    public Kernel Resolve(ParseResult parsed, Terminal terminal, string? kernel = null, int? factor = null)
    {
        _ = terminal;
        string name = (kernel ?? GivenKernel(parsed) ?? DefaultKernel) + (parsed.GetValue(_compensate) ? Kernels.CompensatedSuffix : "");
        return Kernel.BuiltIn(name, factor ?? GivenFactor(parsed) ?? DefaultFactor);
    }
}
