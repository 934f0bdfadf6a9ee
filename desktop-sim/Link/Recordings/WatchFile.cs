using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NanoUpsampler.Link.Watching;

namespace NanoUpsampler.Link.Recordings;

/// <summary>
/// A saved stream: one line of JSON with the board's setup, and then each block as the board sent it. So it can be written as it
/// comes, at any length. Every version that was ever written must keep opening.
/// </summary>
internal static partial class WatchFile
{
    private const string Format = "nanoupsampler-watch";
    private const int Version = 1;

    private static readonly JsonFormat Json = new(Format, Version, "recording");

    public static string FirstLine(string identity, BoardSetup setup)
    {
        var (settings, table, correction) = setup;
        var stored = new Stored(
            Format, Version, identity, StoredSettings.Of(settings), StoredTable.Of(table), StoredCalibration.Of(correction));
        return JsonNode.Parse(JsonFormat.Write(stored))!.ToJsonString();
    }

    public static bool IsMeantBy(string startOfFile) => Signature().IsMatch(startOfFile);

    /// <summary>Checks the blocks again as it reads them.</summary>
    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording Read(string path)
    {
        try
        {
            IEnumerable<string> lines = File.ReadLines(path);
            return Json.Parse(lines.First(), (Stored stored) => Read(stored, lines.Skip(1)));
        }
        catch (RefusedException refusal)
        {
            throw new RefusedException($"Cannot use the recording '{path}'. {refusal.Message}");
        }
    }

    private static Recording Read(Stored stored, IEnumerable<string> blocks)
    {
        Settings settings = stored.Settings.Parse();
        var setup = new BoardSetup(settings, stored.Table?.Build(settings.Factor), stored.Calibration?.Build());
        var checker = new StreamChecker(setup);
        var adcCodes = new List<int>();
        foreach (var (index, text) in blocks.Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)))
        {
            StreamLine line = StreamLine.Parse(text.Trim()) ?? throw new FormatException($"line {index + 2} is cut short or changed");
            adcCodes.AddRange(checker.Check(line).AdcCodes);
        }

        int late = int.CreateSaturating(checker.Tally.Late);
        var recording = new Recording(LineChannel.Excerpt(stored.Identity), settings, setup.UserTable, late, [.. adcCodes], DacCodes: [])
        {
            Correction = setup.Correction,
            Watched = checker.Tally,
        };
        return recording.Fault() is string fault ? throw new FormatException(fault) : recording;
    }

    [GeneratedRegex($"""
        "format"\s*:\s*"{Format}"
        """)]
    private static partial Regex Signature();

    private sealed record Stored(
        string Format,
        int Version,
        string Identity,
        StoredSettings Settings,
        StoredTable? Table = null,
        StoredCalibration? Calibration = null);
}
