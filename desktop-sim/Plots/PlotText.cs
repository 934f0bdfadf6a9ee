namespace NanoUpsampler.Plots;

/// <summary>Carries any text through OxyPlot unchanged, though it reads ^{ } and _{ } as markup.</summary>
internal static class PlotText
{
    // A private-use character, which Protect lets through from nowhere else.
    private const char Brace = '\uE000';

    public static string? Protect(string? text) => text is null ? null : Printable(text).Replace('{', Brace);

    public static string Restore(string text) => text.Replace(Brace, '{');

    /// <summary>Replaces what XML cannot hold or a reader cannot see. Runes also mend a lone surrogate.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        rune.Value is < ' ' or (>= 0x7F and < 0xA0) or Brace or 0xFFFE or 0xFFFF ? "\uFFFD" : rune.ToString()));
}
