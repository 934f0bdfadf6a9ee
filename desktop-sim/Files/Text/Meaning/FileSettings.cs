using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>A rate that a file states, and the words that state it.</summary>
internal sealed record StatedRate(double Hertz, string Key, long Line)
{
    public override string ToString() => $"'{Key}' on line {Line}";
}

/// <summary>What the lines above, beside and below a table say about it.</summary>
internal sealed partial class FileSettings(Dialect dialect)
{
    private const int LongestSetting = 1000;

    private readonly List<StatedRate> intervals = [];
    private readonly List<StatedRate> rates = [];
    private string previous = "";

    /// <summary>Best first: an interval describes the record, where a rate may be the converter's.</summary>
    public IEnumerable<StatedRate> Rates => intervals.Concat(rates);

    /// <summary>In the order written: one for each channel, or one for all.</summary>
    public List<Unit> VoltUnits { get; } = [];

    public ChannelSettings OfChannels { get; } = new();

    public Unit? TimeUnit { get; private set; }

    public double? RecordLength { get; private set; }

    public bool SaysDecibels { get; private set; }

    public static bool IsKey(string text) => Key().IsMatch(text);

    public void Read(long line, string text, bool isAbove = false)
    {
        text = text[..Math.Min(text.Length, LongestSetting)];
        OfChannels.Read(line, text, isAbove);
        foreach (Match key in Key().Matches(text))
        {
            Note(key, text[(key.Index + key.Length)..], line);
        }

        // A row of names may stand over a row of values.
        if (text.Any(char.IsAsciiDigit))
        {
            foreach (var (name, value) in dialect.Cells(previous).Zip(dialect.Cells(text)))
            {
                if (Key().Match(name) is { Success: true } key && key.Length == name.Length && !key.Groups["units"].Success)
                {
                    Note(key, value, line - 1);
                }
            }
        }

        SaysDecibels |= text.Contains("dB scale", StringComparison.OrdinalIgnoreCase);
        previous = text;
    }

    private void Note(Match key, string rest, long line)
    {
        if (key.Groups["units"].Success)
        {
            Unit[] units = [.. Word().Matches(key.Groups["unit"].Value + " " + rest).Select(word => Unit.Parse(word.ValueSpan))];
            VoltUnits.AddRange(units.Where(unit => unit.Quantity == Quantity.Volts));

            // A channel may be in seconds or hours too.
            var ofTime = units.Where(unit => unit.Quantity == Quantity.Seconds && !key.Groups["vertical"].Success);
            TimeUnit ??= ofTime.Cast<Unit?>().FirstOrDefault();
            return;
        }

        Match value = Value().Match(rest);
        if (!value.Success || Number(value) is not (> 0 and < 1e30 and var number))
        {
            return;
        }

        string suffix = value.Groups["unit"].Value;

        // The unit follows the number, perhaps as a bare prefix, or is in the key, or has a cell of its own.
        string[] asPrefix = suffix.Length == 1 ? [suffix + "Hz", suffix + "s"] : [];
        string[] places = [suffix, .. asPrefix, key.Groups["unit"].Value, value.Groups["next"].Value];
        Quantity wanted = key.Groups["rate"].Success ? Quantity.Hertz : Quantity.Seconds;
        Unit unit = places.Select(text => Unit.Parse(text)).FirstOrDefault(unit => unit.Quantity == wanted, new Unit(Quantity.None, 0));
        bool isBare = suffix.Length == 0 ? !key.Groups["unit"].Success : suffix.StartsWith("sample", StringComparison.OrdinalIgnoreCase);
        string name = key.Groups["key"].Value.Excerpt();
        if (key.Groups["length"].Success)
        {
            RecordLength ??= suffix.Length == 0 ? number : null;
        }
        else if (unit.Quantity == wanted || isBare)
        {
            bool isRate = wanted == Quantity.Hertz;
            double hertz = NominalRate.Near(isRate ? number * unit.Size : 1 / (number * unit.Size), 1e-12);
            if (double.IsNormal(hertz))
            {
                (isRate ? rates : intervals).Add(new StatedRate(hertz, name, line));
            }
        }
    }

    private double Number(Match value)
    {
        string text = value.Groups["number"].Value;
        string suffix = value.Groups["unit"].Value;
        bool isPlainHertz = suffix.Length == 0 || suffix.Equals("Hz", StringComparison.OrdinalIgnoreCase);

        // "44,100 Hz" is not 44.1 Hz, nor is "44.100 Hz" among decimal commas.
        string group = Thousands().Match(text).Groups[1].Value;
        if (isPlainHertz && group is [char mark] && (mark != dialect.DecimalMark || (mark == ',' && suffix.Length > 0)))
        {
            text = text.Replace(group, "", StringComparison.Ordinal);
        }
        else if (value.Groups["lead"].Value.Contains(',') && suffix.Length == 0 && !value.Groups["quote"].Success)
        {
            text = text.Split(',')[0];
        }

        return double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
    }

    [GeneratedRegex(
        """
        (?<![a-z])(?<key>
          (?<rate> (sampl(e|ing)|acquisition|scan)[\s_]*(rate|frequency|freq) | abtastrate | (?<![a-z][\s_])(rate|srate|fs) )
        | (sampl(e|ing)|time|x|t)[\s_]*(interval|period|step|increment|incr|inc) | delta[\s_]*[xt] | (h|horizontal[\s_]*)resolution
        | (?<![a-z][\s_])(interval|increment|dt)
        | (?<length> record[\s_]*length | (nr|number)[\s_]of[\s_]samples | (?<![a-z0-9][\s_])samples(?=:) )
        | (?<units> ([xh] | (?<vertical> [yv]_? | vertical[\s_]* ))?units? )
        )(?![a-z])(\s*[(\[](?<unit>[^)\]0-9]{1,12})[)\]] | [_](?<unit>[a-z]{1,3})\b | \s+in\s+(?<unit>[a-z/]{1,6}))?
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Key();

    [GeneratedRegex(
        """
        ^(?<lead>[\s:=,;|("]*)(ch[0-9]+:\s*)?\+?
        (?<number> [1-9][0-9]{0,2}([,.'\u0020\u00A0][0-9]{3})+(?![0-9.,e])
        | ([0-9]+([.,][0-9]+(?![0-9]*\.[0-9])|\.)?|\.[0-9]+)(e[-+]?[0-9]+)? )
        [\u0020\u00A0]*(?<unit>(?>[^\s0-9,;|.:()"]+)(?![0-9]))?(?<quote>")?([,;|\t"\u0020]+(?<next>[^\s0-9,;|"]+))?
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Value();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}([,.' \u00A0])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"[^\s,;|:=""()\[\]]+")]
    private static partial Regex Word();
}
