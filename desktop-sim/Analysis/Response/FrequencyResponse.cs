using System.Numerics;

namespace NanoUpsampler.Analysis;

/// <summary>What an integer table does to a tone. Frequencies are in cycles per input sample.</summary>
internal sealed class FrequencyResponse(KernelTable table)
{
    private const int BandPoints = 1000;

    private readonly double[] _impulse = table.Weights();

    /// <summary>The gain at any frequency up to half the output rate, 1 being unchanged.</summary>
    public double Gain(double frequency) => Mean(PhaseGains(frequency)).Magnitude;

    public double GainDb(double frequency) => Spectrum.ToDecibels(Gain(frequency));

    /// <summary>What a tone of power 1 comes out as: itself, and all its images together.</summary>
    public (double Tone, double Images) Powers(double frequency)
    {
        // The tone is what the phases have in common. By Parseval's theorem, the images are how they differ.
        Complex[] phases = PhaseGains(frequency);
        Complex tone = Mean(phases);
        return (Math.Pow(tone.Magnitude, 2), phases.Average(phase => Math.Pow((phase - tone).Magnitude, 2)));
    }

    public double ImageRejectionDb(double frequency)
    {
        var (tone, images) = Powers(frequency);
        return Spectrum.RatioDb(tone, images);
    }

    public double WorstImageRejectionDb(double band) => Across(band).Min(ImageRejectionDb);

    /// <summary>From the highest gain to the lowest, between DC and <paramref name="band"/>.</summary>
    public double RippleDb(double band)
    {
        double[] gains = [.. Across(band).Select(GainDb)];
        return gains.Max() - gains.Min();
    }

    private static IEnumerable<double> Across(double band) =>
        Enumerable.Range(0, BandPoints + 1).Select(point => band * point / BandPoints);

    private static Complex Mean(Complex[] values) => values.Aggregate(Complex.Add) / values.Length;

    private Complex[] PhaseGains(double frequency)
    {
        var gains = new Complex[table.Factor];
        var step = Complex.FromPolarCoordinates(1, -2 * Math.PI * frequency / table.Factor);
        Complex turn = Complex.One;
        for (int index = 0; index < _impulse.Length; index++, turn *= step)
        {
            gains[index % gains.Length] += _impulse[index] * turn;
        }

        return gains;
    }
}
