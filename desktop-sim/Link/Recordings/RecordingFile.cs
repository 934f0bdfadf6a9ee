using System.Text.RegularExpressions;

namespace NanoUpsampler.Link.Recordings;

/// <summary>A recording as JSON. Every version that was ever written must keep opening.</summary>
internal static partial class RecordingFile
{
    public const string Format = "nanoupsampler-recording";
    public const int Version = 2;

    // Version 2 adds the calibration. A recording with none is written as version 1, which every release can replay.
    private const int UncalibratedVersion = 1;
    private const int SniffedCharacters = 4096;

    private static readonly JsonFormat Json = new(Format, Version, "recording");

    public static string Write(Recording recording)
    {
        var (identity, settings, table, late, adcCodes, dacCodes) = recording;
        var words = StoredSettings.Of(settings);
        var calibration = StoredCalibration.Of(recording.Correction);
        int version = calibration is null ? UncalibratedVersion : Version;
        return JsonFormat.Write(
            new Stored(Format, version, identity, words, late, [.. adcCodes], dacCodes, StoredTable.Of(table), calibration));
    }

    /// <returns>Null if there is no such file, or its contents are not meant as a recording. A pipe is left unread.</returns>
    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording? ReadIfOne(string path)
    {
        string start = JsonFormat.ReadStart(path, SniffedCharacters);
        return WatchFile.IsMeantBy(start) ? WatchFile.Read(path) : Signs().IsMatch(start) ? Json.Read(path, Parse) : null;
    }

    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording Parse(string text) => Json.Parse(text, (Stored stored) =>
    {
        var (_, _, identity, words, late, adcCodes, dacCodes, table, calibration) = stored;
        Settings settings = words.Parse();
        var recording = new Recording(LineChannel.Excerpt(identity), settings, table?.Build(settings.Factor), late, adcCodes, dacCodes)
        {
            Correction = calibration?.Build(),
        };
        return recording.Fault() is string fault ? throw new FormatException(fault) : recording;
    });

    [GeneratedRegex($"""
        "format"\s*:\s*"{Format}|"(adc|dac)Codes"\s*:\s*\[
        """)]
    private static partial Regex Signs();

    private sealed record Stored(
        string Format,
        int Version,
        string Identity,
        StoredSettings Settings,
        int Late,
        int[] AdcCodes,
        int[] DacCodes,
        StoredTable? Table = null,
        StoredCalibration? Calibration = null);
}
