namespace NanoUpsampler.Analysis;

/// <summary>The kernels that a comparison at one factor runs, and those that it cannot.</summary>
internal sealed class KernelSet
{
    private readonly List<(string Name, KernelTable Table)> _entries = [];
    private readonly List<(string Kernel, string Reason)> _skipped = [];

    /// <exception cref="RefusedException">The factor is 1.</exception>
    public KernelSet(int factor)
    {
        if (factor == 1)
        {
            throw new RefusedException("Factor 1 leaves nothing to interpolate, so no kernel is better than another. "
                + $"Choose a factor from 2 to {KernelTable.MaxFactor}.");
        }

        // The other forms only compute one of these tables in another way.
        foreach (BuiltInKernel kernel in Kernels.All().Where(kernel => kernel.Form == KernelForm.Table))
        {
            if (kernel.Refusal(factor) is string refusal)
            {
                _skipped.Add((kernel.Name, refusal));
            }
            else
            {
                Add(kernel.Name, kernel.Build(factor));
            }
        }
    }

    public IEnumerable<KernelTable> Tables => _entries.Select(entry => entry.Table);

    public IReadOnlyList<(string Kernel, string Reason)> Skipped => _skipped;

    /// <summary>Enters a table, unless its name is there already.</summary>
    public void Add(string name, KernelTable table)
    {
        if (!_entries.Exists(entry => entry.Name == name))
        {
            _entries.Add((name, table));
        }
    }

    /// <summary>The least error first. Of those that tie, the one that was entered first, which is the simplest.</summary>
    public Score[] Rank(ReferenceSignal reference, CancellationToken cancellation = default)
    {
        List<Score> scores = [];
        foreach (var (name, table) in _entries)
        {
            cancellation.ThrowIfCancellationRequested();
            Score? twin = scores.Find(score => score.Table.DelayHalves == table.DelayHalves && AreAlike(score.Table, table));
            scores.Add(twin is null ? Score.Of(name, table, reference) : twin with { Name = name, Table = table, SameAs = twin.Name });
        }

        return [.. scores.OrderByDescending(score => score.SnrDb)];
    }

    // Two builders may round the same formula one step apart.
    private static bool AreAlike(KernelTable left, KernelTable right) =>
        left.Length == right.Length && left.Impulse().Zip(right.Impulse()).All(pair => Math.Abs(pair.First - pair.Second) <= 1);
}
