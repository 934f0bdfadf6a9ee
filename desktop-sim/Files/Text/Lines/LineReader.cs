using System.Text;

namespace NanoUpsampler.Files.Text;

/// <summary>The lines stage: lines of bounded length, in any encoding, with any line ends, and with no allocation for each.</summary>
internal sealed class LineReader(Stream stream, Encoding encoding)
{
    private const int LongestLineEnd = 3;

    private readonly Decoder decoder = encoding.GetDecoder();
    private readonly byte[] bytes = new byte[1 << 16];
    private readonly char[] text = new char[Limits.LineCharacters + LongestLineEnd + encoding.GetMaxCharCount(1 << 16)];
    private int start;
    private int end;
    private bool drained;

    /// <summary>The number, from 1, of the line last read.</summary>
    public long Line { get; private set; }

    /// <summary>False if the file stopped before that line's end.</summary>
    public bool LineWasEnded { get; private set; }

    public double PartRead => (double)stream.Position / stream.Length;

    public string EncodingName => encoding.WebName;

    public void Rewind()
    {
        stream.Position = 0;
        decoder.Reset();
        (start, end, drained, Line) = (0, 0, false, 0);
    }

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            ReadOnlySpan<char> rest = text.AsSpan(start, end - start);
            int length = rest.IndexOfAny('\r', '\n');
            LineWasEnded = length >= 0;
            line = LineWasEnded ? rest[..length] : rest;
            if (line.Length > Limits.LineCharacters)
            {
                throw new InvalidDataException($"line {Line + 1} is longer than the limit of {Limits.LineCharacters} characters.");
            }

            if (drained || line.Length + LongestLineEnd <= rest.Length)
            {
                // CR CR LF is what a text-mode write of CR LF leaves on Windows.
                start += line.Length + rest[line.Length..] switch { ['\r', '\r', '\n', ..] => 3, ['\r', '\n', ..] => 2, [] => 0, _ => 1 };
                Line += rest.IsEmpty ? 0 : 1;
                line = line.TrimStart('\uFEFF');
                return !rest.IsEmpty;
            }

            rest.CopyTo(text);
            int count = stream.Read(bytes);
            drained = count == 0;
            (start, end) = (0, rest.Length + decoder.GetChars(bytes.AsSpan(0, count), text.AsSpan(rest.Length), drained));
        }
    }
}
