namespace NanoUpsampler.Analysis;

/// <summary>A kernel at one factor: the integer table that runs, and the exact response that it must match.</summary>
internal sealed class Kernel(KernelTable table, Func<double[]> exact, bool isBuiltIn = false)
{
    // Converting a file needs only the table, and starts sooner without the formulas.
    private readonly Lazy<double[]> _exact = new(exact);

    public KernelTable Table => table;

    /// <summary>Whether the board can build the table from its name.</summary>
    public bool IsBuiltIn => isBuiltIn;

    /// <summary>The impulse response in time order, from the same first output as the table's.</summary>
    public double[] Exact => _exact.Value;

    public string Name => table.Name;

    public int Factor => table.Factor;

    public double DelayOutputs => table.DelayOutputs();

    public static Kernel BuiltIn(string name, int factor) =>
        new(Kernels.Build(name, factor), () => factor == 1 ? [1] : KernelCatalog.Find(name)!.Formula(factor), isBuiltIn: true);

    /// <summary>A kernel that has no formula: its integers define it.</summary>
    public static Kernel OfTable(KernelTable table) => new(table, table.Weights);
}

internal static class KernelTableExtensions
{
    public static int[] Impulse(this KernelTable table) => [.. Enumerable.Range(0, table.Length).Select(index => table[index])];

    /// <summary>The impulse response, with 1 for a weight of 1.</summary>
    public static double[] Weights(this KernelTable table) => [.. table.Impulse().Select(weight => weight / (double)KernelTable.One)];

    public static double DelayOutputs(this KernelTable table) => table.DelayHalves / 2.0;
}
