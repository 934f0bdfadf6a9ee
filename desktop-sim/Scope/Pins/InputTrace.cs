using NanoUpsampler.Analysis;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>The signal at the ADC pin, with the oscilloscope's noise smoothed away and its edges and corners kept.</summary>
internal sealed class InputTrace
{
    private static readonly double[][] Parabolas = [.. new[] { 2, 4, 8, 16, 32 }.Select(ParabolaWeights)];
    private static readonly double[] NoiseGains = [.. Parabolas.Select(weights => Math.Sqrt(Vectors.Dot(weights, weights)))];

    private readonly double[] _smooth;

    public InputTrace(Pin pin)
    {
        Pin = pin;
        Noise = MeasureNoise(pin);
        _smooth = [.. Enumerable.Range(0, pin.Values.Length).Select(Smooth)];
    }

    public Pin Pin { get; }

    /// <summary>The standard deviation of one point, before smoothing.</summary>
    public double Noise { get; }

    public double At(double point) => Interpolate(_smooth, point);

    public bool Covers(double point) => point >= 0 && point <= _smooth.Length - 1;

    /// <summary>Whether the signal jumps within <paramref name="reach"/> points, so that a reading may fall on either side.</summary>
    public bool JumpsNear(double point, double reach)
    {
        double near = Math.Abs(At(point + reach) - At(point - reach));
        double far = Math.Abs(At(point + (3 * reach)) - At(point - (3 * reach)));
        return near > Math.Max(0.2, 8 * Noise) && near > 0.7 * far && near < 1.5 * far;
    }

    /// <summary>The signal every so many points, followed with some play so that noise does not move it.</summary>
    public double[] Course(Stretch stretch, double points)
    {
        double value = At(stretch.Start);
        return [.. Enumerable.Range(0, (int)(stretch.Length / points) + 1)
            .Select(index => At(stretch.Start + (index * points)))
            .Select(next => value = Math.Clamp(value, next - (2 * Noise), next + (2 * Noise)))];
    }

    // Savitzky and Golay's weights: the middle of a least-squares parabola.
    private static double[] ParabolaWeights(int reach)
    {
        var offsets = Enumerable.Range(-reach, (2 * reach) + 1);
        double[] weights = [.. offsets.Select(offset => (3.0 * reach * (reach + 1)) - 1 - (5 * offset * offset))];
        double sum = weights.Sum();
        return [.. weights.Select(weight => weight / sum)];
    }

    // Noise that the oscilloscope's bandwidth has smoothed is stronger between wider parabolas than from point to point.
    private static double MeasureNoise(Pin pin)
    {
        double fine = Math.Max(NoiseBetween([1], Parabolas[0], pin.Values), (pin.ScopeStep / Math.Sqrt(12)) + 1e-4);
        return Math.Clamp(NoiseBetween(Parabolas[1], Parabolas[2], pin.Values), fine, 3 * fine);
    }

    // The white noise that would set two smoothings as far apart. The median leaves out edges and corners.
    private static double NoiseBetween(double[] narrow, double[] wide, double[] values)
    {
        int margin = (wide.Length - narrow.Length) / 2;
        double[] difference = [.. wide.Select((weight, index) => weight - narrow.ElementAtOrDefault(index - margin))];
        int starts = Math.Min(values.Length - wide.Length, 1 << 16);
        var gaps = Enumerable.Range(0, starts).Select(start => Vectors.Dot(difference, values.AsSpan(start)));
        return RobustDeviation(gaps) / Math.Sqrt(Vectors.Dot(difference, difference));
    }

    // The widest parabola that agrees, within the noise, with every narrower one.
    private double Smooth(int point)
    {
        const double Deviations = 3;
        double[] values = Pin.Values;
        double estimate = values[point];
        (double low, double high) = (estimate - ((Deviations + 1) * Noise), estimate + ((Deviations + 1) * Noise));
        for (int width = 0; width < Parabolas.Length; width++)
        {
            int reach = Parabolas[width].Length / 2;
            double wider = point < reach || point + reach >= values.Length
                ? double.NaN
                : Vectors.Dot(Parabolas[width], values.AsSpan(point - reach));
            if (!(wider >= low && wider <= high))
            {
                break;
            }

            double margin = Deviations * Noise * NoiseGains[width];
            (estimate, low, high) = (wider, Math.Max(low, wider - margin), Math.Min(high, wider + margin));
        }

        return estimate;
    }
}
