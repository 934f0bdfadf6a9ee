using System.Globalization;

namespace NanoUpsampler.Link;

/// <summary>A board's settings as its console reads and writes them.</summary>
internal static class SettingsText
{
    extension(Settings settings)
    {
        /// <summary>As PROCess? and BENCh? take them.</summary>
        public string ParametersWithoutRate =>
            $"{settings.Kernel},{settings.Factor},{settings.OutputText},{settings.BiasText},{settings.GainText}";

        /// <summary>As CONFigure takes them.</summary>
        public string Parameters => $"{settings.ParametersWithoutRate},{settings.RateHz}";

        /// <summary>Reads what CONFigure? answers and, after a semicolon, what MEDian? does. Without that, the median is 1.</summary>
        /// <exception cref="FormatException">Its message names the setting that is wrong.</exception>
        public static Settings ParseWithMedian(string replies) => replies.Split(';') switch
        {
            [var six] => Settings.Parse(six),
            [var six, "1" or "3" or "5"] => Settings.Parse(six) with { Median = replies[^1] - '0' },
            _ => throw Bad("median", replies.Split(';', 2)[1]),
        };

        /// <summary>Reads what CONFigure? answers, which leaves out the median.</summary>
        /// <exception cref="FormatException">Its message names the setting that is wrong.</exception>
        public static Settings Parse(string parameters) =>
            parameters.ToLowerInvariant().Split(',') is [var kernel, var factor, var output, var bias, var gain, var rate]
            ? new(
                IsKernelName(kernel) ? kernel : throw Bad("kernel", kernel),
                Whole("factor", factor, 1, KernelTable.MaxFactor),
                output is "dac" or "i2s" ? output == "i2s" : throw Bad("output", output),
                bias switch { "auto" => Scaling.AutoBias, "mid" => Scaling.MidBias, _ => Whole("bias", bias, 0, Settings.TopAdcCode) },
                gain == "fit" ? Scaling.FitGain : ParseGainPpm(gain),
                Whole("rate", rate, 1, Settings.MaxRateHz))
            : throw new FormatException("there must be six settings, with no comma in any");

        public static int ParseGainPpm(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double gain)
            && Math.Round(gain * Scaling.UnitGain) is >= 1 and <= Scaling.MaxGain and var ppm
                ? (int)ppm
                : throw Bad("gain", text);

        public static bool IsKernelName(string text) =>
            text.Length is > 0 and <= 32 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' or '_');
    }

    private static int Whole(string setting, string text, int lowest, int highest) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value >= lowest && value <= highest
            ? value
            : throw Bad(setting, text);

    private static FormatException Bad(string setting, string text) => new($"the {setting} cannot be '{LineChannel.Excerpt(text)}'");
}
