using System.Text.RegularExpressions;

namespace NanoUpsampler.Link;

/// <summary>A kind of file that upsampler itself writes or defines, so that one given in the wrong place can be named.</summary>
/// <param name="Format">The value of its key "format".</param>
/// <param name="Purpose">What it is and where it belongs, to follow "it is".</param>
internal sealed partial record OwnFile(string Format, string Purpose)
{
    private const int SniffedCharacters = 4096;
    private const string RecordingPurpose = "a board's recording, which 'upsampler run' replays and can write as WAV or CSV";

    private static readonly OwnFile[] Kinds =
    [
        new("nanoupsampler-recording", RecordingPurpose),
        new("nanoupsampler-watch", RecordingPurpose),
        new("nanoupsampler-kernel", "a kernel file, for --kernel"),
        new("nanoupsampler-calibration", "a calibration, for 'run --calibration' or 'device calibrate --load'"),
        new("nanoupsampler-converters", "a converters file, for --converters"),
    ];

    /// <returns>Null for any other file, or none. A pipe is left unread.</returns>
    public static OwnFile? At(string path)
    {
        string format = FormatKey().Match(JsonFormat.ReadStart(path, SniffedCharacters)).Groups[1].Value;
        return Array.Find(Kinds, kind => kind.Format == format);
    }

    [GeneratedRegex("""
        \A\s*\{[^{]*?"format"\s*:\s*"([^"]*)"
        """)]
    private static partial Regex FormatKey();
}
