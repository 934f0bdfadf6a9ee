using System.Numerics;
using NanoUpsampler.Analysis;
using OxyPlot;

namespace NanoUpsampler.Plots;

/// <summary>Figures of the kernels themselves, whatever the signal.</summary>
internal static class KernelPlots
{
    private const string FrequencyLabel = "f (cycles per input sample)";
    private const int MostStems = 48;
    private const double ZeroPlotReach = 1.9;

    // So that lines differ by more than their colour.
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash];

    public static Figure Rejections(string title, Score[] kernels, double? tone)
    {
        var figure = new Figure(title) { Columns = 2, ShowsTitle = false };
        foreach (var family in kernels.GroupBy(Family))
        {
            var chart = new Chart(family.Key, FrequencyLabel, "Rejection (dB)") { XRange = (0, 0.5), YRange = (0, 120), Height = 340 };
            figure.Add(chart);
            Curves(chart, family, 0.5, 100, (response, frequency) => response.ImageRejectionDb(frequency));
            if (tone < 0.5)
            {
                chart.MarkX(tone.Value, "this tone");
            }
        }

        return figure;
    }

    public static Figure Responses(string title, Score[] kernels)
    {
        var figure = new Figure(title) { Columns = 2, ShowsTitle = false };
        double highest = Math.Min(kernels[0].Table.Factor / 2.0, 3.5);
        foreach (var family in kernels.GroupBy(Family))
        {
            Curves(GainChart($"{family.Key}: passband", 0.5, (-6, 3)), family, 0.5, 50, GainDb);
            Curves(GainChart($"{family.Key}: images", highest, (-100, 10)), family, highest, 300, GainDb);
        }

        return figure;

        Chart GainChart(string name, double toFrequency, (double, double) rangeDb) =>
            figure.Add(new Chart(name, FrequencyLabel, "Gain (dB)") { XRange = (0, toFrequency), YRange = rangeDb, Height = 320 });

        static double GainDb(FrequencyResponse response, double frequency) => response.GainDb(frequency);
    }

    public static Figure Impulses(string title, Score[] kernels)
    {
        var figure = new Figure(title) { Columns = 3, ShowsTitle = false };
        foreach (Score kernel in kernels)
        {
            KernelTable table = kernel.Table;
            double[] weights = table.Weights();
            var trace = Trace.Sampled(null, weights, -table.DelayOutputs() / table.Factor, 1.0 / table.Factor);
            var time = (Math.Floor(trace.At(0).X - 0.01), Math.Ceiling(trace.At(table.Length - 1).X + 0.01));
            var range = (Math.Min(weights.Min(), 0) - 0.1, weights.Max() + 0.1);
            Chart chart = figure.Add(new Chart(kernel.Name, "Time (inputs)", "Weight") { XRange = time, YRange = range, Height = 190 });
            _ = table.Length <= MostStems ? chart.Stems(trace with { Weight = 0.7 }) : chart.Line(trace);
        }

        return figure;
    }

    public static Figure ZeroPlots(string title, Score[] kernels)
    {
        var figure = new Figure(title) { Columns = 4, ShowsTitle = false };
        var circle = new Trace(null, 49, step => (double.CosPi(step / 24.0), double.SinPi(step / 24.0)))
        {
            Colour = Palette.Grey,
            Weight = 0.6,
        };
        var reach = (-ZeroPlotReach, ZeroPlotReach);
        foreach (var (kernel, zeros) in kernels.AsParallel().AsOrdered().Select(kernel => (kernel, Zeros.Of(kernel.Table))))
        {
            Complex[] near = Array.FindAll(zeros, zero => zero.Magnitude < ZeroPlotReach);
            string beyond = near.Length < zeros.Length ? $" ({zeros.Length - near.Length} far out)" : "";
            var dots = new Trace(null, near.Length, index => (near[index].Real, near[index].Imaginary));
            var chart = new Chart(kernel.Name + beyond, "Real", "Imaginary")
            {
                XRange = reach,
                YRange = reach,
                EqualScales = true,
                Height = 230,
            };
            figure.Add(chart)
                .Line(circle)
                .Markers(dots with { Colour = Palette.Blue, Weight = 0.8 });
        }

        return figure;
    }

    private static string Family(Score kernel) => KernelCatalog.Find(kernel.Name)?.Family switch
    {
        null => "Your kernel",
        KernelFamily.Compensated => "Droop compensated",
        KernelFamily.Lagrange => "Lagrange",
        _ when kernel.Table.Taps <= 2 => "One and two taps",
        _ => "CIC and half-band",
    };

    private static void Curves(
        Chart chart, IEnumerable<Score> kernels, double highest, int points, Func<FrequencyResponse, double, double> level)
    {
        foreach (var (index, kernel) in kernels.Index())
        {
            var response = new FrequencyResponse(kernel.Table);
            double[] levels = [.. Enumerable.Range(0, points + 1).Select(point => level(response, highest * point / points))];
            chart.Line(Trace.Sampled(kernel.Name, levels, 0, highest / points) with { Dashes = Dashes[index / 3 % 2] });
        }
    }
}
