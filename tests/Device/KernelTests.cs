using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>The tables, against published figures and the formulas.</summary>
    [TestClass]
    public class KernelTests
    {
        private const double FourSteps = 4.0 / KernelTable.One;

        // Hutchins, "Interpolation with a minimum norm polynomial": h(1) onwards at factor 5, in ten-thousandths.
        [TestMethod]
        [DataRow("linear", "8000 6000 4000 2000")]
        [DataRow("lagrange3", "9600 8400 2800 1200 0 -800 -1200")]
        [DataRow("parabola", "9600 8400 6400 3600")]
        [DataRow("sinc-lobe", "9355 7568 5046 2339")]
        [DataRow("min-norm", "8800 7200 5200 2800")]
        [DataRow("sine-lobe", "9511 8090 5878 3090")]
        public void HutchinsTablesAreReproduced(string kernel, string published)
        {
            double[] weights = Formulas.Weights(Kernels.Build(kernel, 5));
            string[] side = published.Split(' ');

            Assert.AreEqual((2 * side.Length) + 1, weights.Length);
            for (int n = 1; n <= side.Length; n++)
            {
                Expect.Near(int.Parse(side[n - 1]), 10_000 * weights[side.Length + n], 0.5, kernel);
            }
        }

        [TestMethod]
        [DataRow("lagrange3")]
        [DataRow("intfilt")]
        public void AnOddLagrangeTakesTheMeanAtItsJump(string kernel) => AssertSixteenths(Kernels.Build(kernel, 2), -1, 0, 9, 16, 9, 0, -1);

        [TestMethod]
        public void EachTableIsItsFormulaAndIsSymmetric() => Sweep.Tables(table =>
        {
            double[] formula = Formulas.Impulse(table);
            double[] weights = Formulas.Weights(table);

            Assert.AreEqual(formula.Length, table.Length, table.Name);
            Assert.AreEqual(table.Length - 1, table.DelayHalves, table.Name);
            for (int index = 0; index < weights.Length; index++)
            {
                Expect.Near(formula[index], weights[index], FourSteps, table.Name);
                Expect.Near(weights[weights.Length - 1 - index], weights[index], 0, table.Name);
            }
        });

        [TestMethod]
        public void PhasesSumToExactlyOneInAllButTheFourLobes() => Sweep.Tables(table =>
        {
            bool allOne = true;
            for (int phase = 0; phase < table.Factor; phase++)
            {
                int sum = 0;
                for (int age = 0; age < table.Taps; age++)
                {
                    sum += table.Weight(phase, age);
                }

                allOne &= sum == KernelTable.One;
            }

            bool isLobe = table.Name is "min-norm" or "parabola" or "sinc-lobe" or "sine-lobe";
            Assert.AreEqual(table.Factor == 1 || !isLobe, allOne, table.Name);
            Assert.AreEqual(allOne, table.PassesDc, table.Name);
        });

        [TestMethod]
        public void FactorOneIsTheIdentity()
        {
            ushort[] input = Codes.Rough(65535);
            foreach (string kernel in Kernels.Names())
            {
                Expect.Same(input, new Case(Kernels.Build(kernel, 1), new Scaling(16, 16)).Run(input), kernel);
            }
        }

        [TestMethod]
        [DataRow(2)]
        [DataRow(3)]
        [DataRow(4)]
        [DataRow(5)]
        public void ACicsOwnFormAgreesWithItsTableAtEveryFactor(int stages)
        {
            ushort[] input = Codes.Rough(65535, 7);
            for (int factor = 1; factor <= KernelTable.MaxFactor; factor++)
            {
                var direct = new Case(Kernels.Build($"cic{stages}-direct", factor), new Scaling(16, factor % 4 == 0 ? 8 : 16));
                double[] byTable = Formulas.Exact(Formulas.Weights(direct.Table), factor, direct.Scaling, Scaling.UnitGain, input);

                Expect.Contract(byTable, direct.Run(input), direct.Scaling.OutBits, direct.Label);
            }
        }

        [TestMethod]
        [DataRow("hold")]
        [DataRow("linear")]
        [DataRow("cic2")]
        [DataRow("cic3")]
        [DataRow("cic4")]
        [DataRow("cic5")]
        public void CompensationIsFlatWithinAFifthOfADecibel(string kernel)
        {
            // As powers, -0.2 dB is 0.955 and +0.2 dB is 1.047.
            foreach (int factor in new[] { 2, 5, 8, 64 })
            {
                double[] weights = Formulas.Weights(Kernels.Build(kernel + Kernels.CompensatedSuffix, factor));
                for (int step = 0; step <= 10; step++)
                {
                    Expect.Near(1.001, Formulas.Power(weights, factor, step * 0.02), 0.046, kernel);
                }

                var uncompensated = Formulas.Weights(Kernels.Build(kernel, factor));
                Assert.IsTrue(Formulas.Power(uncompensated, factor, 0.2) < 0.955, "Without it, there is droop.");
            }
        }

        [TestMethod]
        [DataRow(2)]
        [DataRow(4)]
        [DataRow(8)]
        [DataRow(32)]
        public void AHalfbandKeepsSixtyDecibelsOverItsImages(int factor)
        {
            double[] weights = Formulas.Weights(Kernels.Build("halfband", factor));
            for (int step = 1; step <= 5; step++)
            {
                double f = step * 0.05;
                double images = 0;
                for (int image = 1; image < factor; image++)
                {
                    images += Formulas.Power(weights, factor, image + f);
                }

                Expect.Near(0, images / Formulas.Power(weights, factor, f), 1e-6, "images over signal");
            }
        }

        [TestMethod]
        public void AUsersFirIsTakenAsItIsGiven()
        {
            KernelTable table = FirKernel.Build("fir", 2, Sixteenths(-3, 20, 7, 1, -2), afterHold: false);

            AssertSixteenths(table, -3, 20, 7, 1, -2);
            Assert.AreEqual(3, table.Taps);
            Assert.AreEqual(2, table.DelayHalves);
        }

        [TestMethod]
        public void AHoldFoldsIntoAFirAsSumsOfNeighbours()
        {
            AssertSixteenths(FirKernel.Build("fir", 3, Sixteenths(1, 2, 8, 5), afterHold: true), 1, 3, 11, 15, 13, 5);

            // A hold and then a moving average of the same length are linear interpolation.
            AssertSixteenths(FirKernel.Build("fir", 4, Sixteenths(4, 4, 4, 4), afterHold: true), 4, 8, 12, 16, 12, 8, 4);
        }

        private static long[] Sixteenths(params long[] coefficients)
        {
            for (int index = 0; index < coefficients.Length; index++)
            {
                coefficients[index] *= FirKernel.One / 16;
            }

            return coefficients;
        }

        private static void AssertSixteenths(KernelTable table, params int[] expected)
        {
            Assert.AreEqual(expected.Length, table.Length);
            for (int index = 0; index < expected.Length; index++)
            {
                Assert.AreEqual(expected[index] * (KernelTable.One / 16), table[index]);
            }
        }
    }
}
