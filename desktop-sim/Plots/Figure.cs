using OxyPlot;

namespace NanoUpsampler.Plots;

/// <summary>Charts in a stack or a grid under one title, as SVG. Any text may be the user's own.</summary>
internal sealed class Figure(string title)
{
    private const int TitleHeight = 36;

    private readonly List<Chart> _charts = [];

    public int Width { get; init; } = 960;

    public int Columns { get; init; } = 1;

    /// <summary>False where a page has its own heading; screen readers still get the title.</summary>
    public bool ShowsTitle { get; init; } = true;

    public Chart Add(Chart chart)
    {
        _charts.Add(chart);
        return chart;
    }

    /// <summary>One svg element, which serves both as a file and inside an HTML page.</summary>
    public string ToSvg()
    {
        Chart[][] rows = [.. _charts.Chunk(Columns)];
        int top = ShowsTitle ? TitleHeight : 0;
        using var canvas = new SvgCanvas(new MemoryStream(), Width, top + rows.Sum(RowHeight));
        if (ShowsTitle)
        {
            canvas.DrawText(
                new ScreenPoint(Width / 2.0, 10),
                PlotText.Protect(title),
                Palette.Ink,
                null,
                17,
                FontWeights.Bold,
                0,
                HorizontalAlignment.Center,
                VerticalAlignment.Top,
                null);
        }

        double chartWidth = Width / (double)Columns;
        foreach (Chart[] row in rows)
        {
            foreach (var (column, chart) in row.Index())
            {
                chart.Render(canvas, new OxyRect(column * chartWidth, top, chartWidth, chart.Height));
            }

            top += RowHeight(row);
        }

        return canvas.Finish(title);
    }

    private static int RowHeight(Chart[] row) => row.Max(chart => chart.Height);
}
