using System.Collections.Concurrent;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope;

/// <summary>A kernel as the DAC pin shows it. One that only repeats each value, as hold does, shows as factor 1.</summary>
internal sealed class Candidate
{
    // The compensator changes a little with the factor, which a hold hides.
    private static readonly int[] HiddenFactors = [2, 4, 16];
    private static readonly ConcurrentDictionary<int, Candidate[]> ByFactor = new();

    private readonly List<string> _names;

    public Candidate(KernelTable table)
    {
        int[] weights = table.Impulse();
        bool onlyRepeats = weights.Chunk(table.Factor).All(run => run.Length == table.Factor && run.Max() - run.Min() <= 2);
        int stride = onlyRepeats ? table.Factor : 1;
        Impulse = [.. weights.Where((_, index) => index % stride == 0).Select(weight => weight / (double)KernelTable.One)];
        _names = [table.Name];
        Factor = table.Factor / stride;
        DelaySteps = (table.DelayHalves - stride + 1) / (2.0 * stride);
        Taps = table.Taps;
        Weights = [.. Enumerable.Range(0, Factor).Select(phase => Enumerable.Range(0, Taps).Reverse()
            .Select(age => Impulse.ElementAtOrDefault((age * Factor) + phase)).ToArray())];
        BiasShares = table.PassesDc ? null : [.. Weights.Select(phase => 1 - phase.Sum())];
    }

    /// <summary>The simplest of its names.</summary>
    public string Name => _names[0];

    public int Factor { get; }

    public int Taps { get; }

    public double DelaySteps { get; }

    public double[] Impulse { get; }

    /// <summary>By phase, the oldest input's first.</summary>
    public double[][] Weights { get; }

    /// <summary>How much of the bias reaches each phase; null if none does.</summary>
    public double[]? BiasShares { get; }

    /// <summary>Every different built-in kernel that shows as this factor, the simplest first.</summary>
    public static Candidate[] BuiltIn(int factor) => ByFactor.GetOrAdd(factor, ListBuiltIn);

    public bool IsCalled(string name) => _names.Contains(name);

    /// <summary>Whether this is <paramref name="plain"/> with its droop undone.</summary>
    public bool Compensates(Candidate plain) => Factor == plain.Factor && IsCalled(plain.Name + Kernels.CompensatedSuffix);

    /// <summary>Whether the weights are the same, but for their rounding.</summary>
    public bool IsSameTable(Candidate other)
    {
        const double Rounding = 1e-6;
        return Factor == other.Factor && Trimmed(Impulse) is var mine && Trimmed(other.Impulse) is var theirs
            && mine.Length == theirs.Length && mine.Zip(theirs).All(pair => Math.Abs(pair.First - pair.Second) < Rounding);

        static double[] Trimmed(double[] weights) => weights.AsSpan().Trim(0.0).ToArray();
    }

    private static Candidate[] ListBuiltIn(int factor)
    {
        var tables = Kernels.Names().Where(name => Kernels.Suits(name, factor)).Select(name => Kernels.Build(name, factor));
        if (factor == 1)
        {
            tables = tables.Take(1).Concat(HiddenFactors.Select(hidden => Kernels.Build("hold" + Kernels.CompensatedSuffix, hidden)));
        }

        List<Candidate> different = [];
        foreach (Candidate candidate in tables.Select(table => new Candidate(table)).Where(candidate => candidate.Factor == factor))
        {
            if (different.Find(candidate.IsSameTable) is Candidate simpler)
            {
                simpler._names.Add(candidate.Name);
            }
            else
            {
                different.Add(candidate);
            }
        }

        return [.. different];
    }
}
