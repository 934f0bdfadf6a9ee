using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    [TestClass]
    public class FarrowTests
    {
        [TestMethod]
        [DataRow(2, 3, 0, 1)]
        [DataRow(44_100, 48_000, 0, 1)]
        [DataRow(48_000, 44_100, 1, 3)]
        [DataRow(5, 1, 0, 1)]
        [DataRow(1, 1, 1, 2)]
        [DataRow(1, 1, 37, 10)]
        [DataRow(3, 7, -9, 4)]
        public void EachOutputIsThePolynomialAtItsPosition(int inRate, int outRate, int delayNumerator, int delayDenominator)
        {
            ushort[] input = Codes.Rough(65535, 30);
            for (int points = 2; points <= 8; points++)
            {
                var resampler = new FarrowResampler(points, inRate, outRate, new Scaling(16, 16), delayNumerator, delayDenominator);
                ushort[] output = Run(resampler, input);
                double delay = (double)delayNumerator / delayDenominator;
                double[] exact = new double[output.Length];
                for (int n = 0; n < exact.Length; n++)
                {
                    double position = ((double)n * inRate / outRate) - delay;
                    for (int at = (int)position - 5; at <= (int)position + 5 && at < input.Length; at++)
                    {
                        exact[n] += Formulas.Lagrange(points, position - at) * input[at < 0 ? 0 : at];
                    }
                }

                Expect.Contract(exact, output, 16, $"{points} points");
                Expect.Near((input.Length - (points / 2.0) + delay) * outRate / inRate, output.Length, 1, "outputs");
                Assert.AreEqual(outRate < inRate, resampler.Aliases);
            }
        }

        // After every 147 inputs the position is back on an input, so a signal of that period must repeat exactly.
        [TestMethod]
        [DataRow(2)]
        [DataRow(5)]
        public void ThePositionDoesNotDrift(int points)
        {
            var resampler = new FarrowResampler(points, 44_100, 48_000, new Scaling(16, 16));
            ushort[] period = Codes.Rough(65535, 147);
            Run(resampler, period);
            ushort[] second = Run(resampler, period);

            Assert.AreEqual(160, second.Length);
            for (int turn = 0; turn < 100; turn++)
            {
                Expect.Same(second, Run(resampler, period), "a later period");
            }
        }

        [TestMethod]
        [DataRow(3, 2)]
        [DataRow(7, 30)]
        public void BlocksOfAnySizeGiveTheSameOutputs(int inRate, int outRate)
        {
            ushort[] input = Codes.Rough(4095, 28);
            for (int points = 2; points <= 8; points++)
            {
                var resampler = new FarrowResampler(points, inRate, outRate, new Scaling(12, 8), 1, 3);
                ushort[] whole = Run(resampler, input);
                resampler.Reset();
                int given = 0;
                for (int size = 0, at = 0; at < input.Length; at += size++)
                {
                    ushort[] part = Run(resampler, Codes.Slice(input, at, size));
                    Expect.Same(Codes.Slice(whole, given, part.Length), part, "a block");
                    given += part.Length;
                }

                Assert.AreEqual(whole.Length, given);
            }
        }

        [TestMethod]
        public void WhatCannotWorkIsRefused()
        {
            var scaling = new Scaling(12, 8);

            Expect.Refusal("base points", () => _ = new FarrowResampler(1, 1, 1, scaling));
            Expect.Refusal("base points", () => _ = new FarrowResampler(9, 1, 1, scaling));
            Expect.Refusal("input rate", () => _ = new FarrowResampler(4, 0, 1, scaling));
            Expect.Refusal("output rate", () => _ = new FarrowResampler(4, 1, FarrowResampler.MaxRate + 1, scaling));
            Expect.Refusal("denominator", () => _ = new FarrowResampler(4, 1, 1, scaling, 1, 0));
            Expect.Refusal("delay, in inputs", () => _ = new FarrowResampler(4, 1, 1, scaling, FarrowResampler.MaxDelayInputs + 1));
            Expect.Refusal("delay, in inputs", () => _ = new FarrowResampler(4, 1, 1, scaling, -FarrowResampler.MaxDelayInputs - 1));
            Expect.Refusal("as a number", () => _ = new FarrowResampler(4, 1, 1, new Scaling(12, 8, Scaling.MidBias, Scaling.FitGain)));
            Expect.Refusal("4096", () => Run(new FarrowResampler(4, 1, 1, scaling), Codes.Of(4096)));
        }

        /// <summary>Also holds <see cref="FarrowResampler.OutputsFor"/> to what comes.</summary>
        internal static ushort[] Run(FarrowResampler resampler, ushort[] input)
        {
            ushort[] output = new ushort[(int)resampler.OutputsFor(input.Length)];
            Assert.AreEqual(output.Length, resampler.Process(input, input.Length, output));
            return output;
        }
    }
}
