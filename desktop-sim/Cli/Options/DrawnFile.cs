using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Options;

/// <summary>The file for a plot, a report or a table, whose name must not promise another format.</summary>
internal static class DrawnFile
{
    /// <returns>Null if no path was given.</returns>
    public static AtomicFile? Svg(string? path, params string?[] inputs) => Create(path, "A plot is SVG", [".svg"], inputs);

    /// <returns>Null if no path was given.</returns>
    public static AtomicFile? Html(string? path, params string?[] inputs) => Create(path, "A report is HTML", [".html", ".htm"], inputs);

    /// <returns>Null if no path was given.</returns>
    public static AtomicFile? Csv(string? path, params string?[] inputs) => Create(path, "A table of points is CSV", [".csv"], inputs);

    // A name with no ending, such as /dev/stdout, promises nothing.
    private static AtomicFile? Create(string? path, string format, string[] endings, string?[] inputs) =>
        path is null ? null
        : !Path.HasExtension(path) || endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? AtomicFile.Create(path, inputs)
        : throw new InputException($"{format}, so its file must end in {endings[0]}, and '{path}' does not.");
}
