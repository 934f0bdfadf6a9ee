namespace NanoUpsampler.Files.Text;

/// <summary>Pieces of messages.</summary>
internal static class MessageText
{
    public const string RateOption = "--file-rate HZ (for run, --rate HZ)";

    private const int Shown = 40;

    /// <summary>A file's text with nothing in it that could drive a terminal.</summary>
    public static string Printable(this string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();

    public static string Excerpt(this string text) => text.Length <= Shown ? Printable(text) : Printable(text[..Shown]) + "...";

    public static string Lines(long first, long last) => first == last ? $"line {first}" : $"lines {first} to {last}";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
