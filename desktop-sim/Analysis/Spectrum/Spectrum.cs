using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace NanoUpsampler.Analysis;

/// <summary>An amplitude spectrum from 0 to half the rate, in which a sine of amplitude 1 peaks at 0 dB.</summary>
/// <param name="Decibels">One level for each bin.</param>
/// <param name="BinHz">The step from one bin to the next.</param>
internal sealed record Spectrum(double[] Decibels, double BinHz)
{
    /// <summary>Stands for silence, which has no logarithm.</summary>
    public const double FloorDb = -200;

    /// <summary>The frequency of the highest bin.</summary>
    public double PeakHz => Array.IndexOf(Decibels, Decibels.Max()) * BinHz;

    /// <summary>Takes out the mean and applies a Blackman-Harris window, whose leakage is 92 dB down.</summary>
    /// <param name="samples">A stretch of any length. Memory grows with it, so keep it to a million or so.</param>
    /// <param name="rateHz">Samples a second.</param>
    public static Spectrum Of(ReadOnlySpan<double> samples, double rateHz)
    {
        double[] window = samples.Length < 3 ? [1, 1] : Window.BlackmanHarris(samples.Length);
        double weight = 0;
        double mean = 0;
        for (int index = 0; index < samples.Length; index++)
        {
            weight += window[index];
            mean += window[index] * samples[index];
        }

        // Padding to twice the length keeps a tone between two bins within 0.25 dB of its level.
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * samples.Length, 2))];
        for (int index = 0; index < samples.Length; index++)
        {
            bins[index] = (samples[index] - (mean / weight)) * window[index] * 2 / weight;
        }

        Fourier.Forward(bins, FourierOptions.NoScaling);
        return new([.. bins.Take((bins.Length / 2) + 1).Select(bin => ToDecibels(bin.Magnitude))], rateHz / bins.Length);
    }

    public static double ToDecibels(double amplitude) => Math.Max(20 * Math.Log10(amplitude), FloorDb);

    /// <summary>One power over another, kept within ±200 dB.</summary>
    public static double RatioDb(double power, double over) =>
        power == over ? 0 : Math.Clamp(10 * Math.Log10(power / over), FloorDb, -FloorDb);

    /// <summary>The levels from one frequency to another, as far as the spectrum goes: at least one.</summary>
    public double[] Between(double fromHz, double toHz) => Decibels[BinAt(fromHz)..(BinAt(toHz) + 1)];

    /// <summary>At most so many bins, each the highest of those that it stands for, as a spectrum analyser shows them.</summary>
    public Spectrum NarrowedTo(int mostBins)
    {
        int joined = (Decibels.Length / mostBins) + 1;
        return new([.. Decibels.Chunk(joined).Select(levels => levels.Max())], joined * BinHz);
    }

    private int BinAt(double frequencyHz) => (int)Math.Clamp(Math.Round(frequencyHz / BinHz), 0, Decibels.Length - 1);
}
