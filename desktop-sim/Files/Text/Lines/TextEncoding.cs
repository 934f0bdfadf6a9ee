using System.Text;
using System.Text.Unicode;

namespace NanoUpsampler.Files.Text;

/// <summary>Tells from a file's first bytes how its text is encoded, or that it is not text.</summary>
internal static class TextEncoding
{
    private const int SampleBytes = 1 << 16;

    private static readonly (string Start, string Name)[] OtherFormats =
    [
        ("PK\x03\x04", "a zip archive, such as a spreadsheet or a sigrok session"),
        ("\xD0\xCF\x11\xE0", "a spreadsheet"),
        ("\x1F\x8B", "compressed with gzip"),
        ("fLaC", "FLAC"),
        ("OggS", "Ogg"),
        ("ID3\x03", "MP3"),
        ("ID3\x04", "MP3"),
        ("FORM\0", "AIFF"),
        ("\x89PNG", "a picture"),
        ("%PDF", "a PDF document"),
    ];

    public static Encoding Detect(Stream stream)
    {
        var buffer = new byte[SampleBytes];
        stream.Position = 0;
        ReadOnlySpan<byte> bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (bytes.IsEmpty)
        {
            throw new InvalidDataException("it is empty.");
        }

        var wholeCharacters = bytes.Length == SampleBytes ? bytes[..(bytes.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)] : bytes;
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ when MostlyZero(bytes, 1) && !MostlyZero(bytes, 0) => Encoding.Unicode,
            _ when MostlyZero(bytes, 0) && !MostlyZero(bytes, 1) => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(wholeCharacters) => Encoding.UTF8,

            // Digits are the same in every code page, so a wrong guess can only misspell a name.
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };
        ThrowIfBinary(bytes[..Math.Min(bytes.Length, 1024)], encoding);
        return encoding;
    }

    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        int zeros = 0;
        for (int i = first; i < bytes.Length; i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return zeros > bytes.Length / 4;
    }

    private static void ThrowIfBinary(ReadOnlySpan<byte> start, Encoding encoding)
    {
        string raw = Encoding.Latin1.GetString(start);
        string? name = Array.Find(OtherFormats, format => raw.StartsWith(format.Start, StringComparison.Ordinal)).Name;

        // Some instruments pad a file with zeros.
        string text = encoding.GetString(start).TrimEnd('\0');
        if (text.Contains("Plotname:", StringComparison.Ordinal) && text.Contains("Flags:", StringComparison.Ordinal))
        {
            throw new InvalidDataException("it is a SPICE raw file, which has no row for each sample. "
                + "Export a transient analysis as a table: 'wrdata' in ngspice, or 'Export data as text' in LTspice.");
        }

        int controls = text.Count(letter => letter is < ' ' and not '\e' && !char.IsWhiteSpace(letter));
        if (name is not null || text.Length == 0 || controls > 2 + (text.Length / 20))
        {
            throw new InvalidDataException($"it is {name ?? "binary data"}, not WAV or text. Export it as WAV or CSV.");
        }
    }
}
