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
        StoredSettings words = new(
            settings.Kernel, settings.Factor, settings.RateHz, settings.BiasText, settings.GainText, settings.OutputText);
        StoredTable? userTable = table is null ? null : new(table.DelayHalves, RemoteBoard.Weights(table));
        StoredCalibration? calibration = recording.Correction is AdcCorrection correction ? new(correction.Knots()) : null;
        int version = calibration is null ? UncalibratedVersion : Version;
        return JsonFormat.Write(new Stored(Format, version, identity, words, late, adcCodes, dacCodes, userTable, calibration));
    }

    /// <returns>Null if there is no such file, or its contents are not meant as a recording. A pipe is left unread.</returns>
    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording? ReadIfOne(string path) =>
        Signs().IsMatch(JsonFormat.ReadStart(path, SniffedCharacters)) ? Json.Read(path, Parse) : null;

    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording Parse(string text) => Json.Parse(text, (Stored stored) =>
    {
        var (_, _, identity, words, late, adcCodes, dacCodes, table, calibration) = stored;
        var settings = BoardSettings.Parse($"{words.Kernel},{words.Factor},{words.Output},{words.Bias},{words.Gain},{words.RateHz}");
        KernelTable? userTable = table is null ? null : new(BoardSettings.UserKernel, settings.Factor, table.Impulse, table.DelayHalves);
        var recording = new Recording(LineChannel.Excerpt(identity), settings, userTable, late, adcCodes, dacCodes)
        {
            Correction = calibration is null ? null : new(calibration.Knots),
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

    private sealed record StoredSettings(string Kernel, int Factor, int RateHz, string Bias, string Gain, string Output);

    private sealed record StoredTable(int DelayHalves, int[] Impulse);

    private sealed record StoredCalibration(int[] Knots);
}
