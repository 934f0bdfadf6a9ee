namespace NanoUpsampler.Files.Text;

/// <summary>The lines that share a fault: all are counted, and the first few named.</summary>
internal sealed class LineList
{
    private const int Named = 8;

    private readonly List<long> first = [];

    public long Count { get; private set; }

    public void Add(long line)
    {
        if (++Count <= Named)
        {
            first.Add(line);
        }
    }

    /// <summary>Moves another list's lines to the end of this one.</summary>
    public void Take(LineList other)
    {
        first.AddRange(other.first.Take(Named - first.Count));
        Count += other.Count;
        other.Clear();
    }

    public void Clear()
    {
        first.Clear();
        Count = 0;
    }

    public override string ToString() =>
        $"{(Count == 1 ? "line" : "lines")} {string.Join(", ", first)}{(Count > Named ? $" and {Count - Named} more" : "")}";
}
