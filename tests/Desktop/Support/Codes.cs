namespace NanoUpsampler.Tests.Support;

internal static class Codes
{
    /// <summary>Seeded codes that mix noise, runs at the rails, quiet stretches and steps, so that every branch is taken.</summary>
    public static ushort[] Rough(int count, int bits, int seed)
    {
        var random = new Random(seed);
        int top = (1 << bits) - 1;
        var codes = new List<ushort>();
        while (codes.Count < count)
        {
            int level = random.Next(top + 1);
            Func<int> next = random.Next(4) switch
            {
                0 => () => random.Next(top + 1),
                1 => () => random.Next(2) * top,
                2 => () => random.Next(3 * top / 8, 5 * top / 8),
                _ => () => level,
            };
            codes.AddRange(Enumerable.Range(0, random.Next(1, 20)).Select(_ => (ushort)next()));
        }

        return [.. codes.Take(count)];
    }

    public static ushort[] Run(this Upsampler upsampler, params ushort[] input)
    {
        ushort[] output = new ushort[input.Length * upsampler.Factor];
        Assert.AreEqual(output.Length, upsampler.Process(input, input.Length, output));
        return output;
    }
}
