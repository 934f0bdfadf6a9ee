using System.Globalization;

namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>Settings that the firmware plays for a while.</summary>
internal sealed record Scene(
    string Kernel, int Factor, int RateHz, bool UsesI2s, int Bias = Scaling.MidBias, int GainPpm = Scaling.UnitGain)
{
    /// <summary>The fewest inputs in a scene: each part of the scripted signal twice.</summary>
    public const int Inputs = 96;

    /// <summary>The weights of the kernel "user", at factor 2. They are not symmetric, and do not pass DC.</summary>
    public static IReadOnlyList<int> UserWeights { get; } = [-1_500_001, 3_000_000, 17_000_003, 12_345_678, 999_999, -2_000_000, 54_321];

    /// <summary>The inverse of what the scripted ADC reads in a pause, which is 200 + 14 × the DAC's code.</summary>
    public static AdcCorrection Correction { get; } =
        new([.. Enumerable.Sequence(0, 4096, 16).Select(code => (int)Math.Clamp(Math.Round((code - 200) * 16 / 14.0), 0, 4095))]);

    public bool IsCalibrated { get; init; }

    /// <summary>Readings for each input.</summary>
    public int Median { get; init; } = 1;

    /// <summary>How many beats a stall takes out of it.</summary>
    public int MissedBeats { get; init; }

    public int BeatsPerSecond => UsesI2s ? RateHz : RateHz * Factor;

    public int MissedOutputs => UsesI2s ? MissedBeats * Factor : MissedBeats;

    /// <summary>As CONFigure takes and gives them.</summary>
    public string Settings => string.Join(
        ',',
        Kernel,
        Factor,
        UsesI2s ? "I2S" : "DAC",
        Bias switch { Scaling.AutoBias => "AUTO", Scaling.MidBias => "MID", _ => $"{Bias}" },
        GainPpm == Scaling.FitGain ? "FIT" : ((decimal)GainPpm / Scaling.UnitGain).ToString(CultureInfo.InvariantCulture),
        RateHz);

    /// <summary>The desktop's upsampler for these settings.</summary>
    public Upsampler NewUpsampler() => Upsampler.Create(
        Kernel == "user" ? new KernelTable(Kernel, Factor, [.. UserWeights], 0) : Kernels.Build(Kernel, Factor),
        new Scaling(12, UsesI2s ? 16 : 8, Bias, GainPpm));
}
