namespace NanoUpsampler.Files.Text;

/// <summary>What the first pass learns of a channel, so that the second can fill its holes.</summary>
internal sealed class ChannelSurvey(Column column, int position)
{
    public Column Column => column;

    /// <summary>Its place among a row's values.</summary>
    public int Position => position;

    /// <summary>The first finite value; NaN if there is none.</summary>
    public double First { get; private set; } = double.NaN;

    public double Min { get; private set; } = double.PositiveInfinity;

    public double Max { get; private set; } = double.NegativeInfinity;

    public bool AllWhole { get; private set; } = true;

    public LineList Missing { get; } = new();

    public LineList OverRange { get; } = new();

    public void Add(double value, long line)
    {
        if (!double.IsFinite(value))
        {
            (double.IsNaN(value) ? Missing : OverRange).Add(line);
            return;
        }

        First = double.IsNaN(First) ? value : First;
        Min = Math.Min(Min, value);
        Max = Math.Max(Max, value);
        AllWhole = AllWhole && double.IsInteger(value);
    }
}
