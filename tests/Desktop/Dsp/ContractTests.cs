using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Dsp;

[TestClass]
public sealed class ContractTests
{
    private static readonly (int In, int Out)[] Widths = [(12, 8), (12, 16), (8, 8), (16, 16), (16, 8), (8, 16), (10, 12)];
    private static readonly int[] Gains = [Scaling.UnitGain, Scaling.MaxGain, Scaling.FitGain, 333_333, 1_500_000, 1];

    public static IEnumerable<string> Names => Kernels.Names();

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void EveryOutputIsTheFormulaRoundedAndSaturated(string name)
    {
        var random = new Random(1);
        foreach (var kernel in AtEveryFactor(name))
        {
            foreach (var (inBits, outBits) in Widths)
            {
                int[] biases = [Scaling.AutoBias, Scaling.MidBias, 0, (1 << inBits) - 1, random.Next(1 << inBits)];
                var scaling = new Scaling(inBits, outBits, biases[random.Next(biases.Length)], Gains[random.Next(Gains.Length)]);
                var upsampler = Upsampler.Create(kernel.Table, scaling);
                ushort[] input = Codes.Rough(40, inBits, random.Next());
                ushort[] output = upsampler.Run(input);
                double[] exact = Exact(kernel, upsampler, input);

                int top = (1 << outBits) - 1;
                double slack = ExactUpsampler.ToleranceCodes(outBits) - 0.5;
                string where = $"{name} at {kernel.Factor}, {inBits} to {outBits} bits, bias {scaling.Bias}, gain {scaling.GainPpm}";
                double worst = output.Zip(exact, (code, value) => Math.Abs(code - Math.Clamp(value, 0, top))).Max();
                Assert.IsLessThanOrEqualTo(0.5 + slack, worst, where);
                Assert.IsInRange(CountBeyond(exact, top, 0.5 + slack), CountBeyond(exact, top, 0.5 - slack), upsampler.Clipped, where);
                Assert.IsTrue(scaling.GainPpm != Scaling.FitGain || upsampler.Clipped == 0, where);
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void AConstantInputGivesAConstantOutput(string name)
    {
        var random = new Random(2);
        foreach (var kernel in AtEveryFactor(name))
        {
            var (inBits, outBits) = Widths[kernel.Factor % Widths.Length];
            ushort level = (ushort)random.Next(1 << inBits);
            ushort[] output = Upsampler.Create(kernel.Table, new Scaling(inBits, outBits)).Run([.. Enumerable.Repeat(level, 12)]);

            Assert.HasCount(1, output.Distinct(), $"{name} at {kernel.Factor}");
            Assert.AreEqual(Math.Min(double.ScaleB(level, outBits - inBits), (1 << outBits) - 1), output[0], 0.5);
        }
    }

    [TestMethod]
    [DataRow("hold", 1, 12, 8)]
    [DataRow("linear", 2, 8, 8)]
    [DataRow("linear", 8, 12, 8)]
    [DataRow("linear", 2, 16, 16)]
    [DataRow("linear", 32, 12, 16)]
    [DataRow("min-norm", 2, 12, 12)]
    [DataRow("lagrange4", 2, 12, 8)]
    [DataRow("cic2-direct", 2, 8, 8)]
    [DataRow("farrow2", 2, 8, 8)]
    public void RoundingLeansNeitherWayEvenWhereTiesAreCommon(string name, int factor, int inBits, int outBits)
    {
        var random = new Random(3);
        var kernel = Kernel.BuiltIn(name, factor);
        var upsampler = Upsampler.Create(kernel.Table, new Scaling(inBits, outBits));
        ushort[] input = [.. Enumerable.Range(0, 20_000).Select(_ => (ushort)random.Next(1 << (inBits - 2), 3 << (inBits - 2)))];

        Assert.AreEqual(0, upsampler.Run(input).Zip(Exact(kernel, upsampler, input), (code, value) => code - value).Average(), 0.008);
    }

    [TestMethod]
    [DataRow(0, 65535)]
    [DataRow(65535, 0)]
    [DataRow(30000, 30001)]
    public void TheAutomaticBiasSettlesWithinTwoThousandInputs(int before, int after)
    {
        var upsampler = Upsampler.Create(Kernels.Build("parabola", 2), new Scaling(16, 16));
        ushort[] output = upsampler.Run([(ushort)before, .. Enumerable.Repeat((ushort)after, 2100)]);

        Assert.IsTrue(output.Skip(2 * 2000).All(code => code == after));
    }

    [TestMethod]
    public void TheAutomaticBiasLeavesASlowToneAlone()
    {
        ushort[] tone = [.. Enumerable.Range(0, 3000).Select(n => (ushort)Math.Round(2048 + (1500 * double.SinPi(0.02 * n))))];
        ushort[] With(int bias) => Upsampler.Create(Kernels.Build("min-norm", 4), new Scaling(12, 8, bias)).Run(tone);

        Assert.IsLessThanOrEqualTo(1, With(Scaling.AutoBias).Zip(With(Scaling.MidBias), (a, b) => Math.Abs(a - b)).Skip(4 * 2000).Max());
    }

    [TestMethod]
    [DataRow("linear", 127.0 / (2047.0 / 16))]
    [DataRow("min-norm", 127.0 / (1.25 * 2047 / 16))]
    [DataRow("parabola", 127.0 / (1.5 * 2047 / 16))]
    [DataRow("lagrange4", 127.0 / (((1.125 * 2047) + (0.125 * 2048)) / 16))]
    public void TheGainThatFitsPutsTheWorstInputOnTheRail(string name, double gain)
    {
        var scaling = new Scaling(12, 8, Scaling.MidBias, Scaling.FitGain);

        Assert.AreEqual(gain * 1e6, Upsampler.Create(Kernels.Build(name, 2), scaling).GainPpm, 1);
    }

    [TestMethod]
    public void TheLargestTableAtTheLargestGainDoesNotWrap()
    {
        int[] impulse = [.. Enumerable.Repeat(KernelTable.One / 2, KernelTable.MaxTaps * KernelTable.MaxFactor)];
        var table = new KernelTable("largest", KernelTable.MaxFactor, impulse, 0);
        foreach (var (inBits, outBits) in Widths)
        {
            int top = (1 << inBits) - 1;
            var loudest = Upsampler.Create(table, new Scaling(inBits, outBits, 0, Scaling.MaxGain));
            Assert.IsTrue(loudest.Run((ushort)top).All(code => code == (1 << outBits) - 1));
            Assert.IsTrue(Upsampler.Create(table, new Scaling(inBits, outBits, top, Scaling.MaxGain)).Run(0).All(code => code == 0));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void StreamingAllocatesNothing(string name)
    {
        var upsampler = Upsampler.Create(Kernels.Build(name, 8), new Scaling(12, 8));
        ushort[] input = Codes.Rough(64, 12, 4);
        ushort[] output = new ushort[8 * input.Length];
        upsampler.Process(input, input.Length, output);
        upsampler.Reset();

        long before = GC.GetAllocatedBytesForCurrentThread();
        upsampler.Process(input, input.Length, output);
        upsampler.Push(4095, output);

        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static IEnumerable<Kernel> AtEveryFactor(string name) =>
        Enumerable.Range(1, KernelTable.MaxFactor)
            .Where(factor => Kernels.Suits(name, factor))
            .Select(factor => Kernel.BuiltIn(name, factor));

    private static long CountBeyond(double[] exact, int top, double margin) =>
        exact.Count(value => value < -margin || value > top + margin);

    private static double[] Exact(Kernel kernel, Upsampler upsampler, ushort[] input)
    {
        var formula = new ExactUpsampler(kernel, upsampler.Scaling, upsampler.GainPpm / 1e6);
        double[] exact = new double[input.Length * kernel.Factor];
        for (int index = 0; index < input.Length; index++)
        {
            formula.Push(input[index], exact.AsSpan(index * kernel.Factor));
        }

        return exact;
    }
}
