using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>A line in the output's spectrum other than the tone: an image, a harmonic, or interference.</summary>
/// <param name="FrequencyHz">Where it is.</param>
/// <param name="LevelDb">Relative to the tone at the output.</param>
internal sealed record Spur(double FrequencyHz, double LevelDb);

/// <summary>What became of a sine.</summary>
/// <param name="Tone">Its frequency, and its gain from pin to pin.</param>
/// <param name="SinadDb">At the DAC pin, the tone's power over that of all else, the oscilloscope's noise included.</param>
/// <param name="Spurs">The strongest first.</param>
/// <param name="Output">The DAC pin's spectrum, relative to the tone.</param>
internal sealed record ToneMeasurement(ResponsePoint Tone, double SinadDb, Spur[] Spurs, Spectrum Output) : Measurement
{
    private const double FewestCycles = 2;
    private const int PointsPerCycleToFind = 16;
    private const int MostSpurs = 64;

    // A poor generator's harmonics are weaker than this, and a triangle's third is stronger.
    private const double PureDb = 26;

    // The DAC pin is the one with the images. A generator's own spurs are its first few harmonics.
    private const double GeneratorHarmonics = 5.5;
    private const double SwappedDb = 6;

    // An 8-bit oscilloscope makes weaker spurs than this of its own.
    private const double FaintestImageDb = -50;

    // Noise alone stands this far over its median in one bin of a thousand million.
    private const double ProminenceDb = 15;

    // Any deeper, and a spur could be the window's leakage from a stronger one.
    private const double DeepestSpurDb = -90;

    // In bins of the spectrum, which has two to four for each cycle that the capture holds.
    private const int LobeBins = 6;
    private const int NoiseBins = 200;

    public override string Kind => "tone";

    /// <returns>Null unless the ADC pin carries one sine.</returns>
    /// <exception cref="RefusedException">It does, but that cannot be measured.</exception>
    public static ToneMeasurement? IfTone(ProbedPins pins)
    {
        // The fit is slow, and is not needed to see that the strongest line is a small part of the signal.
        var lines = Spectrum.Of(pins.Adc.Values, rateHz: 1);
        if (lines.Decibels.Max() < Spectrum.ToDecibels(pins.Adc.Values.StandardDeviation() / 2))
        {
            return null;
        }

        double[] taper = Window.Hann(pins.Length);
        double roughCycles = Math.Max(lines.PeakHz, FewestCycles / pins.Length);
        int run = Math.Max(1, (int)(1 / roughCycles / PointsPerCycleToFind));
        double cyclesPerPoint = SineFit.Find(pins.Adc.Average(pins.Adc.Whole, run)).CyclesPerSample / run;
        var input = SineFit.At(cyclesPerPoint, pins.Adc.Values, taper);
        Spectrum inputRest = Relative(input, input.Residual(pins.Adc.Values));
        if (!(inputRest.Decibels.Max() < -PureDb && input.SinadDb > 0))
        {
            return null;
        }

        if (cyclesPerPoint * pins.Length < FewestCycles)
        {
            throw new RefusedException($"It holds less than {FewestCycles} cycles of the signal. Capture 20 or more.");
        }

        double frequencyHz = cyclesPerPoint * pins.PointsPerSecond;
        var output = SineFit.At(cyclesPerPoint, pins.Dac.Values, taper);
        Spectrum rest = Relative(output, output.Residual(pins.Dac.Values));
        if (!Stands(0, frequencyHz, rest) || output.SinadDb < -PureDb)
        {
            throw new RefusedException($"The ADC pin carries a tone of {frequencyHz:0.###} Hz, and it does not show on the DAC pin. "
                + "Check the probes, and that the tone is below half the ADC's rate.");
        }

        var gain = Complex.FromPolarCoordinates(pins.Scale * output.Amplitude / input.Amplitude, output.PhaseRadians - input.PhaseRadians);
        return new(new(frequencyHz, gain), output.SinadDb, FindSpurs(rest), Relative(output, pins.Dac.Values))
        {
            LooksSwapped = ImageDb(inputRest) > Math.Max(ImageDb(rest) + SwappedDb, FaintestImageDb),
        };

        Spectrum Relative(SineFit to, double[] values) =>
            Spectrum.Of(Array.ConvertAll(values, value => value / to.Amplitude), pins.PointsPerSecond);

        double ImageDb(Spectrum spectrum) =>
            FindSpurs(spectrum).FirstOrDefault(spur => !IsLowHarmonic(spur.FrequencyHz / frequencyHz))?.LevelDb ?? Spectrum.FloorDb;
    }

    private static bool IsLowHarmonic(double order) => order < GeneratorHarmonics && Math.Abs(order - Math.Round(order)) < 0.02;

    private static Spur[] FindSpurs(Spectrum rest)
    {
        double[] levels = rest.Decibels;
        return [.. Enumerable.Range(LobeBins, Math.Max(levels.Length - (2 * LobeBins), 0))
            .Where(bin => levels[bin] > DeepestSpurDb && levels[bin] == levels[(bin - LobeBins)..(bin + LobeBins + 1)].Max())
            .OrderByDescending(bin => levels[bin])
            .Take(16 * MostSpurs)
            .Select(Summit)
            .Where(spur => Stands(spur.LevelDb, spur.FrequencyHz, rest))
            .Take(MostSpurs)
            .OrderByDescending(spur => spur.LevelDb)];

        Spur Summit(int bin)
        {
            double offset = SignalMath.Vertex(levels[bin - 1], levels[bin], levels[bin + 1]);
            return new((bin + offset) * rest.BinHz, levels[bin] + ((levels[bin + 1] - levels[bin - 1]) * offset / 4));
        }
    }

    // Whether a line stands out from the noise around it.
    private static bool Stands(double levelDb, double frequencyHz, Spectrum rest) =>
        levelDb > rest.Between(frequencyHz - (NoiseBins * rest.BinHz), frequencyHz + (NoiseBins * rest.BinHz)).Median() + ProminenceDb;
}
