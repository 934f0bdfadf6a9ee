using System.Net;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Plots;

/// <summary>A comparison as one HTML page, with no script and nothing to fetch.</summary>
internal static class ReportPage
{
    private const int MostFeatured = 6;

    private const string Style = """
        body { font: 16px/1.5 Helvetica, Arial, sans-serif; color: #222; background: #fff; }
        body { max-width: 960px; margin: 2em auto; padding: 0 1em; }
        h1 { font-size: 1.5em; overflow-wrap: anywhere; }
        h2 { font-size: 1.2em; margin-top: 2em; border-bottom: 1px solid #ccc; }
        nav a { margin-right: 1em; color: #0072b2; white-space: nowrap; }
        .advice { background: #eaf4fa; border-left: 4px solid #0072b2; padding: 0.1em 1em; margin: 1em 0; }
        .wide { overflow-x: auto; }
        svg { width: 100%; min-width: 720px; height: auto; }
        table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
        th, td { padding: 0.15em 0.6em; text-align: right; border-bottom: 1px solid #e6e6e6; }
        th:nth-child(2), td:nth-child(2) { text-align: left; }
        .picked { background: #eaf4fa; font-weight: bold; }
        li { font-size: 0.9em; }
        """;

    public static string Of(Comparison comparison, string? ownKernel)
    {
        (string Title, string Body)[] sections = [("Ranking", Ranking(comparison)), .. Figures(comparison, ownKernel)];
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Kernels compared on {Text(comparison.Title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>Kernels compared on {Text(comparison.Title)}</h1>
            <nav>{string.Join(' ', sections.Select((section, index) => $"<a href=\"#part{index}\">{section.Title}</a>"))}</nav>
            <div class="advice">{Each("p", comparison.Advice())}</div>
            {string.Join('\n', sections.Select((section, index) => $"<h2 id=\"part{index}\">{section.Title}</h2>\n{section.Body}"))}
            </body>
            </html>

            """;
    }

    private static string Ranking(Comparison comparison)
    {
        string Class(Score score) => score == comparison.Picks.ForBoard ? " class=\"picked\"" : "";
        var rows = comparison.Rows.Zip(comparison.Distinct, (cells, score) => $"<tr{Class(score)}>{Each("td", cells)}</tr>\n");
        string table = $"<table>\n<tr>{Each("th", Comparison.Headings)}</tr>\n{string.Concat(rows)}</table>";
        return $"<div class=\"wide\">{table}</div>\n<ul>{Each("li", comparison.Notes())}</ul>";
    }

    private static IEnumerable<(string Title, string Body)> Figures(Comparison comparison, string? ownKernel)
    {
        var (board, sixteenBits, robust) = comparison.Picks;
        string?[] names = [board.Name, ownKernel, sixteenBits.Name, robust.Name, "linear", "min-norm", "hold", "lagrange4", "cic3"];
        var named = names.Distinct().SelectMany(name => comparison.Distinct.Where(score => score.Name == name));
        Score[] featured = [.. named.Take(MostFeatured)];
        Score[] all = [.. comparison.Distinct.OrderBy(score => Array.IndexOf(Kernels.Names(), score.Name))];
        Score[] brief = Array.FindAll(all, score => score.Table.Length <= Zeros.LongestTable);
        string tooLong = brief.Length < all.Length ? $" Tables of more than {Zeros.LongestTable} weights are left out." : "";
        var signal = new SignalPlots(comparison.Reference, comparison.RateHz);
        double? tone = comparison.Reference.SineFrequency;
        return
        [
            Section(
                "Waveforms and errors",
                "The recommended kernels and the common ones, around the signal's largest value. Each error has its own scale.",
                title => signal.Waveforms(title, featured)),
            Section(
                "Harmonic spectra",
                "What comes out. All that lies above half the input rate is images.",
                title => signal.Spectra(title, featured)),
            Section(
                "Image rejection against frequency",
                "A tone's power over that of all its images: higher is better.",
                title => KernelPlots.Rejections(title, all, tone)),
            Section(
                "Frequency responses",
                "On the left, the droop of what should pass. "
                    + "On the right, what is left of the images, which lie around each whole number.",
                title => KernelPlots.Responses(title, all)),
            Section(
                "Impulse responses",
                "The integer tables' weights, with the delay taken out.",
                title => KernelPlots.Impulses(title, all)),
            Section(
                "Zero plots",
                "A zero on the unit circle removes a frequency. "
                    + "Repeated zeros show as one dot, or as a cluster where rounding the weights has split them." + tooLong,
                title => KernelPlots.ZeroPlots(title, brief)),
        ];
    }

    private static (string Title, string Body) Section(string title, string caption, Func<string, Figure> draw) =>
        (title, $"<p>{Text(caption)}</p>\n<div class=\"wide\">{draw(title).ToSvg()}</div>");

    private static string Each(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<{tag}>{Text(text)}</{tag}>"));

    private static string Text(string text) => WebUtility.HtmlEncode(PlotText.Printable(text));
}
