using System.Globalization;

namespace NanoUpsampler.Files.Text;

/// <summary>A comma-separated file whose first column, if it has several, is seconds.</summary>
internal sealed class TextSource(Contents contents, double[][] rows) : IFrameSource
{
    private int next;

    public Contents Contents => contents;

    public static IFrameSource Open(Stream stream, ReadOptions options)
    {
        stream.Position = 0;
        using var reader = new StreamReader(stream, leaveOpen: true);
        string[][] lines = [.. reader.ReadToEnd().Split('\n').Select(line => line.Trim().Split(','))];
        double[][] rows = [.. lines.Where(line => line.All(cell => double.TryParse(cell, out _))).Select(line => line.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        if (rows.Length < 2)
        {
            throw new InvalidDataException("it holds no rows of numbers.");
        }

        int skip = rows[0].Length > 1 ? 1 : 0;
        string[] names = lines[0].Length == rows[0].Length && !double.TryParse(lines[0][0], out _) ? lines[0][skip..] : [.. rows[0][skip..].Select((_, i) => $"CH{i + 1}")];
        double? rateHz = options.FileRateHz ?? (skip == 1 ? (rows.Length - 1) / (rows[^1][0] - rows[0][0]) : null);
        return new TextSource(new Contents(names, rows.Length, rateHz, true, new Interpretation("text", "column 1", "volts", "give it with --file-rate"), []), [.. rows.Select(row => row[skip..])]);
    }

    public int Read(Span<double> interleaved, Span<double> seconds)
    {
        int frames = Math.Min(interleaved.Length / rows[0].Length, rows.Length - next);
        for (int frame = 0; frame < frames; frame++)
        {
            rows[next++].CopyTo(interleaved[(frame * rows[0].Length)..]);
        }

        return frames;
    }

    public void Rewind() => next = 0;
}
