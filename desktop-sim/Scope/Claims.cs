namespace NanoUpsampler.Scope;

/// <summary>What the user says the board is set to. Anything left null is found from the capture.</summary>
internal sealed class Claims
{
    /// <summary>How far apart the board's clock and the oscilloscope's may be.</summary>
    public const double ClockTolerance = 0.03;

    private readonly Candidate? _table;

    /// <summary>A built-in kernel by its name, or none.</summary>
    public Claims(string? kernel = null, int? factor = null, double? rateHz = null)
    {
        (Kernel, Factor, RateHz) = (kernel, factor, rateHz);
        if (kernel is not null)
        {
            // This also refuses a name that does not exist, or does not suit the factor.
            var table = new Candidate(Kernels.Build(kernel, factor ?? 2));
            _table = factor is null ? null : Simplest(table);
        }
    }

    /// <summary>A kernel from a file, which has its own factor.</summary>
    public Claims(KernelTable table, double? rateHz) =>
        (Kernel, Factor, RateHz, _table) = (table.Name, table.Factor, rateHz, Simplest(new Candidate(table)));

    public string? Kernel { get; }

    public int? Factor { get; }

    public double? RateHz { get; }

    public IEnumerable<Candidate> Candidates(int factor) =>
        _table?.Factor == factor ? Candidate.BuiltIn(factor).Union([_table]) : Candidate.BuiltIn(factor);

    public bool Allow(Fit fit) => Allow(fit.Kernel, fit.RateHz);

    public bool Allow(Candidate kernel, double rateHz) => AllowRate(rateHz) && (_table is not null
        ? kernel == _table
        : (Kernel is null || kernel.IsCalled(Kernel)) && (Factor is null || kernel.Factor == Factor || kernel.Factor == 1));

    public bool AllowRate(double rateHz) => RateHz is not double claimed || Math.Abs((rateHz / claimed) - 1) <= ClockTolerance;

    public override string ToString() =>
        string.Join(", ", new[] { Kernel, Factor is null ? null : $"factor {Factor}", RateHz is null ? null : $"{RateHz:G6} Hz" }
            .OfType<string>());

    private static Candidate Simplest(Candidate table) => Array.Find(Candidate.BuiltIn(table.Factor), table.IsSameTable) ?? table;
}
