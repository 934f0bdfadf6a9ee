using CsCheck;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Unroller;

namespace NanoUpsampler.Tests.Dsp;

[TestClass]
public sealed class TunedPathTests
{
    private const ushort Untouched = 0xABCD;

    private static readonly string[] TunedKernels =
    [
        "hold", "linear", "min-norm", "parabola", "sinc-lobe", "sine-lobe", "lagrange3",
        "lagrange4", "cic3", "cic4", "hold+comp", "linear+comp", "lagrange7", "cic5+comp",
    ];

    private static readonly Gen<Scaling> Scalings = Gen.Select(
        Gen.OneOf(8, 16),
        Gen.OneOf<int>(Gen.OneOf(Scaling.AutoBias, Scaling.AutoBias, Scaling.MidBias), Gen.Int[0, 4095]),
        Gen.OneOf<int>(Gen.OneOf(Scaling.UnitGain, Scaling.FitGain, Scaling.MaxGain, 500_000), Gen.Int[1, Scaling.MaxGain]),
        (outBits, bias, gainPpm) => new Scaling(12, outBits, bias, gainPpm));

    private static readonly Gen<KernelTable> Tables = Gen.OneOf<KernelTable>(
        Gen.Select(Gen.OneOf(TunedKernels), Gen.Int[1, KernelTable.MaxFactor], Kernels.Build),
        Gen.Select(Gen.Int[1, 40], Gen.OneOf<int>(Gen.Int[1, 4], Gen.Int[1, 13]), Gen.Int[1, 4], Gen.Int, RandomTable));

    [TestMethod]
    public void EveryTunedPathGivesThePlainPathsBitsHoweverItIsFed()
    {
        var pathsSeen = new HashSet<Type>();
        var seeds = new PCG(1, 1);
        for (int trial = 0; trial < 3000; trial++)
        {
            var (table, scaling, seed) = Gen.Select(Tables, Scalings, Gen.Int).Generate(seeds, null, out _);
            var tuned = Upsampler.CreateFor(table, scaling, (Feeding)(trial % 4 % 3));
            var plain = new PlainUpsampler(new ScaledWeights(table, scaling));
            ushort[] input = Codes.Rough(120, 12, seed);
            string where = $"trial {trial}: {tuned.GetType().Name}, {table.Name} at {table.Factor}, "
                + $"bias {scaling.Bias}, gain {scaling.GainPpm}";

            Assert.IsTrue(plain.Run(input).AsSpan().SequenceEqual(FeedInPieces(tuned, input, new Random(seed))), where);
            Assert.AreEqual(plain.Clipped, tuned.Clipped, where);
            pathsSeen.Add(tuned.GetType());
        }

        Assert.HasCount(Shape.All.Count + 3, pathsSeen, "The unrolled paths, the hold, the paired path and the plain path.");
    }

    [TestMethod]
    [DataRow("hold", 8, typeof(HoldUpsampler))]
    [DataRow("linear", 8, typeof(BlendUpsampler8))]
    [DataRow("min-norm", 8, typeof(TwoTapUpsampler8))]
    [DataRow("parabola", 16, typeof(TwoTapUpsampler16))]
    [DataRow("lagrange4", 8, typeof(FourTapUpsampler8))]
    [DataRow("lagrange4", 16, typeof(FourTapUpsampler16))]
    [DataRow("halfband", 8, typeof(PairedUpsampler))]
    public void TheBoardsUsualSettingsGetATunedPath(string name, int outBits, Type path) =>
        Assert.IsInstanceOfType(Upsampler.Create(Kernels.Build(name, 8), new Scaling(12, outBits)), path);

    [TestMethod]
    public void TheGeneratedFilesAreNotStale()
    {
        string folder = Repository.PathOf(Unroller.Program.Folder);

        string?[] files = [.. Directory.GetFiles(folder).Select(Path.GetFileName)];
        CollectionAssert.AreEquivalent(Shape.All.Select(shape => shape.FileName).ToArray(), files);
        foreach (Shape shape in Shape.All)
        {
            string committed = File.ReadAllText(Path.Combine(folder, shape.FileName));
            Assert.AreEqual(ClassText.Of(shape), committed, $"Run: {Unroller.Program.Command}");
        }
    }

    // Blocks, single codes, I2S frames and refused blocks, in any order.
    private static ushort[] FeedInPieces(Upsampler upsampler, ushort[] input, Random random)
    {
        int factor = upsampler.Factor;
        var outputs = new List<ushort>();
        for (int next = 0, count; next < input.Length; next += count)
        {
            int way = random.Next(4);
            count = way == 0 ? Math.Min(random.Next(12), input.Length - next) : 1;
            ushort[] output = [.. Enumerable.Repeat(Untouched, (count * factor) + 1)];
            if (way == 0)
            {
                upsampler.Process(input[next..], count, output);
            }
            else if (way == 1 && upsampler.Scaling.OutBits == 16)
            {
                byte[] frames = new byte[4 * factor];
                upsampler.PushFrames(input[next], frames, new ushort[factor]);
                for (int phase = 0; phase < factor; phase++)
                {
                    output[phase] = (ushort)(BitConverter.ToInt32(frames, 4 * phase) ^ 0x8000);
                    Assert.AreEqual(0, BitConverter.ToInt16(frames, (4 * phase) + 2));
                }
            }
            else
            {
                if (random.Next(60) == 0)
                {
                    Assert.ThrowsExactly<RefusedException>(() => upsampler.Run(4095, 0, 4096));
                }

                upsampler.Push(input[next], output);
            }

            Assert.AreEqual(Untouched, output[^1]);
            outputs.AddRange(output[..^1]);
        }

        return [.. outputs];
    }

    private static KernelTable RandomTable(int factor, int taps, int size, int seed)
    {
        var random = new Random(seed);
        int largest = KernelTable.One / Math.Max(taps / 2, 2) * size / 2;
        int[] impulse = [.. Enumerable.Range(0, factor * taps).Select(_ => random.Next(-largest, largest))];
        for (int phase = 0; seed % 2 == 0 && phase < factor; phase++)
        {
            impulse[phase] += KernelTable.One - impulse.Where((_, index) => index % factor == phase).Sum();
        }

        return new KernelTable("random", factor, impulse, 0);
    }
}
