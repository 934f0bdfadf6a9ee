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

    /// <summary>A calibration that raises low codes and lowers high ones.</summary>
    public static int[] BowedKnots() => [.. Enumerable.Range(0, 257).Select(index => 90 + (17 * index) - (index * index / 130))];

    public static string ConvertersJson(BoardModel model) => JsonSerializer.Serialize(new
    {
        format = "nanoupsampler-converters",
        version = 1,
        adc = model.AdcCurve.Select(point => new[] { point.Volts, point.Code }),
        adcNoiseCodes = model.AdcNoiseCodes,
        dacVolts = Enumerable.Range(0, 256).Select(model.DacVolts),
    });

    /// <summary>Ten seconds of a slow sine from 0.3 to 2.9 V, at 200 Hz.</summary>
    public static string WideSineCsv() => Csv(2000, seconds => 1.6 + (1.3 * double.SinPi(2 * 3.17 * seconds)));

    public static string Csv(int samples, Func<double, double> voltsAtSeconds) =>
        "Time (s),In (V)\n" + string.Concat(Enumerable.Range(0, samples).Select(row => $"{row / 200.0},{voltsAtSeconds(row / 200.0)}\n"));
}
