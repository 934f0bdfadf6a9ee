namespace NanoUpsampler.Analysis;

/// <summary>The part of a recording that a comparison uses, so that its time and memory are bounded.</summary>
/// <param name="Samples">At most <see cref="MaxSamples"/>.</param>
/// <param name="First">The index of the first of them in the recording.</param>
/// <param name="Searched">How many samples were looked at.</param>
internal sealed record LoudestPart(double[] Samples, long First, long Searched)
{
    public const int MaxSamples = 1 << 18;

    private const int MaxSearched = 64 * MaxSamples;

    /// <summary>The whole of a short recording, or the loudest part in the first minutes of a long one.</summary>
    /// <param name="read">Fills a buffer as far as the recording goes, and returns the count.</param>
    public static LoudestPart Choose(Func<double[], int> read)
    {
        double[] block = new double[MaxSamples];
        var (best, first, bestEnergy) = (Array.Empty<double>(), 0L, double.NegativeInfinity);
        long searched = 0;
        for (int count; searched < MaxSearched && (count = read(block)) > 0; searched += count)
        {
            // A short last block is filled out with the end of the one before.
            int kept = searched == 0 ? 0 : MaxSamples - count;
            double[] candidate = count == MaxSamples ? block : [.. block.AsSpan(count, kept), .. block.AsSpan(0, count)];
            double mean = candidate.Average();
            double energy = candidate.Sum(sample => (sample - mean) * (sample - mean));
            if (!(energy <= bestEnergy))
            {
                (best, first, bestEnergy) = ([.. candidate], searched - kept, energy);
            }
        }

        return new(best, first, searched);
    }
}
