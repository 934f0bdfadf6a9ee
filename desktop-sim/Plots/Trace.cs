using OxyPlot;

namespace NanoUpsampler.Plots;

/// <summary>Points to draw, from left to right. A value that is not finite leaves a gap.</summary>
/// <param name="Name">What the legend calls it; null keeps it out of the legend.</param>
/// <param name="Count">How many points there are.</param>
/// <param name="At">The point with a given index.</param>
internal sealed record Trace(string? Name, int Count, Func<int, (double X, double Y)> At)
{
    /// <summary>One of <see cref="Palette"/>'s; by default, the next in its chart.</summary>
    public OxyColor? Colour { get; init; }

    public LineStyle Dashes { get; init; } = LineStyle.Solid;

    /// <summary>A line's thickness or a marker's radius, as a multiple of the usual one.</summary>
    public double Weight { get; init; } = 1;

    public static Trace Of(string? name, IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        new(name, y.Count, index => (x[index], y[index]));

    /// <summary>Evenly spaced values.</summary>
    public static Trace Sampled(string? name, IReadOnlyList<double> y, double start = 0, double step = 1) =>
        new(name, y.Count, index => (start + (index * step), y[index]));

    /// <summary>At most two points for each of <paramref name="columns"/>: the lowest and the highest, so that no spike is lost.</summary>
    public IEnumerable<DataPoint> Decimate(int columns, (double From, double To)? visible)
    {
        var (first, end) = (0, Count);
        if (visible is var (from, to) && Count > 2 * columns)
        {
            // One point beyond each side carries the line to the frame.
            while (first + 1 < end && At(first + 1).X < from)
            {
                first++;
            }

            while (end - 2 > first && At(end - 2).X > to)
            {
                end--;
            }
        }

        int width = end - first <= 2 * columns ? 1 : (end - first + columns - 1) / columns;
        return Enumerable.Range(first, end - first).Chunk(width).SelectMany(Extremes);
    }

    private IEnumerable<DataPoint> Extremes(int[] column)
    {
        int[] finite = Array.FindAll(column, index => double.IsFinite(At(index).Y));
        return finite.Length == 0
            ? [DataPoint.Undefined]
            : new[] { finite.MinBy(index => At(index).Y), finite.MaxBy(index => At(index).Y) }
                .Distinct().Order().Select(At).Select(point => new DataPoint(point.X, point.Y));
    }
}
