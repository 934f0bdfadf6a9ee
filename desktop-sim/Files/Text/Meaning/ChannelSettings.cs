using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>The settings that have a value for each channel: its name, its unit and its scale.</summary>
internal sealed partial class ChannelSettings
{
    /// <summary>GW Instek's scopes save the converter's codes, with this many to a division of the screen.</summary>
    private const int CodesPerDivision = 25;

    private readonly List<Setting> settings = [];
    private bool hasWaveformMark;

    /// <summary>The words by which the settings say that the rows run along frequency; null if they do not.</summary>
    public string? SpectrumSign { get; private set; }

    /// <param name="line">From 1.</param>
    /// <param name="text">A line above the table, or what stands beside a row.</param>
    /// <param name="isAbove">Whether its cells may line up with the table's columns.</param>
    public void Read(long line, string text, bool isAbove)
    {
        hasWaveformMark |= WaveformMark().IsMatch(text);
        SpectrumSign ??= Spectrum().Match(text) is { Success: true } sign ? $"'{sign.Value.Excerpt()}' on line {line}" : null;
        if (Key().Match(text) is not { Success: true } key)
        {
            return;
        }

        // Each channel may have the key again, or its name before its value.
        string rest = text[key.Length..].Replace(key.Groups["key"].Value, "", StringComparison.Ordinal);
        char separator = Dialect.Separators.FirstOrDefault(rest.Contains, ' ');
        var values = new Dialect(separator, '.').Cells(rest).Index()
            .SelectMany(cell => ChannelPrefix().Split(cell.Item).Select(part => (Column: cell.Index, Text: part.Trim(' ', ':'))))
            .Where(value => value.Text.Length > 0);
        Topic topic = key.Groups["name"].Success ? Topic.Name : key.Groups["unit"].Success ? Topic.Unit : Topic.Scale;
        settings.Add(new Setting(topic, [.. values], isAbove && separator != ' '));
    }

    /// <summary>The name of each column, or null.</summary>
    public string?[] Names(IReadOnlyList<Column> columns) => Find(Topic.Name, columns, name => name.Any(char.IsLetter));

    /// <summary>The unit of each column as it is written, or null.</summary>
    public string?[] Units(IReadOnlyList<Column> columns) => Find(Topic.Unit, columns, unit => !char.IsAsciiDigit(unit[0]));

    public bool HasUnitAbove(Column column) =>
        settings.Exists(each => each is { Topic: Topic.Unit, MayLineUp: true } && each.Values.Any(value => value.Column == column.Index));

    /// <summary>The scale of each column, if the settings are those of a file of codes and there is one for each; otherwise null.</summary>
    public CodeScale[]? Scales(IReadOnlyList<Column> columns)
    {
        static double Number(string? text) => new Dialect(';', '.').Parse(text?.Replace(',', '.')).Value;
        string?[] scales = Find(Topic.Scale, columns, scale => Number(scale) is > 1e-12 and < 1e12);
        return hasWaveformMark && scales.All(scale => scale is not null)
            ? [.. scales.Select(scale => new CodeScale(Number(scale), CodesPerDivision))]
            : null;
    }

    private string?[] Find(Topic topic, IReadOnlyList<Column> columns, Func<string, bool> isValid)
    {
        Setting[] found = [.. settings.Where(each => each.Topic == topic && each.Values.All(value => isValid(value.Text)))];
        foreach (Setting setting in found.Where(setting => setting.Values.Length > 0))
        {
            if (setting.Values.Length == columns.Count)
            {
                return [.. setting.Values.Select(value => value.Text)];
            }

            // A channel may have none, and the times may have one.
            string?[] above = [.. columns.Select(column => Array.Find(setting.Values, value => value.Column == column.Index).Text)];
            int linedUp = above.Count(text => text is not null);
            if (setting.MayLineUp && linedUp > 0 && setting.Values.Length > 1 && linedUp >= Math.Min(setting.Values.Length, columns.Count))
            {
                return above;
            }
        }

        // Each channel may have a line of its own, and one unit may serve all.
        string?[] singles = [.. found.Where(setting => setting.Values.Length == 1).Select(setting => setting.Values[0].Text)];
        return singles.Length == columns.Count ? singles
            : [.. Enumerable.Repeat(topic == Topic.Unit && singles is [string only] ? only : null, columns.Count)];
    }

    // "Source" and "Channel" name much else too, so their values must look like a channel's name.
    [GeneratedRegex(
        """
        ^[\s"\#;%,]{0,8}(?<key>
          (?<name> (trace|channel|ch|signal)[\s_]*(names?|titles?) | (source|channel)(?=["\s:=,;|]+(ch|c|math|ref|channel\s?)[0-9a-h]?\b) )
        | (?<unit> (vertical[\s_]*|[yv][\s_]*)units?([\s_]*label)? | units? )
        | vertical[\s_]*scale
        )"?(\ *[:=]|(?=\ *[\t,;|]|\ [^\ ]+\ *$|\ [^\ ]+\ \k<key>))
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Key();

    [GeneratedRegex(@"(?i)\bch[0-9]+:")]
    private static partial Regex ChannelPrefix();

    [GeneratedRegex(@"(?i)^\W{0,8}(waveform data|mode\W+fast|memory length)\b")]
    private static partial Regex WaveformMark();

    [GeneratedRegex(
        @"(?i)\b((horizontal|[hx])[\s_-]*(axis[\s_]*)?(units?([\s_]*label)?|dimension)\W{1,8}([kmg]?hz|hertz|frequency)"
        + @"|source\W{1,8}fft)\b")]
    private static partial Regex Spectrum();

    private enum Topic
    {
        Name,
        Unit,
        Scale,
    }

    private sealed record Setting(Topic Topic, (int Column, string Text)[] Values, bool MayLineUp);
}
