namespace NanoUpsampler.Files.Text;

/// <summary>One of the named arrays that a file lists one below another.</summary>
/// <param name="name">As the file has it, safe to print.</param>
/// <param name="line">Where its heading is.</param>
internal sealed class Variable(string name, long line)
{
    public string Name => name;

    public long Line => line;

    /// <summary>Octave's word for it, or for Qucs, the names of the variables that it is a function of.</summary>
    public string Kind { get; set; } = "";

    public int Rows { get; set; } = 1;

    public int Columns { get; set; } = 1;

    /// <summary>The order of <see cref="Values"/>, if it is not row by row.</summary>
    public bool IsByColumn { get; set; }

    public List<double> Values { get; } = [];

    /// <summary>The first word among its values that is no real number.</summary>
    public string? Oddity { get; set; }

    /// <summary>Samples run along the longer side.</summary>
    public int Samples => Math.Max(Rows, Columns);

    public int Channels => Math.Min(Rows, Columns);

    public double At(int sample, int channel)
    {
        var (row, column) = Rows >= Columns ? (sample, channel) : (channel, sample);
        return Values[IsByColumn ? (column * Rows) + row : (row * Columns) + column];
    }

    public override string ToString() => $"'{name}' (line {line})";
}
