using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace NanoUpsampler.Plots;

/// <summary>One titled pair of axes in a <see cref="Figure"/>. Traces are drawn in the order they are added.</summary>
internal sealed class Chart(string title, string xLabel, string yLabel)
{
    private const int LineColumns = 900;
    private const int MarkerColumns = 200;
    private const double LineThickness = 1.5;
    private const double MarkerRadius = 3;

    private readonly PlotModel _model = new()
    {
        Title = PlotText.Protect(title),
        TitleFontSize = 14,
        TitlePadding = 4,
        ClipTitle = false,
        TextColor = Palette.Ink,
        PlotAreaBorderColor = Palette.Grey,

        // A fixed left margin lines up the charts of a stack.
        PlotMargins = new OxyThickness(66, double.NaN, 14, double.NaN),
    };

    public int Height { get; init; } = 280;

    /// <summary>By default, that of the data.</summary>
    public (double From, double To)? XRange { get; init; }

    public (double From, double To)? YRange { get; init; }

    /// <summary>Whether a unit is as long on both axes, so that a circle is round.</summary>
    public bool EqualScales { get; init; }

    public Chart Line(Trace trace) => Add(new LineSeries(), trace, trace.Decimate(LineColumns, XRange));

    /// <summary>Each value lasts until the next, as a DAC holds it.</summary>
    public Chart Steps(Trace trace)
    {
        // OxyPlot's own steps cost an SVG element each; these are one line.
        DataPoint[] points = [.. trace.Decimate(LineColumns, XRange)];
        var corners = points.Zip(points.Skip(1), (held, next) => new[] { new DataPoint(next.X, held.Y), next });
        return Add(new LineSeries(), trace, points.Take(1).Concat(corners.SelectMany(pair => pair)));
    }

    public Chart Markers(Trace trace) => Add(
        new LineSeries { MarkerType = MarkerType.Circle }, trace with { Dashes = LineStyle.None }, trace.Decimate(MarkerColumns, XRange));

    /// <summary>A marker for each value, on a stalk that starts at <paramref name="foot"/>.</summary>
    public Chart Stems(Trace trace, double foot = 0) =>
        Add(new StemSeries { Base = foot, MarkerType = MarkerType.Circle }, trace, trace.Decimate(MarkerColumns, XRange));

    /// <summary>Tints a span of the horizontal axis.</summary>
    public Chart Shade(double from, double to, string? label = null) => Annotate(new RectangleAnnotation
    {
        MinimumX = from,
        MaximumX = to,
        Fill = OxyColor.FromAColor(40, Palette.Orange),
        Layer = AnnotationLayer.BelowSeries,
        Text = PlotText.Protect(label),
    });

    public Chart MarkX(double x, string? label = null) => Mark(new LineAnnotation { Type = LineAnnotationType.Vertical, X = x }, label);

    public Chart MarkY(double y, string? label = null) => Mark(new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = y }, label);

    public void Render(IRenderContext context, OxyRect area)
    {
        _model.PlotType = EqualScales ? PlotType.Cartesian : PlotType.XY;
        _model.Axes.Clear();
        _model.Axes.Add(Style(new LinearAxis(), AxisPosition.Bottom, xLabel, XRange, padding: 0.01));
        _model.Axes.Add(Style(new LinearAxis { IntervalLength = 32 }, AxisPosition.Left, yLabel, YRange, padding: 0.06));
        _model.Legends.Clear();
        _model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 24,
            LegendMargin = 0,
            LegendPadding = 4,
            LegendLineSpacing = 3,
        });

        IPlotModel plot = _model;
        plot.Update(updateData: true);
        plot.Render(context, area);

        // OxyPlot would draw the stack trace in place of the plot.
        if (_model.GetLastPlotException() is Exception failure)
        {
            throw new InvalidOperationException($"The chart '{title}' could not be drawn.", failure);
        }
    }

    private static Axis Style(Axis axis, AxisPosition position, string label, (double From, double To)? range, double padding)
    {
        axis.Position = position;
        axis.Title = PlotText.Protect(label);
        axis.ClipTitle = false;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 12 : 6;
        (axis.Minimum, axis.Maximum) = range is var (from, to) && from < to ? (from, to) : (double.NaN, double.NaN);
        axis.MinimumPadding = axis.MaximumPadding = padding;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Palette.Grid;
        axis.TicklineColor = Palette.Grey;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        return axis;
    }

    private Chart Add(LineSeries series, Trace trace, IEnumerable<DataPoint> points)
    {
        series.Title = PlotText.Protect(trace.Name);
        series.Color = series.MarkerFill = series.MarkerStroke = trace.Colour ?? Palette.At(_model.Series.Count);
        series.LineStyle = trace.Dashes;
        series.StrokeThickness = trace.Dashes == LineStyle.None ? 0 : LineThickness * trace.Weight;
        series.MarkerSize = MarkerRadius * trace.Weight;
        series.MinimumSegmentLength = 1;
        series.EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        series.Points.AddRange(points);
        _model.Series.Add(series);
        return this;
    }

    private Chart Mark(LineAnnotation line, string? label)
    {
        line.Color = Palette.Grey;
        line.LineStyle = LineStyle.Dash;
        line.Text = PlotText.Protect(label);
        line.TextMargin = 4;
        line.TextPadding = 0;
        return Annotate(line);
    }

    private Chart Annotate(Annotation annotation)
    {
        _model.Annotations.Add(annotation);
        return this;
    }
}
