using System.Text;
using System.Text.Unicode;

namespace NanoUpsampler.Analysis;

/// <summary>Reads a kernel file or a coefficient list as text, however an editor saved it.</summary>
internal static class KernelText
{
    // The largest table, at 17 digits with a comment on each line, takes a fifth of this.
    private const int MaxBytes = 1 << 20;

    /// <summary>The text, with every line ended by a line feed.</summary>
    public static string Read(string path)
    {
        byte[] bytes = ReadBytes(path);
        Encoding withoutMark = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), withoutMark, detectEncodingFromByteOrderMarks: true);

        // DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
        string text = reader.ReadToEnd().TrimEnd('\x1A').Replace("\uFEFF", "", StringComparison.Ordinal);
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new RefusedException("It is binary data, not a kernel file or a list of coefficients.")
            : text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>A user's text, safe to show on one line of a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));

    /// <summary>The start of a user's text, for a message.</summary>
    public static string Excerpt(string text) => Printable(text.Length > 30 ? text[..30] + "..." : text);

    private static byte[] ReadBytes(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            byte[] bytes = new byte[MaxBytes + 1];
            int count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return count <= MaxBytes ? bytes[..count]
                : throw new RefusedException($"It is larger than {MaxBytes >> 20} MB, which no kernel is.");
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new RefusedException("There is no such file. 'upsampler kernels' lists the built-in names.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new RefusedException(Directory.Exists(path) ? "It is a folder." : "There is no permission to read it.");
        }
    }
}
