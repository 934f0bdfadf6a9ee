using System.Collections;
using System.Text;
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

    // Several times the first line with the largest table.
    private const int LongestLine = 1 << 16;

    private static readonly JsonFormat Json = new(Format, Version, "recording");

    public static string FirstLine(string identity, BoardSetup setup)
    {
        var (settings, table, correction) = setup;
        var stored = new Stored(
            Format, Version, identity, StoredSettings.Of(settings), StoredTable.Of(table), StoredCalibration.Of(correction));
        return JsonNode.Parse(JsonFormat.Write(stored))!.ToJsonString();
    }

    public static bool IsMeantBy(string startOfFile) => Signature().IsMatch(startOfFile);

    /// <summary>Checks the blocks again as it reads them. Its memory does not grow with the file.</summary>
    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording Read(string path)
    {
        try
        {
            return Json.Parse(Lines(path).First().Text, (Stored stored) => Read(stored, path));
        }
        catch (RefusedException refusal)
        {
            throw new RefusedException($"Cannot use the recording '{path}'. {refusal.Message}");
        }
    }

    private static Recording Read(Stored stored, string path)
    {
        Settings settings = stored.Settings.Parse();
        var setup = new BoardSetup(settings, stored.Table?.Build(settings.Factor), stored.Calibration?.Build());
        var checker = new StreamChecker(setup);
        var warnings = new List<string>();
        long count = Readings(path, checker, warnings.Add).LongCount();
        if (count > int.MaxValue)
        {
            throw new RefusedException($"It has more readings than the limit of {int.MaxValue:N0}.");
        }

        var adcCodes = new Codes(path, setup, (int)count);
        int late = int.CreateSaturating(checker.Tally.Late);
        var recording = new Recording(LineChannel.Excerpt(stored.Identity), settings, setup.UserTable, late, adcCodes, DacCodes: [])
        {
            Correction = setup.Correction,
            Watched = checker.Tally,
            Warnings = warnings,
        };
        return recording.Fault() is string fault ? throw new FormatException(fault) : recording;
    }

    private static IEnumerable<int> Readings(string path, StreamChecker checker, Action<string> warn)
    {
        long? damagedLine = null;
        foreach (var (number, text) in Lines(path).Skip(1).Where(line => line.Text.Length > 0))
        {
            if (damagedLine is not null)
            {
                throw new FormatException($"line {damagedLine} is cut short or changed");
            }

            StreamLine? block = StreamLine.Parse(text);
            damagedLine = block is null ? number : null;
            foreach (int code in block is null ? [] : Check(checker, block, number))
            {
                yield return code;
            }
        }

        // As a full disk or a power cut leaves it.
        if (damagedLine is not null)
        {
            warn($"the recording's last line, {damagedLine}, is cut short or changed, and is left out.");
        }
    }

    private static int[] Check(StreamChecker checker, StreamLine block, long line)
    {
        try
        {
            return checker.Check(block).AdcCodes;
        }
        catch (FormatException stray)
        {
            throw new FormatException($"line {line} {stray.Message}, so its lines are out of order, or from two watches");
        }
    }

    private static IEnumerable<(long Number, string Text)> Lines(string path)
    {
        using var reader = new StreamReader(path);
        var line = new StringBuilder();
        long number = 1;
        for (int letter = 0; letter >= 0;)
        {
            letter = reader.Read();
            if (letter is < 0 or '\n' || (letter == '\r' && reader.Peek() is not ('\r' or '\n')))
            {
                yield return (number++, line.ToString().Trim());
                line.Clear();
            }
            else if (line.Append((char)letter).Length > LongestLine)
            {
                throw new RefusedException($"It is damaged: line {number} is longer than the limit of {LongestLine:N0} characters.");
            }
        }
    }

    [GeneratedRegex($"""
        "format"\s*:\s*"{Format}"
        """)]
    private static partial Regex Signature();

    private sealed class Codes(string path, BoardSetup setup, int count) : IReadOnlyCollection<int>
    {
        public int Count => count;

        public IEnumerator<int> GetEnumerator()
        {
            using IEnumerator<int> codes = Readings(path, new StreamChecker(setup), _ => { }).GetEnumerator();
            for (int given = 0; given < count; given++)
            {
                yield return HasNext(codes) ? codes.Current : throw new RefusedException($"'{path}' changed while it was being read.");
            }
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        private static bool HasNext(IEnumerator codes)
        {
            try
            {
                return codes.MoveNext();
            }
            catch (FormatException)
            {
                return false;
            }
        }
    }

    private sealed record Stored(
        string Format,
        int Version,
        string Identity,
        StoredSettings Settings,
        StoredTable? Table = null,
        StoredCalibration? Calibration = null);
}
