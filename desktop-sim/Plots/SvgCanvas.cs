using System.Security.Cryptography;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace NanoUpsampler.Plots;

/// <summary>OxyPlot's SVG writer, made to need no fonts and to give a small element that can share a page with others.</summary>
internal sealed partial class SvgCanvas : SvgRenderContext
{
    private const double PixelsPerPoint = 96.0 / 72;
    private const double Slack = 1.08;

    private readonly MemoryStream _drawn;
    private readonly string _viewBox;

    public SvgCanvas(MemoryStream drawn, int width, int height)
        : base(
            drawn,
            width,
            height,
            isDocument: false,
            new PdfRenderContext(width, height, OxyColors.White),
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: true) =>
        (_drawn, _viewBox) = (drawn, $"0 0 {width} {height}");

    /// <summary>By OxyPlot's built-in Helvetica widths, with room for a viewer whose font is wider.</summary>
    public override OxySize MeasureText(string? text, string fontFamily, double fontSize, double fontWeight)
    {
        OxySize size = base.MeasureText(text, "Helvetica", fontSize, fontWeight);

        // Those widths end at Latin-1.
        return string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new OxySize((Slack * PixelsPerPoint * size.Width) + (fontSize * text.Count(letter => letter > 0xFF)), fontSize);
    }

    public string Finish(string title)
    {
        Complete();
        Flush();
        byte[] bytes = _drawn.ToArray();
        XElement svg = XElement.Load(new MemoryStream(bytes));
        foreach (XText text in svg.DescendantNodes().OfType<XText>())
        {
            text.Value = PlotText.Restore(text.Value);
        }

        svg.Descendants().Attributes().Where(IsNeedless).Remove();

        // Every figure numbers its clipping paths from 1.
        string idPrefix = $"clip{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 4)}-";
        foreach (XAttribute attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name != "style"))
        {
            attribute.Value = DigitsPastTenths().Replace(attribute.Value, "").Replace("clipPath", idPrefix, StringComparison.Ordinal);
        }

        svg.SetAttributeValue("viewBox", _viewBox);
        svg.SetAttributeValue("font-family", "Helvetica, Arial, sans-serif");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", PlotText.Printable(title)));
        return svg.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    // The root sets these, or they say what a viewer does anyway.
    private static bool IsNeedless(XAttribute attribute) => (attribute.Name.LocalName, attribute.Value)
        is ("font-family" or "dominant-baseline", _) or ("font-weight", "400") or ("text-anchor", "start")
        or ("shape-rendering", "geometricPrecision");

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex DigitsPastTenths();
}
