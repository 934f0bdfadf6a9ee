namespace NanoUpsampler.Benchmarks;

internal static class Noise
{
    /// <summary>Seeded white noise at half of full scale, which no kernel here clips.</summary>
    public static short[] Samples(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => (short)random.Next(-16384, 16384))];
    }
}
