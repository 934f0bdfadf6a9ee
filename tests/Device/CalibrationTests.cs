using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>The ADC's correction, and the sweep that builds it, on converters given by formulas.</summary>
    [TestClass]
    public class CalibrationTests
    {
        private const int Top = 4095;

        // At each DAC code, 32 while the pin settles and 48 that count.
        private const int ReadingsInSweep = 256 * 80;

        private delegate int Reading(int dacCode, int count);

        [TestMethod]
        public void ACodeIsOnTheLineBetweenItsKnotsWithHalvesRoundedUp()
        {
            int[] knots = new int[257];
            for (int index = 0; index < knots.Length; index++)
            {
                knots[index] = index < 256 ? index * index / 17 : Top;
            }

            var correction = new AdcCorrection(knots);
            for (int raw = 0; raw <= Top; raw++)
            {
                double exact = knots[raw / 16] + ((knots[(raw / 16) + 1] - knots[raw / 16]) * (raw % 16) / 16.0);
                Expect.Near((int)(exact + 0.5), correction.Apply(raw), 0, "corrected");
            }

            Assert.AreEqual(knots[100], correction[100]);
            Assert.AreEqual(Top, correction.Knots()[256]);
        }

        [TestMethod]
        [DataRow("257 knots, not 256", 256, 0, 0)]
        [DataRow("Knot 0 must be from 0 to 4095, not -1", 257, 0, -1)]
        [DataRow("Knot 256 must be from 0 to 4095, not 4096", 257, 256, 4096)]
        [DataRow("Knot 8 must be from 5 to 4095, not 0", 257, 7, 5)]
        [DataRow("all the same", 257, 0, 0)]
        public void BadKnotsAreRefused(string reason, int count, int index, int value)
        {
            int[] knots = new int[count];
            knots[index] = value;
            Expect.Refusal(reason, () => _ = new AdcCorrection(knots));
        }

        [TestMethod]
        public void APerfectAdcIsLeftAsItIs()
        {
            LoopbackSweep sweep = Sweep((dacCode, _) => 16 * dacCode);
            AdcCorrection correction = Build(sweep);
            for (int index = 0; index < 256; index++)
            {
                Expect.Near(16 * index, correction[index], 0, "knot");
            }

            Assert.AreEqual(0, sweep.Meter.NoiseThousandths);
            Assert.AreEqual(0, sweep.WorstError(null));
        }

        [TestMethod]
        public void ABentAdcThatSaturatesIsStraightenedToBothRailsThroughStrayReadings()
        {
            // A sixth of the readings are at a rail, and in one sweep or the other so are all of those at four DAC codes.
            AdcCorrection correction = Build(Sweep((dacCode, count) =>
                (count < ReadingsInSweep ? dacCode is 100 or 255 : dacCode is 101 or 254) ? 0
                : count % 12 == 3 ? Top : count % 12 == 7 ? 0 : Bent(16 * dacCode)));

            for (int ideal = 100; ideal <= 3940; ideal += 5)
            {
                Expect.Near(ideal, correction.Apply(Bent(ideal)), 2, "corrected");
            }

            // Where the formula reaches 0 and 4095.
            Expect.Near(100, correction.Apply(0), 1, "bottom rail");
            Expect.Near(3946, correction.Apply(Top), 2, "top rail");
        }

        [TestMethod]
        public void ASecondSweepGivesTheErrorsBeforeAndAfter()
        {
            LoopbackSweep drifted = Sweep((dacCode, count) => Bent((16 * dacCode) + (count < ReadingsInSweep ? 0 : 9)));
            AdcCorrection correction = Build(drifted);

            // The last DAC code short of the rail is 245, where 3929 reads as 3829 + 929² / 3600 = 4068, for 3920.
            Assert.AreEqual(148, drifted.WorstError(null));
            Expect.Near(9, drifted.WorstError(correction), 1, "after");
            Assert.IsTrue(Fault(drifted) == null);
        }

        [TestMethod]
        public void ACorrectionThatFailsTheSecondSweepIsNamed()
        {
            ExpectFault("second sweep", (dacCode, _) => 14 * (dacCode & ~4));
            ExpectFault("no jumper", (dacCode, count) => count < ReadingsInSweep ? 14 * dacCode : 700);
        }

        [TestMethod]
        [DataRow(0, Top, "DAC code 0 reads 4095 and code 1 reads 0")]
        [DataRow(100, Top, "DAC code 99 reads 1484 and code 100 reads 4095")]
        [DataRow(100, 1430, "DAC code 99 reads 1484 and code 100 reads 1430")]
        [DataRow(255, 0, "DAC code 254 reads 4095 and code 255 reads 0")]
        public void ALevelThatIsWrongInBothSweepsIsAFault(int stuck, int level, string words) =>
            ExpectFault(words, (dacCode, _) => dacCode == stuck ? level : Bent(16 * dacCode));

        [TestMethod]
        public void SpikesAreCountedAndSoIsWhatAMedianLeavesOfThem()
        {
            // Of each 48 readings, the first two are 120 high and the tenth is 40 low. Only a median of 3 lets any through, one in 16.
            LevelMeter meter = Sweep((dacCode, count) =>
                200 + (14 * dacCode) + (count % 80 is 32 or 33 ? 120 : count % 80 == 41 ? -40 : 0)).Meter;

            Assert.AreEqual(3000 / 48, meter.SpikesPerThousand);
            Assert.AreEqual(0, meter.NoiseThousandths);

            // The roots of (2 × 120² + 40²) / 48 and of 120² / 16.
            Assert.AreEqual(25166, meter.RmsThousandths(1));
            Assert.AreEqual(30000, meter.RmsThousandths(3));
            Assert.AreEqual(0, meter.RmsThousandths(5));
        }

        [TestMethod]
        public void NoiseIsTheStandardDeviation()
        {
            // The sum of four uniform numbers from 0 to 15 is nearly Gaussian, with a deviation of the root of 85.
            int seed = 1;
            LoopbackSweep sweep = Sweep((dacCode, _) =>
            {
                seed = (seed * 1103515245) + 12345;
                return 200 + (14 * dacCode) + ((seed >> 14) & 15) + ((seed >> 18) & 15) + ((seed >> 22) & 15) + ((seed >> 26) & 15);
            });
            Expect.Near(9220, sweep.Meter.NoiseThousandths, 600, "noise");
        }

        [TestMethod]
        public void WiringThatIsWrongIsNamed()
        {
            ExpectFault("stays at 0 whatever the DAC does: there is no jumper, a pin is stuck, or a generator holds it", (_, _) => 0);
            ExpectFault("stays at 4095", (_, _) => Top);
            ExpectFault("stays at 1900", (_, _) => 1900);
            ExpectFault("over only", (dacCode, _) => 1000 + (4 * dacCode));
            ExpectFault("generator is still connected", (dacCode, count) => (14 * dacCode) + (10 * (count % 48)));
        }

        [TestMethod]
        public void ASlowRampOrADeadBitCannotPassForTheDac()
        {
            ExpectFault("generator is still connected", (_, count) => count / 10);
            ExpectFault("faulty", (dacCode, _) => 16 * (dacCode & ~8));
        }

        // Dead below 100, and steeper from 3000 up, as an ESP32's is.
        private static int Bent(int ideal)
        {
            int above = ideal > 3000 ? ideal - 3000 : 0;
            int code = ideal - 100 + (above * above / 3600);
            return code < 0 ? 0 : code > Top ? Top : code;
        }

        private static void ExpectFault(string words, Reading reading) => Expect.Refusal(words, () => Build(Sweep(reading)));

        private static string Fault(LoopbackSweep sweep) => LoopbackFaults.OfWiring(sweep) ?? LoopbackFaults.OfConverters(sweep);

        private static AdcCorrection Build(LoopbackSweep sweep)
        {
            RefusedException.ThrowIfAny(Fault(sweep));
            return sweep.BuildCorrection();
        }

        private static LoopbackSweep Sweep(Reading reading)
        {
            int dacCode = 0;
            int count = 0;
            return new LoopbackSweep(code => dacCode = code, () => reading(dacCode, count++));
        }
    }
}
