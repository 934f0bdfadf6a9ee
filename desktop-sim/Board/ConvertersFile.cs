using NanoUpsampler.Esp32;
using NanoUpsampler.Link;

namespace NanoUpsampler.Board;

/// <summary>The measured curves of a chip's ADC and DAC, as JSON. Every version that was ever read must keep opening.</summary>
internal static class ConvertersFile
{
    public const double MostVolts = 5;

    private const string Format = "nanoupsampler-converters";
    private const int Version = 2;
    private const int DacCodes = 256;
    private const int AdcCodes = BoardModel.TopAdcCode + 1;

    private static readonly JsonFormat Json = new(Format, Version, "converters file");

    /// <returns>The board, with the file's converters in place of its own.</returns>
    /// <exception cref="RefusedException">The file is missing, damaged, or of a later version.</exception>
    public static BoardModel FitTo(BoardModel model, string path) => Json.Read(path, text => Json.Parse(text, (Stored stored) => model with
    {
        AdcCurve = AdcCurve(stored.Adc),
        AdcNoiseCodes = Within("\"adcNoiseCodes\"", stored.AdcNoiseCodes, AdcCodes),
        AdcNoiseSequence = NoiseSequence(stored.AdcNoiseSequence ?? [0]),
        DacCurve = DacCurve(stored.DacVolts),
    }));

    private static (double Volts, double Code)[] AdcCurve(double[]?[] pairs)
    {
        var curve = new (double Volts, double Code)[pairs.Length];
        for (int index = 0; index < curve.Length; index++)
        {
            string name = $"\"adc\"[{index}]";
            curve[index] = pairs[index] is [double volts, double code]
                ? (Within($"the voltage of {name}", volts, MostVolts), Within($"the code of {name}", code, AdcCodes))
                : throw new FormatException($"{name} is not a pair of volts and code");
            if (index > 0 && (curve[index].Volts <= curve[index - 1].Volts || curve[index].Code < curve[index - 1].Code))
            {
                throw new FormatException($"\"adc\" must be rising, and {name} is not above the pair before it");
            }
        }

        return curve.Length >= 2 ? curve : throw new FormatException("\"adc\" needs at least two pairs of volts and code");
    }

    private static double[] NoiseSequence(double[] errors) => errors.Length > 0
        ? [.. errors.Select((error, index) => Within($"\"adcNoiseSequence\"[{index}]", error, AdcCodes, -AdcCodes))]
        : throw new FormatException("\"adcNoiseSequence\" needs at least one error");

    private static double[] DacCurve(double[] volts) => volts.Length == DacCodes
        ? [.. volts.Select((level, code) => Within($"\"dacVolts\"[{code}]", level, MostVolts))]
        : throw new FormatException($"\"dacVolts\" needs {DacCodes} values, and has {volts.Length}");

    private static double Within(string name, double value, double highest, double lowest = 0) =>
        value >= lowest && value <= highest ? value : throw new FormatException($"{name} is {value}, not from {lowest} to {highest}");

    private sealed record Stored(double[]?[] Adc, double AdcNoiseCodes, double[] DacVolts, double[]? AdcNoiseSequence = null);
}
