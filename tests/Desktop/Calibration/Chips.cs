using System.Text.Json;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Calibration;

/// <summary>Converters made by formula, with an ESP32's faults: a dead zone, ripple, a bend at the top, and a DAC with jumps.</summary>
internal static class Chips
{
    /// <summary>Each seed is another chip, with the speed of the esp32 board.</summary>
    public static BoardModel Bent(int seed)
    {
        var random = new Random(seed);
        var (deadVolts, kneeVolts, topVolts, bendCodes) = (Between(0.06, 0.2), Between(2.2, 2.7), Between(3, 3.25), Between(200, 450));
        var (rippleCodes, rippleVolts) = (Between(2, 12), Between(0.3, 0.9));
        var (dacZeroVolts, dacStepVolts, dacJumpVolts) = (Between(0.06, 0.13), Between(0.0116, 0.0122), Between(0.002, 0.01));
        return BoardModel.Esp32 with
        {
            AdcCurve = [.. Enumerable.Range(0, 101).Select(step => AdcPoint(step / 100.0))],
            AdcNoiseCodes = Between(1.5, 3.5),
            DacCurve = [.. Enumerable.Range(0, 256).Select(code => dacZeroVolts + (code * dacStepVolts) + (code / 64 * dacJumpVolts))],
        };

        double Between(double lowest, double highest) => double.Lerp(lowest, highest, random.NextDouble());

        (double Volts, double Code) AdcPoint(double share)
        {
            double volts = double.Lerp(deadVolts, topVolts, share);
            double bend = Math.Pow(Math.Max(volts - kneeVolts, 0) / (topVolts - kneeVolts), 2);
            double ripple = rippleCodes * double.SinPi(2 * volts / rippleVolts) * double.SinPi(share);
            return (volts, ((4095 - bendCodes) * share) + (bendCodes * bend) + ripple);
        }
    }

    /// <summary>
    /// Errors like a real chip's with no capacitor: Gaussian noise of 6 codes, and in a share of the readings a spike of 20 codes and
    /// up, which averages 80. With a share of 0.13 the rms is about 36.
    /// </summary>
    /// <param name="seed">Each gives other errors.</param>
    /// <param name="share">Of the readings that are spikes.</param>
    /// <param name="upwardShare">Of the spikes that go up.</param>
    public static double[] SpikyErrors(int seed, double share = 0.13, double upwardShare = 0.5)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 10_007).Select(_ => Math.Round(Error()))];

        double Error() => (6 * Gaussian(random)) + (random.NextDouble() < share ? Spike() : 0);

        double Spike() => (random.NextDouble() < upwardShare ? 1 : -1) * (20 - (60 * Math.Log(1 - random.NextDouble())));
    }

    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    /// <summary>A calibration that raises low codes and lowers high ones.</summary>
    public static int[] BowedKnots() => [.. Enumerable.Range(0, 257).Select(index => 90 + (17 * index) - (index * index / 130))];

    public static string ConvertersJson(BoardModel model) => JsonSerializer.Serialize(new
    {
        format = "nanoupsampler-converters",
        version = 2,
        adc = model.AdcCurve.Select(point => new[] { point.Volts, point.Code }),
        adcNoiseCodes = model.AdcNoiseCodes,
        adcNoiseSequence = model.AdcNoiseSequence,
        dacVolts = Enumerable.Range(0, 256).Select(model.DacVolts),
    });

    /// <summary>Ten seconds of a slow sine from 0.3 to 2.9 V, at 200 Hz.</summary>
    public static string WideSineCsv() => Csv(2000, seconds => 1.6 + (1.3 * double.SinPi(2 * 3.17 * seconds)));

    public static string Csv(int samples, Func<double, double> voltsAtSeconds) =>
        "Time (s),In (V)\n" + string.Concat(Enumerable.Range(0, samples).Select(row => $"{row / 200.0},{voltsAtSeconds(row / 200.0)}\n"));
}
