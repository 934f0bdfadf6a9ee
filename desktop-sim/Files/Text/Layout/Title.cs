using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>A column's title, parted into a name and a unit.</summary>
/// <param name="Name">Empty where the title is only a unit.</param>
/// <param name="Unit">Of <see cref="Quantity.None"/> where there is none, or it is not known.</param>
/// <param name="UnitText">What stood in the unit's place.</param>
internal sealed partial record Title(string Name, Unit Unit = default, string UnitText = "")
{
    public static Title None { get; } = new("");

    public Quantity Quantity => Unit.Quantity;

    public bool SaysTime => Quantity == Quantity.Seconds || (Quantity == Quantity.None && TimeWord().IsMatch(Name));

    /// <summary>A unit of time alone may as well be that of a measurement, such as a pulse's width.</summary>
    public bool NamesTime => TimeWord().IsMatch(Name);

    public bool NamesXAxis => SuggestsIndex && Name is ['x' or 'X', _, ..];

    public bool SaysFrequency => Quantity == Quantity.Hertz || (Quantity == Quantity.None && FrequencyWord().IsMatch(Name));

    /// <summary>Not proof: "sample" and "x" title signals too.</summary>
    public bool SuggestsIndex => Quantity == Quantity.None && IndexWord().IsMatch(Name);

    public bool SaysSignal => Quantity is Quantity.Volts or Quantity.Other || (!SaysTime && SignalWord().IsMatch(Name));

    /// <summary>Not proof: "D1" may be a diode.</summary>
    public bool SuggestsDigital => Quantity == Quantity.None && (DigitalWord().IsMatch(Name) || DigitalWord().IsMatch(UnitText));

    public bool IsOnlyAUnit => Name.Length == 0 && UnitText.Length > 0;

    public bool IsKnown => SaysTime || SaysSignal || SuggestsIndex;

    /// <summary>The title in a label such as <c>A0:</c> or <c>t=</c>; null for any other cell.</summary>
    public static Title? OfLabel(string cell)
    {
        Title? title = cell is [_, .., ':' or '='] ? Parse(cell[..^1].TrimEnd(' ', '"', '\'')) : null;
        return title is { IsOnlyAUnit: true } ? title with { Name = title.UnitText } : title;
    }

    public static Title Parse(string cell)
    {
        // The end is kept, since the unit is there.
        const int Half = Limits.NameCharacters / 2;
        string text = MessageText.Printable(cell.Length <= Limits.NameCharacters ? cell : cell[..Half] + cell[^Half..]);

        // Alone, these letters name channels, or an extreme, more often than units.
        bool isAName = text.ToUpperInvariant() is "A" or "W" or "H" or "MIN" or "FS";
        if (Unit.Parse(text) is { Quantity: not Quantity.None } alone && !isAName)
        {
            return new Title("", alone, text);
        }

        if (Bracketed().Match(text) is { Success: true } bracketed)
        {
            var (name, inside) = (bracketed.Groups["name"].Value, bracketed.Groups["unit"].Value);
            Unit unit = Unit.Parse(inside);

            // A simulator's V(a) and V(s) are nodes.
            bool isNode = text.StartsWith("V(", StringComparison.OrdinalIgnoreCase) && unit.Quantity != Quantity.Volts;
            if (unit.Quantity != Quantity.None && !isNode)
            {
                return new Title((name + bracketed.Groups["rest"].Value).Trim(), unit, inside);
            }

            if (name.Length == 0 || TimeWord().IsMatch(name))
            {
                return new Title(name, default, inside);
            }

            // A simulator's I(R1) is a current.
            if (name is "I" or "i" || (!isNode && Unit.CouldBe(inside)))
            {
                return new Title(text, default, Unit.CouldBe(inside) ? inside : "A");
            }
        }

        foreach (Regex form in (Regex[])[Suffixed(), Glued()])
        {
            Match match = form.Match(text);
            var (name, suffix) = (match.Groups["name"].Value, match.Groups["unit"].Value);
            Unit unit = Unit.Parse(suffix);
            bool isUnit = unit.Quantity switch
            {
                Quantity.None => false,
                Quantity.Volts => true,
                Quantity.Seconds => TimeWord().IsMatch(name) || (unit.Multiple == 1 && !SignalWord().IsMatch(name)),
                _ => OtherUnit().IsMatch(text),
            };
            if (isUnit)
            {
                return new Title(name, unit, suffix);
            }
        }

        return new Title(text);
    }

    [GeneratedRegex(@"^(?<name>.*?)[\s_]*[(\[{<（](in\s+)?(?<unit>[^(\[{<]{1,20})[)\]}>）](?<rest>[^(\[{<]*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Bracketed();

    // "C1 in V", "in s", "t / s", "time_ms".
    [GeneratedRegex(@"^(?<name>.*?)(^in\s+|[\s_]+in[\s_]+|[\s_/,:.-]+)(?<unit>[^\s_/,:.-]+( [AD]C)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Suffixed();

    // "I / A", "I in A", "current_A" and "shunt_mA", but not "Phase A", "D/A" or "pre amp".
    [GeneratedRegex(@"(\s/\s*|/\s+|/(?=..)|[\s_]in[\s_]+|^(i|current)[\s_/]+)[^\s/]+$|([munµ][aw]|db[a-z]*|hz)$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnit();

    // "D3", "D0-D7", "D[15:8]", "logic".
    [GeneratedRegex(@"^(d(io?)?\[?[0-9]+(\s*[-–:.]+\s*d?[0-9]+)?\]?|(logic|digital|pod|bus)[\s_]*[0-9]*)$", RegexOptions.IgnoreCase)]
    private static partial Regex DigitalWord();

    [GeneratedRegex(@"(?i)^(freq\.?|frequency|frequenz)$")]
    private static partial Regex FrequencyWord();

    // "CH1V", "TimeMs", "voltageMv".
    [GeneratedRegex(@"^(?<name>.*[0-9]|time(stamp)?|elapsed|voltage)(?<unit>[^0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Glued();

    [GeneratedRegex(@"(?i)^t$|(^|[\s_])(times?|time_?stamp|date_?time|uptime|elapsed"
        + @"|zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|시간)($|[\s_:])")]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"(?i)^(#|[xnik]|x[-_ ]?(axis|value)|index|idx|id|seq|sequence|no\.?|nr\.?|number|row|unnamed: [0-9.]+|count|points?"
        + @"|samples?([\s_]*(#|no\.?|nr\.?|number|index))?)$")]
    private static partial Regex IndexWord();

    [GeneratedRegex(@"(?i)^((ch|chan|channel|kanal|c|ai?|d|math)[\s_]*[0-9]|(ch|channel|kanal)[\s_]+[a-h]\b|v\("
        + "|volt|ampl|value|signal|adc|dac|left|right)")]
    private static partial Regex SignalWord();
}
