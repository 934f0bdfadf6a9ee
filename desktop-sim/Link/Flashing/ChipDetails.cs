using System.Text.RegularExpressions;

namespace NanoUpsampler.Link.Flashing;

/// <summary>What nanoff reads from the chip's own loader.</summary>
internal sealed partial record ChipDetails(string Series, string Name, int FlashMegabytes, bool Has26MHzCrystal, bool HasOneCore)
{
    /// <summary>Runs on every revision of the classic chip, at 240 MHz.</summary>
    public const string UsualTarget = "ESP32_REV0";

    private const int LeastFlashMegabytes = 4;

    /// <summary>The build of the runtime that suits this chip.</summary>
    public string Target => Has26MHzCrystal ? "ESP32_PSRAM_XTAL26_REV0" : UsualTarget;

    public bool IsPico => Name.Contains("PICO", StringComparison.Ordinal);

    /// <exception cref="LinkException">The lines name no chip, or one that cannot run the firmware.</exception>
    public static ChipDetails Accept(IEnumerable<string> nanoffLines)
    {
        string text = string.Join('\n', nanoffLines);
        Match match = Details().Match(text);
        if (!match.Success)
        {
            throw new LinkException($"nanoff did not name the chip and its flash. Check that it is version {Nanoff.Version}.");
        }

        var chip = new ChipDetails(
            match.Groups["series"].Value,
            match.Groups["name"].Value,
            match.Groups["unit"].Value == "MB" ? ScpiClient.Number(match.Groups["size"].Value) : 0,
            text.Contains("Crystal 26", StringComparison.Ordinal),
            text.Contains("Single Core", StringComparison.Ordinal));
        return chip.Unsuitability() is string reason ? throw new LinkException($"{reason} Nothing was written.") : chip;
    }

    public override string ToString() => $"{Name}, with {FlashMegabytes} MB of flash";

    private string? Unsuitability() => this switch
    {
        { Series: "ESP32-S2" } => "This is an ESP32-S2, whose DAC and ADC are on other pins. Use a board with a classic ESP32.",
        { Series: not "ESP32" } => $"This is an {Series}, which has no DAC. Use a board with a classic ESP32.",
        { HasOneCore: true } => "This ESP32 has a single core, and the runtime runs on the second. Use a board with a dual-core ESP32.",
        { FlashMegabytes: < LeastFlashMegabytes } =>
            $"This board has {FlashMegabytes} MB of flash, which is too little. Use one with {LeastFlashMegabytes} MB or more.",
        _ => null,
    };

    [GeneratedRegex(
        @"^(?<name>(?<series>ESP[0-9]+(-[A-Z0-9]+)?)( \(.*\))?)\n(.*\n)*?Flash size (?<size>[0-9]{1,4})(?<unit>MB|kB)",
        RegexOptions.Multiline)]
    private static partial Regex Details();
}
