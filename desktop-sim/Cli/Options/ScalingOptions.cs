using System.CommandLine;
using System.Globalization;
using NanoUpsampler.Files;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Options;

/// <summary>The bias and the gain, as every command takes them.</summary>
internal sealed class ScalingOptions
{
    private readonly Option<string?> _bias = new("--bias") { HelpName = "auto|mid|CODE" };
    private readonly Option<string?> _gain = new("--gain")
    {
        Description = "Above 0 and up to 4, or 'fit' for the largest at which no input can clip [default: 1]",
        HelpName = "GAIN|fit",
    };

    private readonly int _defaultBias;

    public ScalingOptions(Command command, int defaultBias = Scaling.AutoBias)
    {
        _defaultBias = defaultBias;
        _bias.Description = $"The input code that the signal rides on; 'auto' tracks it [default: {Settings.TextOfBias(defaultBias)}]";
        command.Options.Add(_bias);
        command.Options.Add(_gain);
    }

    public static double GainOf(int gainPpm) => gainPpm / (double)Scaling.UnitGain;

    public Scaling Resolve(ParseResult parsed, int inBits, int outBits) =>
        new(inBits, outBits, GivenBias(parsed, inBits) ?? _defaultBias, GivenGainPpm(parsed) ?? Scaling.UnitGain);

    public int? GivenBias(ParseResult parsed, int inBits) => parsed.GetValue(_bias)?.ToLowerInvariant() switch
    {
        null => null,
        "auto" => Scaling.AutoBias,
        "mid" => Scaling.MidBias,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int code) && code < 1 << inBits => code,
        var text => throw new InputException($"--bias must be auto, mid or a code from 0 to {(1 << inBits) - 1}, not '{text}'."),
    };

    public int? GivenGainPpm(ParseResult parsed) => parsed.GetValue(_gain)?.ToLowerInvariant() switch
    {
        null => null,
        "fit" => Scaling.FitGain,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double gain)
            && gain * Scaling.UnitGain is >= 1 and <= Scaling.MaxGain => (int)Math.Round(gain * Scaling.UnitGain),
        var text => throw new InputException($"--gain must be 'fit' or a number from 0.000001 to 4, not '{text}'."),
    };
}
