namespace NanoUpsampler.Analysis;

/// <summary>
/// The curve through a run of samples, by a windowed sinc far longer than any built-in kernel. The end samples stand in for those beyond.
/// </summary>
internal static class BandLimited
{
    private const int Reach = 32;

    /// <summary>The values at <paramref name="offset"/>, 0 to 1, after each sample.</summary>
    public static double[] Shift(double[] samples, double offset)
    {
        var (weights, padded) = (Weights(offset), Padded(samples));
        return [.. Enumerable.Range(0, samples.Length).Select(index => Vectors.Dot(weights, padded.AsSpan(index)))];
    }

    /// <summary>So many values for each sample, the first of them <paramref name="offset"/> of a value after it.</summary>
    public static double[] Upsampled(double[] samples, int factor, double offset)
    {
        double[][] phases = [.. Enumerable.Range(0, factor).Select(phase => Shift(samples, (phase + offset) / factor))];
        return [.. Enumerable.Range(0, samples.Length * factor).Select(index => phases[index % factor][index / factor])];
    }

    /// <summary>The values at every <paramref name="step"/> samples. As at an ADC, nothing is filtered out first.</summary>
    public static double[] Sampled(double[] samples, double step)
    {
        double[] padded = Padded(samples);
        return [.. Enumerable.Range(0, (int)((samples.Length - 1) / step) + 1).Select(index => index * step)
            .Select(position => Vectors.Dot(Weights(position % 1), padded.AsSpan((int)position)))];
    }

    private static double[] Padded(double[] samples) =>
        [.. Enumerable.Repeat(samples[0], Reach - 1), .. samples, .. Enumerable.Repeat(samples[^1], Reach)];

    private static double[] Weights(double offset)
    {
        double[] weights = [.. Enumerable.Range(1 - Reach, 2 * Reach).Select(tap => Weight(tap - offset))];
        double gain = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / gain);
    }

    // The window is a cosine to the sixth power, whose leakage falls fast enough not to limit slow signals.
    private static double Weight(double distance) =>
        distance == 0 ? 1 : double.SinPi(distance) / (Math.PI * distance) * Math.Pow(double.CosPi(distance / (2 * Reach)), 6);
}
