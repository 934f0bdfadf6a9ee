using nanoFramework.TestFramework;
using NanoUpsampler.Firmware;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>
    /// Kinds of fault that other resamplers have shipped. Each test has one plain example, and then the kind across kernels and
    /// factors.
    /// </summary>
    [TestClass]
    public class PitfallTests
    {
        private delegate void Mishap(Upsampler upsampler);

        [TestMethod]
        public void OvershootSaturatesAndDoesNotWrap()
        {
            Case cubic = Example("lagrange4", 2, 8, 8);
            Assert.AreEqual((ushort)255, cubic.Run(Codes.Of(0, 255, 255, 255))[6]);
            Assert.AreEqual((ushort)0, cubic.Run(Codes.Of(0, 0, 0, 255))[6]);

            Sweep.Tables(table =>
            {
                ushort[] steps = Codes.Of(0, 4095, 4095, 4095, 4095, 4095, 0, 0, 0, 0, 0);
                double[] impulse = Formulas.Impulse(table);
                for (int outBits = 8; outBits <= 16; outBits += 8)
                {
                    var sample = new Case(table, new Scaling(12, outBits, Scaling.MidBias));
                    var exact = Formulas.Exact(impulse, table.Factor, sample.Scaling, Scaling.UnitGain, steps);
                    Expect.Contract(exact, sample.Run(steps), outBits, sample.Label);
                }
            });
        }

        [TestMethod]
        public void RoundingDoesNotPassFullScale() => Sweep.Tables(table =>
        {
            var sample = new Case(table, new Scaling(12, 8));
            Upsampler upsampler = sample.New();
            for (int code = 4088; code <= 4095; code += 7)
            {
                upsampler.Reset();
                Expect.Same(Codes.Constant(255, table.Factor), Case.Run(upsampler, Codes.Constant(code, 1)), sample.Label);
            }
        });

        [TestMethod]
        public void AConstantIsNotTruncated()
        {
            Expect.Same(Codes.Constant(1000, 6), Example("linear", 3, 12, 12).Run(Codes.Constant(1000, 2)), "linear");

            Sweep.Tables(table =>
            {
                for (int outBits = 8; outBits <= 16; outBits += 4)
                {
                    var sample = new Case(table, new Scaling(12, outBits));
                    ushort[] level = Codes.Constant((1008 << outBits) >> 12, 2 * table.Factor);
                    Expect.Same(level, sample.Run(Codes.Constant(1008, 2)), sample.Label);
                }
            });
        }

        [TestMethod]
        public void NothingIsReadFromPastTheHistory()
        {
            ForgetsASpike(Example("lagrange4", 6, 12, 12));
            Sweep.Cases(ForgetsASpike);
        }

        [TestMethod]
        public void AnOutputThatIsTooShortIsRefusedAndChangesNothing()
        {
            Expect.Refusal("12 outputs", () => Example("linear", 4, 12, 8).New().Process(new ushort[3], 3, new ushort[11]));

            Sweep.Cases(sample => SurvivesRefusal(sample, upsampler =>
                Expect.Refusal("room", () => upsampler.Process(new ushort[3], 3, new ushort[(3 * sample.Factor) - 1]))));
        }

        [TestMethod]
        public void ACodeOutOfRangeIsRefusedAndChangesNothing() => Sweep.Tables(table =>
        {
            var sample = new Case(table, new Scaling(12, table.Factor % 2 == 0 ? 8 : 16));
            ushort[] room = new ushort[3 * sample.Factor];
            SurvivesRefusal(sample, upsampler => Expect.Refusal("4096", () => upsampler.Process(Codes.Of(4095, 0, 4096), 3, room)));
        });

        [TestMethod]
        public void AFirstBlockOfOneSampleIsLikeAnyOther() => Sweep.Cases(sample =>
        {
            Upsampler upsampler = sample.New();
            ushort[] whole = Case.Run(upsampler, Codes.Of(100, 200));
            upsampler.Reset();

            Expect.Same(whole, Case.Run(upsampler, Codes.Of(100, 200), 1), sample.Label);
        });

        [TestMethod]
        public void AnEmptyBlockGivesNothingAndChangesNothing()
        {
            Expect.Same(Codes.Of(5, 5, 9, 9), AroundEmptyBlocks(Example("hold", 2, 8, 8).New()), "hold");

            Sweep.Cases(sample =>
            {
                Upsampler upsampler = sample.New();
                ushort[] output = AroundEmptyBlocks(upsampler);
                upsampler.Reset();
                Expect.Same(Case.Run(upsampler, Codes.Of(5, 9)), output, sample.Label);
            });
        }

        [TestMethod]
        [DataRow(2, 3)]
        [DataRow(3, 2)]
        [DataRow(7, 64)]
        [DataRow(147, 160)]
        public void TheLengthIsNotRoundedForEachBlock(int inputs, int outputs)
        {
            ushort[] output = new ushort[outputs];
            for (int points = 2; points <= 8; points++)
            {
                var resampler = new FarrowResampler(points, inputs, outputs, new Scaling(12, 12));
                resampler.Process(new ushort[points], points, new ushort[points * outputs]);
                for (int period = 0; period < 600 / (inputs + outputs); period++)
                {
                    int given = 0;
                    for (int input = 0; input < inputs; input++)
                    {
                        given += resampler.Process(Codes.Of(7), 1, output);
                    }

                    Assert.AreEqual(outputs, given);
                }
            }
        }

        // A change of setting makes a new object, so the old one cannot be half changed. A refused block must leave it whole too.
        [TestMethod]
        [DataRow(44_100, 48_000)]
        [DataRow(48_000, 44_100)]
        [DataRow(FarrowResampler.MaxRate - 1, FarrowResampler.MaxRate)]
        public void ALargeRatioDoesNotOverflowAndARefusalChangesNothing(int inRate, int outRate)
        {
            var scaling = new Scaling(16, 16);
            ushort[] input = Codes.Rough(65535);
            for (int points = 2; points <= 8; points++)
            {
                var resampler = new FarrowResampler(points, inRate, outRate, scaling);
                var untouched = new FarrowResampler(points, inRate, outRate, scaling);
                FarrowTests.Run(resampler, input);
                FarrowTests.Run(untouched, input);
                Assert.AreEqual((long)outRate, resampler.OutputsFor(inRate));

                Expect.Refusal("output rate", () => resampler = new FarrowResampler(points, inRate, 0, scaling));
                Expect.Refusal("room", () => resampler.Process(input, input.Length, new ushort[3]));

                Expect.Same(FarrowTests.Run(untouched, input), FarrowTests.Run(resampler, input), "farrow");
            }
        }

        [TestMethod]
        public void AnImpulseGivesTheSameResponseAtEveryAlignment() => Sweep.Cases(sample =>
        {
            // The first quiet sample only fills the history.
            int length = sample.Table.Taps < 4 ? sample.Table.Taps + 1 : 4;
            Upsampler upsampler = sample.New();
            ushort[] first = new ushort[0];
            for (int quiet = 1; quiet <= 8; quiet++)
            {
                ushort[] input = Codes.Constant(sample.Top / 2, quiet + length);
                input[quiet] = (ushort)sample.Top;
                upsampler.Reset();
                ushort[] response = Codes.Slice(Case.Run(upsampler, input), quiet * sample.Factor, length * sample.Factor);
                first = quiet == 1 ? response : first;
                Expect.Same(first, response, sample.Label);
            }
        });

        [TestMethod]
        public void ATapCountThatTheFactorDoesNotDivideIsPadded()
        {
            const long Half = FirKernel.One / 2;
            var example = new Case(FirKernel.Build("fir", 2, new[] { Half, 2 * Half, Half }, afterHold: false), new Scaling(8, 8));
            Expect.Same(Codes.Of(10, 10, 20, 30, 50, 70), example.Run(Codes.Of(10, 30, 70)), "1, 2, 1");

            for (int factor = 2; factor <= 5; factor++)
            {
                for (int length = 1; length <= (5 * factor) + 1; length++)
                {
                    long[] coefficients = new long[length];
                    double[] impulse = new double[length];
                    for (int index = 0; index < length; index++)
                    {
                        coefficients[index] = FirKernel.One / 64 * (index + 1);
                        impulse[index] = (index + 1) / 64.0;
                    }

                    var scaling = new Scaling(12, length % 3 == 0 ? 16 : 8, Scaling.MidBias);
                    var sample = new Case(FirKernel.Build("fir", factor, coefficients, afterHold: false), scaling);
                    ushort[] input = Codes.Rough(4095);
                    var exact = Formulas.Exact(impulse, factor, scaling, Scaling.UnitGain, input);
                    Expect.Contract(exact, sample.Run(input), scaling.OutBits, sample.Label);
                }
            }
        }

        [TestMethod]
        [DataRow("")]
        [DataRow("-direct")]
        public void ACicsGainIsDividedOutAndNotShifted(string form)
        {
            for (int stages = 2; stages <= 5; stages++)
            {
                foreach (int factor in new[] { 3, 5, 6, 7, 12, 31, 63 })
                {
                    Case sample = Example($"cic{stages}{form}", factor, 12, 12);
                    Expect.Same(Codes.Constant(900, 2 * factor), sample.Run(Codes.Constant(900, 2)), sample.Label);
                }
            }
        }

        // A DAC that takes 200 µs manages 5,000 outputs a second at the very most.
        [TestMethod]
        public void ARateThatCannotBeHeldIsRefusedWithTheHighestThatCan()
        {
            for (int factor = 1; factor <= KernelTable.MaxFactor; factor++)
            {
                var limits = new RateLimits(RateLimits.WithMargin(factor * 200));
                int highest = limits.HighestHz;

                Expect.Near(4750, highest * factor, 250, "outputs a second");
                Assert.Contains($"can hold is {highest} Hz", limits.Refusal(8000 / factor));
                Assert.IsNotNull(limits.Refusal(highest + 1));
                Assert.IsNull(limits.Refusal(highest));
            }
        }

        private static Case Example(string kernel, int factor, int inBits, int outBits) =>
            new(Kernels.Build(kernel, factor), new Scaling(inBits, outBits));

        private static void ForgetsASpike(Case sample)
        {
            // A tracked bias is meant to remember.
            if (sample.TracksBias)
            {
                return;
            }

            int taps = sample.Table.Taps;
            ushort[] input = Codes.Constant(sample.Top / 3, taps + 2);
            Upsampler upsampler = sample.New();
            ushort[] settled = Case.Run(upsampler, Codes.Slice(input, 0, 2));
            input[0] = (ushort)sample.Top;
            foreach (int blockSize in new[] { 1, 3, 8 })
            {
                upsampler.Reset();
                ushort[] played = Case.Run(upsampler, input, blockSize);
                Expect.Same(settled, Codes.Slice(played, taps * sample.Factor, settled.Length), sample.Label);
            }
        }

        private static void SurvivesRefusal(Case sample, Mishap mishap)
        {
            ushort[] input = Codes.Rough(sample.Top, 4);
            Upsampler upsampler = sample.New();
            Case.Run(upsampler, input);
            ushort[] undisturbed = Case.Run(upsampler, input);
            long clipped = upsampler.Clipped;
            upsampler.Reset();
            Case.Run(upsampler, input);

            mishap(upsampler);

            Expect.Same(undisturbed, Case.Run(upsampler, input), sample.Label);
            Assert.AreEqual(clipped, upsampler.Clipped, sample.Label);
        }

        private static ushort[] AroundEmptyBlocks(Upsampler upsampler)
        {
            ushort[] output = new ushort[2 * upsampler.Factor];
            for (int index = 0; index < 2; index++)
            {
                Assert.AreEqual(0, upsampler.Process(Codes.Of(77), 0, new ushort[0]));
                ushort[] ofOneInput = Case.Run(upsampler, Codes.Constant(5 + (4 * index), 1));
                System.Array.Copy(ofOneInput, 0, output, index * upsampler.Factor, upsampler.Factor);
            }

            return output;
        }
    }
}
