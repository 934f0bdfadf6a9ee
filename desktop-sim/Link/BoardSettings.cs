using System.Globalization;

namespace NanoUpsampler.Link;

/// <summary>The six settings of a board. Bias and gain are as <see cref="NanoUpsampler.Scaling"/> takes them.</summary>
internal sealed record BoardSettings(string Kernel, int Factor, bool UsesI2s, int Bias, int GainPpm, int RateHz)
{
    /// <summary>The name under which a board plays the table that was loaded into it.</summary>
    public const string UserKernel = "user";

    public const int AdcBits = 12;
    public const int TopAdcCode = (1 << AdcBits) - 1;
    public const int MaxRateHz = 1_000_000;

    public bool PlaysUserTable => Kernel == UserKernel;

    public Scaling Scaling => new(AdcBits, UsesI2s ? 16 : 8, Bias, GainPpm);

    public string OutputText => UsesI2s ? "i2s" : "dac";

    public string BiasText => TextOfBias(Bias);

    public string GainText => GainPpm == Scaling.FitGain ? "fit" : $"{GainPpm / (decimal)Scaling.UnitGain}";

    /// <summary>As PROCess? and BENCh? take them.</summary>
    public string ParametersWithoutRate => $"{Kernel},{Factor},{OutputText},{BiasText},{GainText}";

    /// <summary>As CONFigure takes them.</summary>
    public string Parameters => $"{ParametersWithoutRate},{RateHz}";

    /// <summary>Reads what CONFigure? answers.</summary>
    /// <exception cref="FormatException">Its message names the setting that is wrong.</exception>
    public static BoardSettings Parse(string parameters) =>
        parameters.ToLowerInvariant().Split(',') is [var kernel, var factor, var output, var bias, var gain, var rate]
        ? new(
            IsKernelName(kernel) ? kernel : throw Bad("kernel", kernel),
            Whole("factor", factor, 1, KernelTable.MaxFactor),
            output is "dac" or "i2s" ? output == "i2s" : throw Bad("output", output),
            bias switch { "auto" => Scaling.AutoBias, "mid" => Scaling.MidBias, _ => Whole("bias", bias, 0, TopAdcCode) },
            gain == "fit" ? Scaling.FitGain : ParseGainPpm(gain),
            Whole("rate", rate, 1, MaxRateHz))
        : throw new FormatException("there must be six settings, with no comma in any");

    public static string TextOfBias(int bias) => bias switch
    {
        Scaling.AutoBias => "auto",
        Scaling.MidBias => "mid",
        _ => $"{bias}",
    };

    public static int ParseGainPpm(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double gain)
        && Math.Round(gain * Scaling.UnitGain) is >= 1 and <= Scaling.MaxGain and var ppm
            ? (int)ppm
            : throw Bad("gain", text);

    public static bool IsKernelName(string text) =>
        text.Length is > 0 and <= 32 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' or '_');

    /// <summary>All but the rate, which has no say in the codes.</summary>
    public string DescribeArithmetic() => $"{Kernel}, factor {Factor}, bias {BiasText}, gain {GainText}, output {OutputText}";

    public override string ToString() => $"{DescribeArithmetic()}, rate {RateHz} Hz";

    private static int Whole(string setting, string text, int lowest, int highest) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value >= lowest && value <= highest
            ? value
            : throw Bad(setting, text);

    private static FormatException Bad(string setting, string text) => new($"the {setting} cannot be '{LineChannel.Excerpt(text)}'");
}
