using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace NanoUpsampler.Analysis;

/// <summary>How much of a recording an ADC that is slower than it would fold down.</summary>
internal static class Aliasing
{
    private const int SamplesPerReading = 8;
    private const int BlockSamples = 1 << 12;
    private const int MostBlocks = 256;

    /// <summary>The share of its power, less its mean, that lies above half the ADC's rate. Of a long one, that of its start.</summary>
    /// <param name="read">Fills a buffer as far as the recording goes, and returns the count.</param>
    /// <param name="step">Its samples for each reading.</param>
    public static double Share(Func<double[], int> read, double step)
    {
        // What averaging takes out is far above the limit, and counts with what the spectrum finds there.
        double[] run = new double[(int)Math.Clamp(step / SamplesPerReading, 1, 1 << 20)];
        var (all, kept) = (new RunningStatistics(), new List<double>());
        double above = 0;
        while (kept.Count < BlockSamples * MostBlocks && read(run) == run.Length)
        {
            all.PushRange(run);
            kept.Add(run.Mean());
            above += run.PopulationVariance();
        }

        above += kept.Chunk(BlockSamples).Sum(block => EnergyAbove(block, run.Length / step / 2));
        return all.PopulationVariance > 0 ? above / kept.Count / all.PopulationVariance : 0;
    }

    // Followed by its mirror image, a block has no jump at its ends, and needs no window that would hide them.
    private static double EnergyAbove(double[] block, double cyclesPerSample)
    {
        Complex[] bins = [.. block.Concat(block.Reverse()).Select(sample => new Complex(sample, 0))];
        Fourier.Forward(bins, FourierOptions.Default);
        return bins.Take(block.Length).Skip((int)(cyclesPerSample * bins.Length) + 1).Sum(bin => bin.Magnitude * bin.Magnitude);
    }
}
