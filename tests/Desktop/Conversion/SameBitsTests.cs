using NanoUpsampler.Conversion;
using NanoUpsampler.Conversion.Interpolation;
using NanoUpsampler.Conversion.Streaming;

namespace NanoUpsampler.Tests.Conversion;

/// <summary>The vector paths against the board's code, over seeded settings, channels, lengths, blocks and threads.</summary>
[TestClass]
public sealed class SameBitsTests
{
    public static IEnumerable<string> KernelNames => Kernels.Names();

    [TestMethod]
    [DynamicData(nameof(KernelNames))]
    public void EveryKernelGivesTheUpsamplersBits(string name)
    {
        var random = new Random(Array.IndexOf(Kernels.Names(), name));
        int[] factors = [1, 2, 3, 4, 5, 8, random.Next(6, 17), random.Next(17, 64), 64];
        foreach (int factor in factors.Where(factor => Kernels.Suits(name, factor)))
        {
            AssertSameAsUpsampler(Kernels.Build(name, factor), random);
        }
    }

    [TestMethod]
    public void TheLongestAndLoudestTablesGiveTheUpsamplersBits()
    {
        var random = new Random(1);
        for (int round = 0; round < 40; round++)
        {
            int factor = random.Next(1, 8);
            int taps = round % 2 == 0 ? KernelTable.MaxTaps : random.Next(1, KernelTable.MaxTaps);
            int largest = KernelTable.MaxPhaseGain * KernelTable.One / taps / (round % 4 < 2 ? 1 : 40);
            int sign = round % 3 - 1;
            int length = (taps * factor) - random.Next(factor);
            int[] impulse = [.. Enumerable.Range(0, length).Select(_ => sign == 0 ? random.Next(-largest, largest) : sign * largest)];
            AssertSameAsUpsampler(new KernelTable("random", factor, impulse, random.Next((2 * impulse.Length) - 1)), random);
        }
    }

    [TestMethod]
    [DynamicData(nameof(KernelNames))]
    public void TheClippedCountIsTheUpsamplers(string name)
    {
        // The input is silent at both ends, so the outputs that the alignment drops or adds do not clip.
        var random = new Random(2);
        short[] input = [.. new short[40], .. BoardCode.Rough(700, 3), .. new short[40]];
        foreach (int factor in new[] { 2, 7, 64 }.Where(factor => Kernels.Suits(name, factor)))
        {
            var (table, scaling) = (Kernels.Build(name, factor), new Scaling(16, 16, Scaling.MidBias, random.Next(1_000_001, 2_000_000)));
            var upsampler = Upsampler.Create(table, scaling);
            upsampler.Run([.. input.Select(sample => (ushort)(sample + 32768))]);

            Assert.IsGreaterThan(0, upsampler.Clipped);
            Assert.AreEqual(3 * upsampler.Clipped,
                Convert(ConversionPlan.WithTable(table, scaling).Interpolator, [input, input, input], random).Clipped);
        }
    }

    [TestMethod]
    [DataRow(160, 147)]
    [DataRow(147, 160)]
    [DataRow(1, 1)]
    [DataRow(2, 1)]
    [DataRow(3, 2)]
    [DataRow(1, 2)]
    [DataRow(200, 1)]
    [DataRow(3, 2000)]
    [DataRow(1, 100_000)]
    [DataRow(1 << 30, (1 << 30) - 1)]
    [DataRow(999_999_937, 500_000_003)]
    public void AnyRatioAndDelayGiveTheResamplersBits(int outputs, int inputs)
    {
        var random = new Random(outputs ^ inputs);
        var ratio = new Ratio(outputs, inputs);
        for (int round = 0; round < 28; round++)
        {
            int points = 2 + (round % 7);
            int gainPpm = random.Next(2) == 0 ? Scaling.UnitGain : random.Next(1, Scaling.MaxGain);
            int denominator = new[] { 1, 2, 10, 1_000_000_000 }[round / 7];
            long numerator = random.NextInt64(-12L * denominator, 12L * denominator);
            short[][] channels = Channels(random, (int)Math.Min(3000, 4000L * inputs / outputs));
            int count = (int)Math.Ceiling(channels[0].Length * (decimal)outputs / inputs);
            var scaling = new Scaling(16, 16, gainPpm: gainPpm);
            short[][] expected = Array.ConvertAll(
                channels,
                input => BoardCode.Resample(new FarrowResampler(points, inputs, outputs, scaling, numerator, denominator), input, count));

            short[] actual = Convert(new FarrowInterpolator(points, ratio, gainPpm, numerator, denominator), channels, random).Frames;

            AssertSame(BoardCode.Interleave(expected), actual, $"{points} points, delay {numerator}/{denominator}, gain {gainPpm}");
        }
    }

