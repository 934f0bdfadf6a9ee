using System.Numerics;

namespace NanoUpsampler.Scope;

/// <summary>
/// Each change between two points, times the trend of the points around them. That is positive at a step, whether up or down,
/// and zero on average in noise, so a staircase gives a pulse train.
/// </summary>
internal sealed class EdgeSignal
{
    private readonly double[] _pulses;
    private readonly double _mean;

    private EdgeSignal(double[] pulses) => (_pulses, _mean) = (pulses, SignalMath.Mean(pulses));

    public ReadOnlySpan<double> Pulses => _pulses;

    /// <summary>The height of a spectral line that has every pulse in phase.</summary>
    public double Total => _mean * _pulses.Length;

    /// <param name="values">The DAC pin.</param>
    /// <param name="reach">The points on each side that give the trend. More suit small steps in noise.</param>
    public static EdgeSignal Of(ReadOnlySpan<double> values, int reach)
    {
        double[] sums = new double[values.Length + 1];
        for (int point = 0; point < values.Length; point++)
        {
            sums[point + 1] = sums[point] + values[point];
        }

        double[] pulses = new double[values.Length - 1];
        for (int point = reach; point + reach + 2 <= values.Length; point++)
        {
            double trend = sums[point + reach + 2] - sums[point + 2] - (sums[point] - sums[point - reach]);
            pulses[point] = (values[point + 1] - values[point]) * trend;
        }

        return new(pulses);
    }

    /// <summary>How well a stretch keeps to a grid that is already known.</summary>
    public static double Coherence(Pin pin, Stretch stretch, StepGrid grid) =>
        Of(pin[stretch], (int)Math.Ceiling(Math.Min(grid.Period / 2, 16))).Coherence(1 / grid.Period);

    /// <summary>With the tallest hundredth cut down, so that a few wraps cannot drown the ordinary steps.</summary>
    public EdgeSignal Limited()
    {
        double limit = MathNet.Numerics.Statistics.ArrayStatistics.QuantileInplace(Array.ConvertAll(_pulses, Math.Abs), 0.99);
        return new(Array.ConvertAll(_pulses, pulse => Math.Clamp(pulse, -limit, limit)));
    }

    /// <summary>How well the pulses keep to a frequency, in cycles a point: 1 if all fall on its beat.</summary>
    public double Coherence(double frequency) => Line(frequency).Magnitude / Total;

    public StepGrid Grid(double frequency) => new(-Line(frequency).Phase / Math.Tau / frequency, 1 / frequency);

    /// <summary>The top of the spectral line near <paramref name="frequency"/>.</summary>
    public double Refine(double frequency)
    {
        foreach (double cycles in (ReadOnlySpan<double>)[0.3, 0.1])
        {
            double step = cycles / _pulses.Length;
            frequency += step * SignalMath.Vertex(Coherence(frequency - step), Coherence(frequency), Coherence(frequency + step));
        }

        return frequency;
    }

    private Complex Line(double frequency)
    {
        // A pulse lies halfway between its two points.
        Complex phasor = Complex.FromPolarCoordinates(1, -Math.PI * frequency);
        Complex turn = phasor * phasor;
        Complex sum = 0;
        foreach (double pulse in _pulses)
        {
            sum += (pulse - _mean) * phasor;
            phasor *= turn;
        }

        return sum;
    }
}
