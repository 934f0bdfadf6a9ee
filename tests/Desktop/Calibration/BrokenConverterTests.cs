using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Calibration;

/// <summary>The sweep's verdict on many chips, sound and broken, quiet and noisy.</summary>
[TestClass]
public sealed class BrokenConverterTests
{
    // A fault may pass if it is smaller than this at the ADC, which is five steps of the DAC.
    private const int SeenFromCodes = 80;

    private static readonly double[] Quiet = Gaussian(2.3);
    private static readonly double[] Spiky = Chips.SpikyErrors(1);

    [TestMethod]
    [DataRow(0.13, 0.5, 9)]
    [DataRow(0.13, 1, 9)]
    [DataRow(0.35, 0.5, 9)]
    [DataRow(0.25, 0, 16)]
    public void ASpikyChipPassesWithTheKnotsOfAQuietOne(double share, double upwardShare, int withinCodes)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            double[] curve = Curve(Chips.Bent(seed));
            AssertTrueWithin(withinCodes, curve, Chips.SpikyErrors(seed, share, upwardShare));
        }
    }

    [TestMethod]
    [DataRow(2.3, 3)]
    [DataRow(20, 16)]
    [DataRow(45, 40)]
    public void SoDoesOneWithSteadyNoiseAndARealDacsJumps(double rmsCodes, int withinCodes)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            BoardModel chip = Chips.Bent(seed);
            double jumpVolts = seed % 2 == 0 ? 0.02 : -0.03;
            double[] curve = Curve(chip, code => chip.DacVolts(code) + (code >= 128 ? jumpVolts : 0));
            Assert.IsNull(Fault(Sweep(curve, Gaussian(rmsCodes, seed))), $"chip {seed}");
            AssertTrueWithin(withinCodes, Curve(chip), Gaussian(rmsCodes, seed));
        }
    }

    [TestMethod]
    [DataRow(4096)]
    [DataRow(5003)]
    [DataRow(10240)]
    public void ABurstIsNoFaultThoughItComesRoundAgain(int period)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[] errors = [.. Quiet.Take(period).Select((error, index) => index / 100 == seed * 4 ? 900 - (200 * seed) : error)];
            AssertTrueWithin(4, Curve(Chips.Bent(seed)), errors);
        }
    }

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(2, 1)]
    [DataRow(8, 1)]
    [DataRow(8, 32)]
    [DataRow(64, 1)]
    [DataRow(64, 4)]
    public void StuckDacCodesNeverPassWhereTheAdcCanSeeThem(int count, int apart)
    {
        int tried = 0;
        int lastStart = 255 - ((count - 1) * apart);
        foreach (int start in Enumerable.Range(0, lastStart + 1).Where(start => start < 3 || start > lastStart - 12 || start % 17 == 0))
        {
            BoardModel chip = Chips.Bent(start);
            double[] sound = Curve(chip);
            foreach (double volts in new[] { 3.3, 0, 1.6, chip.DacVolts(start), chip.DacVolts(start + ((count - 1) * apart)) })
            {
                double[] stuck = Curve(chip, code =>
                    code >= start && code < start + (count * apart) && (code - start) % apart == 0 ? volts : chip.DacVolts(code));
                if (stuck.Zip(sound, (bad, good) => Math.Abs(Math.Clamp(bad, 0, 4095) - Math.Clamp(good, 0, 4095))).Max() >= SeenFromCodes)
                {
                    string fault = Fault(Sweep(stuck, tried++ % 2 == 0 ? Quiet : Spiky)) ?? "passed";
                    Assert.Contains("faulty", fault, $"from code {start} at {volts} V");
                }
            }
        }

        Assert.IsGreaterThan(10, tried);
    }

    [TestMethod]
    public void ADeadBitOfTheDacOrOfTheAdcsTopEightNeverPasses()
    {
        for (int bit = 0; bit < 8; bit++)
        {
            BoardModel chip = Chips.Bent(bit);
            foreach (var (errors, isHigh) in new[] { (Quiet, false), (Quiet, true), (Spiky, false), (Spiky, true) })
            {
                int Stick(int code, int mask) => isHigh ? code | mask : code & ~mask;
                LoopbackSweep deadDac = Sweep(Curve(chip, code => chip.DacVolts(Stick(code, 1 << bit))), errors);
                Assert.Contains("faulty", Fault(deadDac) ?? "passed", $"DAC bit {bit}");
                LoopbackSweep deadAdc = Sweep(Curve(chip), errors, code => Stick(code, 16 << bit));
                Assert.Contains(bit < 7 ? $"worth {16 << bit} codes" : "faulty", Fault(deadAdc) ?? "passed");
            }
        }
    }

    [TestMethod]
    public void NorDoesAnAdcThatSticksSkipsCodesOrSaturatesEarly()
    {
        double[] curve = Curve(BoardModel.Esp32);
        Func<int, int>[] faults =
        [
            code => Math.Min(code, 3500),
            code => Math.Max(code, 400),
            code => code < 2000 ? code : Math.Max(code - 150, 2000),
            code => code < 2000 ? code : Math.Min(code + 120, 4095),
            code => Math.Min(2 * code, 4095),
        ];

        Array.ForEach(faults, fault => Assert.Contains("ADC", Fault(Sweep(curve, Quiet, fault)) ?? "passed"));
    }

    private static double[] Gaussian(double rmsCodes, int seed = 0)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 20_011).Select(_ => rmsCodes * Chips.Gaussian(random))];
    }

    // The ADC's exact code at each DAC code.
    private static double[] Curve(BoardModel chip, Func<int, double>? dacVolts = null) =>
        [.. Enumerable.Range(0, 256).Select(dacVolts ?? chip.DacVolts).Select(chip.ExactAdcCode)];

    private static void AssertTrueWithin(int codes, double[] curve, double[] errors)
    {
        LoopbackSweep sweep = Sweep(curve, errors);
        Assert.IsNull(Fault(sweep));
        AdcCorrection correction = sweep.BuildCorrection();
        var off = from dacCode in Enumerable.Range(0, 256)
                  where curve[dacCode] is > 100 and < 4000
                  select Math.Abs(correction.Apply((int)Math.Round(curve[dacCode])) - (16 * dacCode));
        Assert.IsLessThanOrEqualTo(codes, off.Max());
    }

    private static string? Fault(LoopbackSweep sweep) => LoopbackFaults.OfWiring(sweep) ?? LoopbackFaults.OfConverters(sweep);

    private static LoopbackSweep Sweep(double[] curve, double[] errors, Func<int, int>? spoil = null)
    {
        var (dacCode, count) = (0, 0);
        return new(code => dacCode = code, () =>
        {
            int code = (int)Math.Clamp(Math.Round(curve[dacCode] + errors[count++ % errors.Length]), 0, 4095);
            return spoil?.Invoke(code) ?? code;
        });
    }
}
