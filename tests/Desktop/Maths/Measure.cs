using System.Numerics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

/// <summary>Measurements from their definitions, sharing nothing with the product's own.</summary>
internal static class Measure
{
    public const int Middle = 32768;

    public static Scaling SixteenBits { get; } = new(16, 16, Scaling.MidBias);

    public static double[] Weights(KernelTable table) => [.. table.Impulse().Select(weight => weight / (double)KernelTable.One)];

    public static double Magnitude(double[] values, double cyclesPerSample)
    {
        var z = Complex.FromPolarCoordinates(1, 2 * Math.PI * cyclesPerSample);
        return values.Aggregate(Complex.Zero, (sum, value) => (sum * z) + value).Magnitude;
    }

    /// <summary>At <paramref name="frequency"/> cycles per input sample.</summary>
    public static double Gain(KernelTable table, double frequency) => Magnitude(Weights(table), frequency / table.Factor) / table.Factor;

    public static double Decibels(double amplitude) => 20 * Math.Log10(amplitude);

    public static double RejectionDb(KernelTable table, double frequency)
    {
        double[] weights = Weights(table);
        var images = Enumerable.Range(0, table.Factor);
        double[] powers = [.. images.Select(image => Math.Pow(Magnitude(weights, (image + frequency) / table.Factor), 2))];
        return 10 * Math.Log10(powers[0] / powers[1..].Sum());
    }

    public static IEnumerable<double> UpTo(double band, int steps) => Enumerable.Range(0, steps + 1).Select(step => band * step / steps);

    public static ushort[] Stream(KernelTable table, ushort[] input) => Upsampler.Create(table, SixteenBits).Run(input);

    /// <summary>Output n is the input's value at n less the delay.</summary>
    public static ushort[] Delayed(int points, ushort[] input, int numerator, int denominator)
    {
        var resampler = new FarrowResampler(points, 1, 1, SixteenBits, numerator, denominator);
        ushort[] output = new ushort[resampler.OutputsFor(input.Length)];
        resampler.Process(input, input.Length, output);
        return output;
    }

    /// <summary>Noise over half the range, which no kernel here can clip.</summary>
    public static ushort[] Noise(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (ushort)random.Next(Middle / 2, 3 * Middle / 2))];
    }
}
