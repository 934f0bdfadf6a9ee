namespace NanoUpsampler.Link.Calibrating;

/// <summary>A board's calibration as JSON. Every version that was ever written must keep opening.</summary>
internal static class CalibrationFile
{
    private const string Format = "nanoupsampler-calibration";
    private const int Version = 1;

    private static readonly JsonFormat Json = new(Format, Version, "calibration");

    public static string Write(AdcCorrection correction) => JsonFormat.Write(new Stored(Format, Version, correction.Knots()));

    /// <exception cref="RefusedException">It is missing, damaged, or of a later version.</exception>
    public static AdcCorrection Read(string path) =>
        Json.Read(path, text => Json.Parse(text, (Stored stored) => new AdcCorrection(stored.Knots)));

    private sealed record Stored(string Format, int Version, int[] Knots);
}
