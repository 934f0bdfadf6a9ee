namespace NanoUpsampler.Esp32;

/// <summary>A kind of board: its converters and its speed. docs/simulator.md has the sources.</summary>
/// <param name="Name">What --board calls it.</param>
/// <param name="NanosecondsPerInstruction">The unit of every <see cref="Cost"/>. 0 for a board that takes no time.</param>
/// <param name="AdcCurve">Points from volts to codes, joined by straight lines.</param>
/// <param name="AdcNoiseCodes">The standard deviation of the ADC's noise.</param>
/// <param name="DacZeroVolts">The DAC's output at code 0.</param>
/// <param name="DacVoltsPerCode">The DAC's step.</param>
internal sealed record BoardModel(
    string Name,
    int NanosecondsPerInstruction,
    (double Volts, double Code)[] AdcCurve,
    double AdcNoiseCodes,
    double DacZeroVolts,
    double DacVoltsPerCode)
{
    public const int TopAdcCode = 4095;

    public static BoardModel Ideal { get; } = new("ideal", 0, [(0, 0), (3.3, 4096)], 0, 0, 3.3 / 256);

    // Nine useful bits of twelve are the noise of a step of 8 codes.
    public static BoardModel Esp32 { get; } = new(
        "esp32",
        NanosecondsPerInstruction: 740,
        AdcCurve: [(0.17, 0), (0.819, 823), (1.641, 1814), (2.462, 2811), (3.1, 4095)],
        AdcNoiseCodes: 8 / Math.Sqrt(12),
        DacZeroVolts: 0.114,
        DacVoltsPerCode: (3.171 - 0.114) / 255);

    /// <summary>A build of the runtime that fits the flash cache badly.</summary>
    public static BoardModel SlowEsp32 { get; } = Esp32 with { Name = "esp32-slow", NanosecondsPerInstruction = 1300 };

    public static IReadOnlyList<BoardModel> All { get; } = [Ideal, Esp32, SlowEsp32];

    /// <summary>The volts at each of the DAC's codes, where those were measured. They stand in for its straight line.</summary>
    public double[]? DacCurve { get; init; }

    /// <summary>Errors in codes, added to successive readings, round and round.</summary>
    public double[] AdcNoiseSequence { get; init; } = [0];

    public bool TakesTime => NanosecondsPerInstruction > 0;

    public double LowestVolts => AdcCurve[0].Volts;

    public double HighestVolts => AdcCurve[^1].Volts;

    /// <summary>The voltage that stands for a level from -1 to 1 of the ADC's full scale.</summary>
    public double VoltsAt(double level) => LowestVolts + ((level + 1) / 2 * (HighestVolts - LowestVolts));

    public double DacVolts(int code) => DacCurve?[code] ?? (DacZeroVolts + (code * DacVoltsPerCode));

    /// <summary>The code before noise, rounding and saturation.</summary>
    public double ExactAdcCode(double volts)
    {
        var (lower, upper) = (0, AdcCurve.Length - 1);
        while (upper - lower > 1)
        {
            int middle = (lower + upper) / 2;
            (lower, upper) = volts > AdcCurve[middle].Volts ? (middle, upper) : (lower, middle);
        }

        var (from, to) = (AdcCurve[lower], AdcCurve[upper]);
        return from.Code + ((volts - from.Volts) * (to.Code - from.Code) / (to.Volts - from.Volts));
    }
}
