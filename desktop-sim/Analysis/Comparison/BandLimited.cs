namespace NanoUpsampler.Analysis;

/// <summary>The curve through a run of samples, by a windowed sinc far longer than any built-in kernel.</summary>
internal static class BandLimited
{
    private const int Reach = 32;

    /// <summary>The values at <paramref name="offset"/>, 0 to 1, after each sample. The end samples stand in for those beyond.</summary>
    public static double[] Shift(double[] samples, double offset)
    {
        double[] weights = [.. Enumerable.Range(1 - Reach, 2 * Reach).Select(tap => Weight(tap - offset))];
        double gain = weights.Sum();
        double[] padded = [.. Enumerable.Repeat(samples[0], Reach - 1), .. samples, .. Enumerable.Repeat(samples[^1], Reach)];
        return [.. Enumerable.Range(0, samples.Length).Select(index => Vectors.Dot(weights, padded.AsSpan(index)) / gain)];
    }

    // The window is a cosine to the sixth power, whose leakage falls fast enough not to limit slow signals.
    private static double Weight(double distance) =>
        distance == 0 ? 1 : double.SinPi(distance) / (Math.PI * distance) * Math.Pow(double.CosPi(distance / (2 * Reach)), 6);
}
