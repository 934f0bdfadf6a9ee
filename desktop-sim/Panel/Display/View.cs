using System.Globalization;

namespace NanoUpsampler.Panel.Display;

/// <summary>How one tab wants the signal shown.</summary>
/// <param name="WidthPixels">Of each plot.</param>
/// <param name="HeightPixels">Of each plot.</param>
/// <param name="SpanInputs">The length of the traces.</param>
/// <param name="Edge">What the trigger waits for.</param>
/// <param name="SecondKernel">Null for none.</param>
internal sealed record View(int WidthPixels, int HeightPixels, int SpanInputs, TriggerEdge Edge, string? SecondKernel)
{
    /// <summary>Reads a query. What is missing or makes no sense gets its default.</summary>
    public static View Parse(Func<string, string?> parameter) => new(
        Math.Clamp(Whole(parameter("width")) ?? 800, 240, 2400),
        Math.Clamp(Whole(parameter("height")) ?? 280, 200, 800),
        Math.Clamp(Whole(parameter("span")) ?? 12, 4, 128),
        parameter("trigger") switch { "off" => TriggerEdge.None, "falling" => TriggerEdge.Falling, _ => TriggerEdge.Rising },
        parameter("second") is { Length: > 0 } name ? name : null);

    private static int? Whole(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;
}
