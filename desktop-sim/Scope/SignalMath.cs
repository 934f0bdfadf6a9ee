using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace NanoUpsampler.Scope;

/// <summary>Small sums that the fitting needs everywhere.</summary>
internal static class SignalMath
{
    public static double Square(double value) => value * value;

    public static int Modulo(int value, int divisor) => ((value % divisor) + divisor) % divisor;

    public static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    public static double Range(IEnumerable<double> values) => values.Max() - values.Min();

    public static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Select(Square).DefaultIfEmpty().Average());

    /// <summary>The standard deviation of zero-mean Gaussian values, of which some may be wild.</summary>
    public static double RobustDeviation(IEnumerable<double> values) => 1.4826 * values.Select(Math.Abs).DefaultIfEmpty().Median();

    /// <summary>The values between whole indexes, by a straight line; beyond the ends, the end's.</summary>
    public static double Interpolate(double[] values, double position)
    {
        position = Math.Clamp(position, 0, values.Length - 1);
        int below = Math.Min((int)position, values.Length - 2);
        return values[below] + ((position - below) * (values[below + 1] - values[below]));
    }

    /// <summary>Where the parabola through three evenly spaced values peaks, from -1 to 1.</summary>
    public static double Vertex(double before, double at, double after) =>
        before + after < 2 * at ? Math.Clamp((after - before) / (2 * ((2 * at) - before - after)), -1, 1) : 0;

    /// <summary>
    /// The spectrum's magnitudes, with the mean removed and at least twofold padding. Bin k is at k / (2 × length) cycles a
    /// value.
    /// </summary>
    public static double[] Magnitudes(ReadOnlySpan<double> values)
    {
        double mean = Mean(values);
        var bins = new Complex[2 * BitOperations.RoundUpToPowerOf2((uint)values.Length)];
        for (int index = 0; index < values.Length; index++)
        {
            bins[index] = values[index] - mean;
        }

        Fourier.Forward(bins, FourierOptions.NoScaling);
        return Array.ConvertAll(bins[..(bins.Length / 2)], bin => Math.Sqrt(Square(bin.Real) + Square(bin.Imaginary)));
    }
}
