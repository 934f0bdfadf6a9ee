namespace NanoUpsampler.Files.Text;

/// <summary>Finds the rows whose time is out of order while those around them are in order: damaged cells that are still numbers.</summary>
internal sealed class TimeOutliers(Steps steps)
{
    private const int MostLines = 10_000;
    private const int RowsForEachOutlier = 16;

    private readonly HashSet<long> lines = [];
    private (double Time, long Line) before;
    private (double Time, long Line) last;
    private long rows;

    public void Add(double time, long line)
    {
        time = steps.Usual < 0 ? -time : time;
        bool lastIsOutlier = rows >= 2 && time > before.Time && (last.Time < before.Time || last.Time > time);
        bool firstIsOutlier = rows == 2 && last.Time < time && time < before.Time;
        if ((lastIsOutlier || firstIsOutlier) && lines.Count <= MostLines)
        {
            lines.Add(lastIsOutlier ? last.Line : before.Line);
        }

        (before, last) = (lastIsOutlier ? before : last, (time, line));
        rows++;
    }

    /// <summary>Their lines, once every row is added; none if they are too many to be damage.</summary>
    public HashSet<long> FewLines()
    {
        HashSet<long> all = rows > 2 && last.Time < before.Time ? [.. lines, last.Line] : lines;
        return all.Count <= Math.Clamp(rows / RowsForEachOutlier, 1, MostLines) ? all : [];
    }
}
