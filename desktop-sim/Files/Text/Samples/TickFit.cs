namespace NanoUpsampler.Files.Text;

/// <summary>
/// Finds the step from times too coarse to tell rows apart. The rows at which they change are all that is known exactly,
/// so it fits a line through those, by least squares and in constant memory.
/// </summary>
internal sealed class TickFit
{
    private const double StandardErrors = 2;

    private double meanRow;
    private double meanTime;
    private double rowSquares;
    private double products;
    private double timeSquares;

    public long Ticks { get; private set; }

    public double Step => products / rowSquares;

    /// <summary>How far off the step may be, as a part of it.</summary>
    public double RelativeError
    {
        get
        {
            // A change falls anywhere between two rows, which leaves a twelfth of a step squared even if the line fits.
            double variance = Math.Max((timeSquares - (products * Step)) / Math.Max(Ticks - 2, 1), Step * Step / 12);
            return StandardErrors * Math.Sqrt(variance / rowSquares) / Step;
        }
    }

    /// <param name="row">The first with a new time.</param>
    /// <param name="time">Half way from the time before to that one.</param>
    public void Add(long row, double time)
    {
        var (rowOff, timeOff) = (row - meanRow, time - meanTime);
        Ticks++;
        meanRow += rowOff / Ticks;
        meanTime += timeOff / Ticks;
        rowSquares += rowOff * (row - meanRow);
        products += rowOff * (time - meanTime);
        timeSquares += timeOff * (time - meanTime);
    }
}