    [TestMethod]
    [DataRow(7)]
    [DataRow(8)]
    public void TheGainThatARefusalSuggestsCannotClip(int points)
    {
        // Every pattern of eight samples at the rails, the worst among them.
        short[] input = [.. Enumerable.Range(0, 256 * 8).Select(n => ((n / 8) >> (n % 8) & 1) == 0 ? short.MinValue : short.MaxValue)];
        long ClippedAt(int gainPpm) =>
            Convert(new FarrowInterpolator(points, new Ratio(2, 1), gainPpm, 1, 1000), [input], new Random(5)).Clipped;

        Assert.AreEqual(0, ClippedAt(660_000));
        Assert.IsGreaterThan(0, ClippedAt(680_000));
    }

    [TestMethod]
    public void NoInputGivesNoOutput()
    {
        var random = new Random(4);
        Assert.IsEmpty(
            Convert(ConversionPlan.WithTable(Kernels.Build("lagrange4", 4), new Scaling(16, 16)).Interpolator, [[]], random).Frames);
        Assert.IsEmpty(Convert(new FarrowInterpolator(5, new Ratio(160, 147), Scaling.UnitGain, 1, 2), [[], []], random).Frames);
    }

    [TestMethod]
    public void RoundingTakesTiesToEvenAndSaturatesAnyValue()
    {
        (double Value, short Sample)[] cases =
        [
            (0.5, 0), (1.5, 2), (-2.5, -2), (32767.49, 32767), (-32768.5, -32768),
            (32767.5, 32767), (-32768.51, -32768), (4294967296, 32767), (-1e300, -32768),
        ];
        var many = Enumerable.Repeat(cases, 11).SelectMany(each => each).ToArray();
        short[] samples = new short[many.Length];

        Assert.AreEqual(4 * 11, Samples.Round([.. many.Select(each => each.Value)], samples));
        AssertSame([.. many.Select(each => each.Sample)], samples, "rounding");
    }

    private static void AssertSameAsUpsampler(KernelTable table, Random random)
    {
        int bias = new[] { Scaling.AutoBias, Scaling.AutoBias, Scaling.MidBias, random.Next(65536), 0, 65535 }[random.Next(6)];
        int[] gains = [Scaling.UnitGain, Scaling.UnitGain, Scaling.FitGain, 500_000, Scaling.MaxGain, random.Next(1, Scaling.MaxGain)];
        int gainPpm = gains[random.Next(6)];
        int delayOutputs = random.Next(2) * random.Next(-100, 100);
        var scaling = new Scaling(16, 16, bias, gainPpm);
        short[][] channels = Channels(random, table.Factor > 16 ? 400 : 1200);

        short[] actual = Convert(ConversionPlan.WithTable(table, scaling, delayOutputs).Interpolator, channels, random).Frames;

        short[] expected = BoardCode.Interleave(
            Array.ConvertAll(channels, input => BoardCode.Upsample(table, scaling, input, delayOutputs)));
        AssertSame(expected, actual, $"factor {table.Factor}, bias {bias}, gain {gainPpm}, delay {delayOutputs}");
    }

    private static short[][] Channels(Random random, int mostFrames)
    {
        int frames = random.Next(5) == 0 ? random.Next(1, 4) : random.Next(1, mostFrames);
        return [.. Enumerable.Range(0, new[] { 1, 1, 1, 2, 2, 3, 6 }[random.Next(7)]).Select(_ => BoardCode.Rough(frames, random.Next()))];
    }

    private static (short[] Frames, long Clipped) Convert(Interpolator interpolator, short[][] channels, Random random)
    {
        // Threads take turns at every block, which is slow where blocks are tiny.
        int blockSamples = new[] { random.Next(1, 20), random.Next(500, 5000), 1 << 16 }[random.Next(3)];
        int threads = blockSamples < 500 ? 1 : random.Next(1, 4);
        var converter = new StreamConverter(interpolator, channels.Length) { BlockSamples = blockSamples, Threads = threads };
        Memory<short> unread = BoardCode.Interleave(channels);
        var written = new List<short>();
        long clipped = converter.Run(channels[0].Length, Read, block => written.AddRange(block));
        return ([.. written], clipped);

        int Read(Span<short> frames)
        {
            int count = Math.Min(frames.Length, unread.Length);
            unread.Span[..count].CopyTo(frames);
            unread = unread[count..];
            return count / channels.Length;
        }
    }

    private static void AssertSame(short[] expected, short[] actual, string settings)
    {
        Assert.HasCount(expected.Length, actual, settings);
        Assert.AreEqual(expected.Length, expected.AsSpan().CommonPrefixLength(actual), $"The first difference, with {settings}.");
    }
}
