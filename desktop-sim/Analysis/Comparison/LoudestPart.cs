namespace NanoUpsampler.Analysis;

/// <summary>The part of a recording that a comparison uses, so that its time and memory are bounded.</summary>
/// <param name="Samples">In a row.</param>
/// <param name="First">The index of the first of them in the recording.</param>
/// <param name="Searched">How many samples were looked at.</param>
internal sealed record LoudestPart(double[] Samples, long First, long Searched)
{
    public const int MaxSamples = 1 << 18;

    private const int MaxSearched = 64 * MaxSamples;

    /// <summary>The whole of a short recording, or the loudest part in the first minutes of a long one.</summary>
    /// <param name="read">Fills a buffer as far as the recording goes, and returns the count.</param>
    /// <param name="length">The most samples to keep.</param>
    public static LoudestPart Choose(Func<double[], int> read, int length = MaxSamples)
    {
        double[] block = new double[length];
        var (best, first, bestEnergy) = (Array.Empty<double>(), 0L, double.NegativeInfinity);
        long searched = 0;
        for (int count; searched < MaxSearched && (count = read(block)) > 0; searched += count)
        {
            // A short last block is filled out with the end of the one before.
            int kept = searched == 0 ? 0 : length - count;
            double[] candidate = count == length ? block : [.. block.AsSpan(count, kept), .. block.AsSpan(0, count)];
            double mean = candidate.Average();
            double energy = candidate.Sum(sample => (sample - mean) * (sample - mean));
            if (!(energy <= bestEnergy))
            {
                (best, first, bestEnergy) = ([.. candidate], searched - kept, energy);
            }
        }

        return new(best, first, searched);
    }

    /// <summary>The same, of the band-limited curve through the recording, taken every <paramref name="step"/> samples.</summary>
    public static LoudestPart ChooseResampled(Func<double[], int> read, double step)
    {
        var (samples, first, searched) = Choose(read, (int)Math.Clamp(MaxSamples * step, 1, MaxSearched / 16));
        double[] resampled = BandLimited.Sampled(samples, step);
        return new(resampled, (long)(first / step), searched > samples.Length ? (long)(searched / step) : resampled.Length);
    }
}
