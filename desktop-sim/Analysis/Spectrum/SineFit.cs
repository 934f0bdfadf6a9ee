using MathNet.Numerics.LinearAlgebra;

namespace NanoUpsampler.Analysis;

/// <summary>The sine and offset that fit some samples best, by least squares, as IEEE 1241 tests a converter.</summary>
/// <param name="CyclesPerSample">Its frequency.</param>
/// <param name="Amplitude">Its peak, from the offset.</param>
/// <param name="Offset">The level that it rides on.</param>
/// <param name="ResidualPower">The mean square of all that is left: noise and distortion.</param>
internal sealed record SineFit(double CyclesPerSample, double Amplitude, double Offset, double ResidualPower)
{
    // Each narrows the search to two thirds, so these leave a hundred-millionth of a cycle over all the samples.
    private const int SearchSteps = 48;

    /// <summary>The sine's angle at the first sample.</summary>
    public double PhaseRadians { get; private init; }

    /// <summary>Signal to noise and distortion.</summary>
    public double SinadDb => Spectrum.RatioDb(Amplitude * Amplitude / 2, ResidualPower);

    /// <param name="cyclesPerSample">The frequency.</param>
    /// <param name="samples">What to fit.</param>
    /// <param name="window">A weight for each sample. A taper keeps a strong tone nearby from pulling at the fit.</param>
    public static SineFit At(double cyclesPerSample, IReadOnlyList<double> samples, double[]? window = null)
    {
        double[,] gram = new double[3, 3];
        double[] moments = new double[3];
        for (int index = 0; index < samples.Count; index++)
        {
            var (sin, cos) = double.SinCosPi(2 * cyclesPerSample * index);
            ReadOnlySpan<double> terms = [sin, cos, 1];
            for (int row = 0; row < terms.Length; row++)
            {
                double weighted = terms[row] * (window?[index] ?? 1);
                moments[row] += weighted * samples[index];
                for (int column = 0; column < terms.Length; column++)
                {
                    gram[row, column] += weighted * terms[column];
                }
            }
        }

        Vector<double> weights = CreateMatrix.DenseOfArray(gram).LU().Solve(CreateVector.Dense(moments));
        double squares = 0;
        for (int index = 0; index < samples.Count; index++)
        {
            var (sin, cos) = double.SinCosPi(2 * cyclesPerSample * index);
            double residual = samples[index] - (weights[0] * sin) - (weights[1] * cos) - weights[2];
            squares += residual * residual;
        }

        return new(cyclesPerSample, double.Hypot(weights[0], weights[1]), weights[2], squares / samples.Count)
        {
            PhaseRadians = Math.Atan2(weights[1], weights[0]),
        };
    }

    /// <summary>Finds the frequency too: it is within one cycle, over all the samples, of the spectrum's peak.</summary>
    public static SineFit Find(double[] samples)
    {
        double peak = Spectrum.Of(samples, rateHz: 1).PeakHz;
        double oneCycle = 1.0 / samples.Length;
        var (low, high) = (Math.Max(peak - oneCycle, oneCycle / 4), Math.Min(peak + oneCycle, 0.5 - (oneCycle / 4)));
        for (int step = 0; step < SearchSteps; step++)
        {
            var (left, right) = (double.Lerp(low, high, 1 / 3.0), double.Lerp(low, high, 2 / 3.0));
            (low, high) = At(left, samples).ResidualPower < At(right, samples).ResidualPower ? (low, right) : (left, high);
        }

        return At((low + high) / 2, samples);
    }

    /// <summary>The samples less this sine and its offset.</summary>
    public double[] Residual(double[] samples) =>
        [.. samples.Select((sample, at) => sample - Offset - (Amplitude * Math.Sin((Math.Tau * CyclesPerSample * at) + PhaseRadians)))];
}
