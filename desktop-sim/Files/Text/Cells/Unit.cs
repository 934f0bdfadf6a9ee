using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

internal enum Quantity
{
    None,
    Volts,
    Seconds,
    Hertz,

    /// <summary>A unit that is known and is none of the above, such as amperes.</summary>
    Other,
}

/// <summary>A unit as an instrument spells it: <c>Multiple × 10^Exponent</c> volts, seconds or hertz.</summary>
internal readonly partial record struct Unit(Quantity Quantity, int Exponent, int Multiple = 1)
{
    public const int DaySeconds = 86_400;

    private const int LongestSpelling = 20;

    private static readonly Dictionary<string, Unit>.AlternateLookup<ReadOnlySpan<char>> Spellings =
        ListSpellings().GetAlternateLookup<ReadOnlySpan<char>>();

    public double Size => Multiple * Math.Pow(10, Exponent);

    /// <summary>The unit, or one of <see cref="Quantity.None"/>.</summary>
    public static Unit Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.Length > LongestSpelling)
        {
            return default;
        }

        // "V DC", "milli volts".
        if (text.IndexOf(' ') is > 0 and int space)
        {
            return Parse(string.Concat(text[..space], text[(space + 1)..]));
        }

        // Case is ignored, since no scope measures megavolts or megaseconds, and "mhz" is megahertz.
        if (Spellings.TryGetValue(text, out Unit unit))
        {
            return text is "mHz" ? unit with { Exponent = -3 } : unit;
        }

        // Micro is the only prefix outside ASCII, so it is found whatever a code page has made of it.
        int ascii = text.IndexOfAny("sSvV");
        return ascii is >= 1 and <= 3 && !text[..ascii].ContainsAnyInRange(' ', '>') && !text[..ascii].ContainsAnyInRange('@', '~')
            && Spellings.TryGetValue(text[ascii..], out Unit plain) && plain.Exponent == 0
            ? plain with { Exponent = -6 }
            : default;
    }

    /// <summary>Whether a text has the form of a unit, known or not: g, kPa, m/s^2, °F.</summary>
    public static bool CouldBe(string text) => Parse(text).Quantity != Quantity.None || (Symbol().IsMatch(text) && !Note().IsMatch(text));

    public override string ToString() => (Quantity, Multiple) switch
    {
        (Quantity.Seconds, 60) => "minutes",
        (Quantity.Seconds, 3600) => "hours",
        (Quantity.Seconds, DaySeconds) => "days",
        _ => Exponent switch { -15 => "f", -12 => "p", -9 => "n", -6 => "µ", -3 => "m", 3 => "k", _ => "" }
            + (Quantity == Quantity.Volts ? "V" : "s"),
    };

    private static Dictionary<string, Unit> ListSpellings()
    {
        var units = new Dictionary<string, Unit>(StringComparer.OrdinalIgnoreCase);
        (string, int)[] small = [("", 0), ("m", -3), ("milli", -3), ("u", -6), ("micro", -6), ("mikro", -6), ("n", -9), ("nano", -9)];
        Add(Quantity.Volts, "v volt volts vdc vac vpp vpk vrms", [.. small, ("k", 3), ("kilo", 3)]);
        Add(Quantity.Seconds, "s sec secs second seconds sek sekunde sekunden", [.. small, ("p", -12), ("pico", -12), ("f", -15)]);
        Add(Quantity.Hertz, "hz hertz sa/s s/s sps sa samples/s samples/sec samples/second", [("", 0), ("k", 3), ("m", 6), ("g", 9)]);
        Add(Quantity.Other, "a amp amps ampere amperes w watt watts", small);
        Add(Quantity.Other, "db dbv dbm dbu dbfs % ° °c deg ohm ohms Ω div counts lsb", [("", 0)]);
        Add(Quantity.Volts, "в", [("", 0), ("м", -3), ("мк", -6)]);
        Add(Quantity.Seconds, "с", [("", 0), ("м", -3), ("мк", -6), ("н", -9)]);
        units["millis"] = new Unit(Quantity.Seconds, -3);
        units["micros"] = new Unit(Quantity.Seconds, -6);
        units["min"] = units["mins"] = units["minute"] = units["minutes"] = new Unit(Quantity.Seconds, 0, 60);
        units["h"] = units["hr"] = units["hrs"] = units["hour"] = units["hours"] = new Unit(Quantity.Seconds, 0, 3600);
        units["days"] = new Unit(Quantity.Seconds, 0, DaySeconds);
        return units;

        void Add(Quantity quantity, string names, (string Text, int Exponent)[] prefixes)
        {
            foreach (string name in names.Split(' '))
            {
                foreach (var prefix in prefixes)
                {
                    units[prefix.Text + name] = new Unit(quantity, prefix.Exponent);
                }
            }
        }
    }

    [GeneratedRegex(@"(?i)^([%°^*] ?\p{L}{0,3}|\p{L}{1,3}|deg ?[cf]|mbar|mmhg|celsius|fahrenheit|kelvin|newtons?|pascals?|degrees|grams?)"
        + @"(\^-?[1-3]|[²³])?([/·*.]\p{L}{1,3}(\^?[23]|[²³])?)?$")]
    private static partial Regex Symbol();

    // As short as units, and found in the same places.
    [GeneratedRegex("(?i)^(in|out|raw|avg|min|max|rms|ref|ac|dc|adc|dac|on|off|ok|am|pm|at|to|is|and|low|red|[xyzlrbiq])$")]
    private static partial Regex Note();
}
