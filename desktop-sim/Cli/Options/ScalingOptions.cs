using System.CommandLine;
using System.Globalization;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Options;

/// <summary>The bias and the gain, as every command takes them.</summary>
internal sealed class ScalingOptions
{
    private readonly Option<string?> _bias = new("--bias")
    {
        Description = $"The input code that the signal rides on; 'auto' tracks it [default: {Compiled.Settings.BiasText}]",
        HelpName = "auto|mid|CODE",
    };
    private readonly Option<string?> _gain = new("--gain")
    {
        Description = $"Above 0 and up to 4, or 'fit' for the largest at which no input can clip [default: {Compiled.Settings.GainText}]",
        HelpName = "GAIN|fit",
    };

    public ScalingOptions(Command command)
    {
        command.Options.Add(_bias);
        command.Options.Add(_gain);
    }

    public static double GainOf(int gainPpm) => gainPpm / (double)Scaling.UnitGain;

    /// <summary>The options, laid over the firmware's bias and gain. Its bias is an ADC code, and is scaled to the width.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inBits">The width of the input codes.</param>
    /// <param name="outBits">The width of the output codes.</param>
    /// <param name="isBoards">False for work that no board does, on which the firmware's settings have no say.</param>
    public Scaling Resolve(ParseResult parsed, int inBits, int outBits, bool isBoards = true)
    {
        var (bias, gainPpm) = isBoards ? (Compiled.Settings.Bias, Compiled.Settings.GainPpm) : (Scaling.AutoBias, Scaling.UnitGain);
        bias = bias < 0 ? bias : bias << inBits >> Settings.AdcBits;
        return new(inBits, outBits, GivenBias(parsed, inBits) ?? bias, GivenGainPpm(parsed) ?? gainPpm);
    }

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
