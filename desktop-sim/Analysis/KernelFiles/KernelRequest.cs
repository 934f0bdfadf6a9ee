namespace NanoUpsampler.Analysis;

/// <summary>A kernel as a user asks for it: by name, by kernel file, or by a file that lists FIR coefficients.</summary>
/// <param name="NameOrPath">A built-in name, in any case, comes before a file of that name.</param>
/// <param name="Factor">Null for a kernel file's own, or else <see cref="DefaultFactor"/>.</param>
/// <param name="Compensate">Whether to undo a built-in kernel's droop.</param>
/// <param name="FoldHold">Whether a FIR is meant to follow a hold.</param>
/// <param name="Normalize">Whether to scale a FIR to a gain of 1 at DC.</param>
internal sealed record KernelRequest(
    string NameOrPath, int? Factor = null, bool Compensate = false, bool FoldHold = false, bool Normalize = false)
{
    private const string Compensable = "only hold, linear and cic2 to cic5 can have their droop compensated";

    /// <summary>For a name or a list of coefficients, which have no factor of their own.</summary>
    public int DefaultFactor { get; init; } = 1;

    /// <summary>The file that <see cref="Load"/> reads, or null for a name.</summary>
    public string? FilePath => IsBuiltIn(Name) || !(NameOrPath.AsSpan().ContainsAny("./\\") || File.Exists(NameOrPath)) ? null : NameOrPath;

    private string Name => NameOrPath.ToLowerInvariant();

    /// <exception cref="RefusedException">It does not exist, cannot be read, or cannot work as asked.</exception>
    public Kernel Load(Action<string> warn)
    {
        if (FilePath is not string path)
        {
            return BuiltIn();
        }

        try
        {
            return FromFile(path, warning => warn($"{path}: {warning}"));
        }
        catch (RefusedException refusal)
        {
            throw new RefusedException($"Cannot use '{KernelText.Printable(path)}' as a kernel. {refusal.Message}");
        }
    }

    private static bool IsBuiltIn(string name) => Array.IndexOf(Kernels.Names(), name) >= 0;

    private Kernel BuiltIn()
    {
        if (Name == "sinc")
        {
            throw new RefusedException("sinc is desktop only: it is too long for the board, and only 'upsampler convert' has it.");
        }

        const string Suffix = Kernels.CompensatedSuffix;
        string plain = Name.EndsWith(Suffix, StringComparison.Ordinal) ? Name[..^Suffix.Length] : Name;
        string name = Compensate && IsBuiltIn(plain) ? plain + Suffix : Name;
        if (IsBuiltIn(plain) && !IsBuiltIn(name))
        {
            throw new RefusedException($"{plain} cannot take --compensate or {Kernels.CompensatedSuffix}: {Compensable}.");
        }

        var kernel = Kernel.BuiltIn(IsBuiltIn(name) ? name : KernelText.Printable(NameOrPath), Factor ?? DefaultFactor);
        RefuseListOptions($"the built-in {name}");
        return kernel;
    }

    private Kernel FromFile(string path, Action<string> warn)
    {
        string text = KernelText.Read(path);
        if (Compensate)
        {
            throw new RefusedException($"A file cannot take --compensate: {Compensable}.");
        }

        if (!KernelFile.Resembles(text))
        {
            Coefficient[] coefficients = CoefficientList.Parse(FilterExport.ListIn(text, warn), warn);
            var fir = new UserFir(coefficients, Factor ?? DefaultFactor, FoldHold);
            return (Normalize ? fir.Normalized() : fir).ToKernel(KernelText.Printable(Path.GetFileName(path)), warn);
        }

        RefuseListOptions("a kernel file");
        KernelTable table = KernelFile.Parse(text);
        return (Factor ?? table.Factor) == table.Factor ? Kernel.OfTable(table) : throw new RefusedException(
            $"It was made for factor {table.Factor}, not {Factor}. Use --factor {table.Factor}, or make a kernel for factor {Factor}.");
    }

    private void RefuseListOptions(string what)
    {
        if ((FoldHold ? "--fold-hold" : Normalize ? "--normalize" : null) is string option)
        {
            throw new RefusedException($"{option} applies to a list of FIR coefficients, not to {what}.");
        }
    }
}
