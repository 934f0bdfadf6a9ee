using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>The integer contract, against the formulas.</summary>
    [TestClass]
    public class ContractTests
    {
        [TestMethod]
        public void EachOutputIsTheExactValueRoundedAndSaturatedAndClipsAreCounted() => Sweep.Cases(sample =>
        {
            ushort[] input = sample.TracksBias ? Codes.Constant(sample.Top / 3, 3) : Codes.Rough(sample.Top);
            Upsampler upsampler = sample.New();
            double[] exact = Formulas.Exact(Formulas.Impulse(sample.Table), sample.Factor, sample.Scaling, upsampler.GainPpm, input);

            Expect.Contract(exact, Case.Run(upsampler, input), sample.Scaling.OutBits, sample.Label);

            double tolerance = Expect.Tolerance(sample.Scaling.OutBits);
            Assert.IsTrue(upsampler.Clipped >= Outside(exact, sample.Scaling, tolerance), sample.Label);
            Assert.IsTrue(upsampler.Clipped <= Outside(exact, sample.Scaling, 1 - tolerance), sample.Label);
        });

        // Every code comes once, so at 8 bits one output in 16 is a tie. Rounding those up would lean by 1/32.
        [TestMethod]
        [DataRow("hold", 1, 8)]
        [DataRow("linear", 2, 8)]
        [DataRow("linear", 2, 12)]
        [DataRow("min-norm", 2, 8)]
        [DataRow("lagrange4", 2, 8)]
        [DataRow("cic2-direct", 2, 8)]
        [DataRow("farrow2", 2, 12)]
        public void RoundingLeansNeitherWay(string kernel, int factor, int outBits)
        {
            var sample = new Case(Kernels.Build(kernel, factor), new Scaling(12, outBits, Scaling.MidBias));
            ushort[] ramp = new ushort[512];
            for (int index = 0; index < ramp.Length; index++)
            {
                ramp[index] = (ushort)(1792 + index);
            }

            double[] exact = Formulas.Exact(Formulas.Impulse(sample.Table), factor, sample.Scaling, Scaling.UnitGain, ramp);
            ushort[] output = sample.Run(ramp);
            double error = 0;
            for (int index = 0; index < exact.Length; index++)
            {
                error += output[index] - exact[index];
            }

            Expect.Near(0, error / exact.Length, 0.01, sample.Label);
        }

        [TestMethod]
        [DataRow("min-norm", 8, 0, 4080)]
        [DataRow("parabola", 16, 4095, 16)]
        [DataRow("sine-lobe", 12, 1000, 3008)]
        public void AnAutomaticBiasSettlesWithinTwoThousandInputs(string kernel, int outBits, int from, int to)
        {
            Upsampler upsampler = new Case(Kernels.Build(kernel, 2), new Scaling(12, outBits)).New();
            Case.Run(upsampler, Codes.Constant(from, 1));
            for (int block = 0; block < 20; block++)
            {
                Case.Run(upsampler, Codes.Constant(to, 100));
            }

            Expect.Same(Codes.Constant((to << outBits) >> 12, 8), Case.Run(upsampler, Codes.Constant(to, 4)), kernel);
        }

        // Half way, min-norm's phases sum to 1.25, so a bias that followed 4% of this tone would be off by 10 codes.
        [TestMethod]
        public void AnAutomaticBiasLeavesASlowToneAlone()
        {
            KernelTable table = Kernels.Build("min-norm", 2);
            Upsampler upsampler = new Case(table, new Scaling(12, 12)).New();
            ushort[] cycle = new ushort[100];
            for (int index = 0; index < cycle.Length; index++)
            {
                cycle[index] = (ushort)(1500.5 + (1000 * Formulas.Sine(index / 100.0)));
            }

            for (int turn = 0; turn < 20; turn++)
            {
                Case.Run(upsampler, cycle);
            }

            ushort[] output = Case.Run(upsampler, cycle);
            double[] exact = Formulas.Exact(Formulas.Impulse(table), 2, new Scaling(12, 12, 1500), Scaling.UnitGain, cycle);
            for (int index = 2; index < exact.Length; index++)
            {
                Expect.Near(exact[index], output[index], 10, "min-norm");
            }
        }

        // Every pattern of rails that the taps can meet is in the input, so it has the worst one.
        [TestMethod]
        [DataRow("min-norm", 8, Scaling.MidBias)]
        [DataRow("parabola", 16, 1000)]
        [DataRow("lagrange4", 8, Scaling.AutoBias)]
        [DataRow("farrow4", 16, Scaling.AutoBias)]
        public void AGainThatFitsIsTheLargestThatNeverClips(string kernel, int outBits, int bias)
        {
            const int EveryFourBits = 0b000_1111_0101_1001_0000;
            KernelTable table = Kernels.Build(kernel, 6);
            ushort[] input = new ushort[19];
            for (int index = 0; index < input.Length; index++)
            {
                input[index] = (ushort)(((EveryFourBits >> index) & 1) * 4095);
            }

            Upsampler fitted = new Case(table, new Scaling(12, outBits, bias, Scaling.FitGain)).New();
            Upsampler louder = new Case(table, new Scaling(12, outBits, bias, fitted.GainPpm / 100 * 101)).New();
            Case.Run(fitted, input);
            Case.Run(louder, input);

            Assert.AreEqual(0L, fitted.Clipped);
            Assert.IsTrue(louder.Clipped > 0);
        }

        [TestMethod]
        [DataRow(1, 12, 8)]
        [DataRow(4, 12, 16)]
        [DataRow(32, 16, 16)]
        [DataRow(32, 8, 16)]
        public void TheLargestTableAtTheLargestGainDoesNotOverflow(int taps, int inBits, int outBits)
        {
            int[] weights = new int[taps];
            ushort[] input = new ushort[2 * taps];
            for (int index = 0; index < taps; index++)
            {
                weights[index] = KernelTable.MaxPhaseGain * KernelTable.One / taps * (1 - (2 * (index % 2)));
                input[(2 * index) + 1] = (ushort)((1 << inBits) - 1);
            }

            var sample = new Case(new KernelTable("largest", 1, weights, 0), new Scaling(inBits, outBits, 1, Scaling.MaxGain));

            var exact = Formulas.Exact(Formulas.Weights(sample.Table), 1, sample.Scaling, Scaling.MaxGain, input);
            Expect.Contract(exact, sample.Run(input), outBits, sample.Label);
        }

        [TestMethod]
        public void AResetUpsamplerIsAsNew() => Sweep.Cases(sample =>
        {
            ushort[] input = Codes.Rough(sample.Top, 6);
            Upsampler upsampler = sample.New();
            ushort[] first = Case.Run(upsampler, input);
            long clipped = upsampler.Clipped;

            upsampler.Reset();

            Expect.Same(first, Case.Run(upsampler, input), sample.Label);
            Assert.AreEqual(clipped, upsampler.Clipped, sample.Label);
        });

        private static int Outside(double[] exact, Scaling scaling, double margin)
        {
            int count = 0;
            double top = scaling.OutTop + margin;
            foreach (double value in exact)
            {
                count += value < -margin || value > top ? 1 : 0;
            }

            return count;
        }
    }
}
