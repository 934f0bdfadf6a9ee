using System.Numerics;
using NanoUpsampler.Scope.Measuring;
using static NanoUpsampler.Tests.Scope.Measuring.Formula;

namespace NanoUpsampler.Tests.Scope.Measuring;

/// <summary>What is measured through an 8-bit oscilloscope is what the formulas give.</summary>
[TestClass]
public sealed class AccuracyTests
{
    private static readonly BenchModel Long = Bench with { Inputs = 600 };

    [TestMethod]
    [DataRow("min-norm", 5, 0.249)]
    [DataRow("hold", 4, 0.187)]
    [DataRow("linear", 5, 0.44)]
    [DataRow("lagrange4", 8, 0.31)]
    [DataRow("parabola", 3, 0.035)]
    public void ATonesGainIsWithinATenthOfADecibelAndItsImagesWithinOne(string kernel, int factor, double frequency)
    {
        BenchModel bench = Bench with { Kernel = kernel, Factor = factor, Signal = Generator.Sine(frequency, 0.3), JitterOutputs = 0.002 };
        double toneHz = frequency * bench.RateHz;

        var (tone, _, spurs, _) = Measure<ToneMeasurement>(bench);

        Assert.AreEqual(toneHz, tone.FrequencyHz, 0.005);
        AssertNear(bench, tone, 0.1, degrees: 1);
        (double Hz, double Db)[] images = [.. Enumerable.Range(1, 2 * factor)
            .SelectMany(multiple => new[] { (multiple * bench.RateHz) - toneHz, (multiple * bench.RateHz) + toneHz })
            .Select(hz => (Hz: hz, Db: Decibels(Gain(bench, hz) / Gain(bench, toneHz))))
            .Where(image => image.Db > -40)];
        Assert.IsGreaterThan(2, images.Length);
        foreach (var (hz, db) in images)
        {
            Assert.AreEqual(db, spurs.Single(spur => Math.Abs(spur.FrequencyHz - hz) < 0.5).LevelDb, 1, $"{hz} Hz");
        }
    }

    [TestMethod]
    public void SinadIsTheToneOverItsImagesAndNoiseAloneMakesNoSpur()
    {
        // A staircase of n steps a cycle keeps sinc²(1/n) of its power in the tone.
        double kept = Math.Pow(double.SinPi(0.093) / (Math.PI * 0.093), 2);
        BenchModel bench = Bench with { Kernel = "hold", Signal = Generator.Sine(0.093), SettlingOutputs = 1e-3 };
        double[] adc = bench.Capture().Adc;

        Assert.AreEqual(10 * Math.Log10(kept / (1 - kept)), Measure<ToneMeasurement>(bench).SinadDb, 0.2);
        Assert.IsEmpty(((ToneMeasurement)new CaptureMeasurement([adc, (bench with { Seed = 2 }).Capture().Adc], 1e4).Run()).Spurs);
    }

    [TestMethod]
    [DataRow("min-norm", 5, 0.005, 0.45, false, 600)]
    [DataRow("linear", 5, 0.005, 0.45, false, 200)]
    [DataRow("halfband", 4, 0.45, 0.0, false, 600)]
    [DataRow("cic3", 8, 0.001, 0.45, true, 1000)]
    [DataRow("lagrange4", 4, 0.0, 0.5, false, 400)]
    [DataRow("hold", 5, 0.0, 1.6, false, 1600)]
    public void OneSweepGivesTheResponseWithinHalfADecibel(string kernel, int factor, double from, double to, bool isLog, int inputs)
    {
        BenchModel bench = (Bench with { Kernel = kernel, Factor = factor, Inputs = inputs, Points = 20_000 }).Sweeping(from, to, isLog);

        ResponsePoint[] response = AssertResponse(bench);

        Assert.IsGreaterThan(15, response.Length);
        Assert.IsLessThan(12, response[0].FrequencyHz);
        Assert.IsGreaterThan(72, response[^1].FrequencyHz);
    }

    [TestMethod]
    public void FrequenciesThatTheInputLacksAreLeftOut()
    {
        double[] tones = [0.05, 0.1, 0.15, 0.2, 0.35];

        CollectionAssert.AreEqual(
            tones,
            AssertResponse(Bench with { Signal = Generator.Tones(tones), Inputs = 200 })
                .Select(point => Math.Round(point.FrequencyHz / Bench.RateHz, 2)).ToArray());
        Assert.IsTrue(AssertResponse(Long.Sweeping(0.15, 0.3)).All(point => point.FrequencyHz is > 30 and < 60.3));
        Assert.IsTrue(AssertResponse(Long with { Signal = Generator.Noise(0.3, new Random(1)) }).All(point => point.FrequencyHz < 61));
    }

    [TestMethod]
    public void AFilterAndAnInvertingAmplifierAreMeasuredWithTheBoard()
    {
        BenchModel bench = (Long with { Kernel = "linear" }).Sweeping(0.005, 0.4);
        var (adc, dac, _) = bench.Capture();
        const double Pole = 0.9;
        double state = dac[0];
        double[] filtered = Array.ConvertAll(dac, volts => -2 * (state = (Pole * state) + ((1 - Pole) * volts)));

        var measured = (WidebandMeasurement)new CaptureMeasurement([filtered, adc], bench.PointsPerSecond).Run();

        Assert.AreEqual((1, 0), measured.Channels);
        Assert.IsGreaterThan(30, measured.Response.Length);
        foreach (var (hz, gain) in measured.Response)
        {
            Complex filter = -2 * (1 - Pole) / (1 - Complex.FromPolarCoordinates(Pole, -Math.Tau * hz / bench.PointsPerSecond));
            AssertNear(bench, new(hz, gain / filter), 0.5, degrees: 5);
        }
    }

    // A few periods of a sawtooth match themselves at several lags, and this sweep fills most of the capture's spectrum.
    [TestMethod]
    [DataRow(true, 0.04)]
    [DataRow(false, 0.25)]
    public void APlainDelayIsFoundWhicheverPinComesFirst(bool isSawtooth, double reachedCycles)
    {
        const int Points = 1000;
        const int Delay = 23;
        double[] Trace(int late) => [.. Enumerable.Range(2 * Points, Points).Select(point => point - late)
            .Select(point => isSawtooth ? (point + 195) / 200.0 % 1 : Math.Sin(Math.Tau * 0.4 * 300 * Math.Exp((point - 3000) / 300.0)))];

        foreach (var pins in new[] { (0, 1), (1, 0) })
        {
            var measured = (WidebandMeasurement)new CaptureMeasurement([Trace(pins.Item1 * Delay), Trace(pins.Item2 * Delay)], 1).Run();

            Assert.AreEqual(pins, measured.Channels);
            Assert.AreEqual(Delay, measured.DelaySeconds!.Value, 0.01);
            Assert.IsGreaterThan(reachedCycles, measured.Response[^1].FrequencyHz);
        }
    }

    [TestMethod]
    public void ANoisyBoardGetsRougherPointsAndANote()
    {
        BenchModel bench = Bench with { AdcNoiseCodes = 90, ScopeNoiseVolts = 0.004 };

        var measured = Measure<WidebandMeasurement>(bench);

        Assert.Contains("may be off by", Assert.ContainsSingle(measured.Notes));
        Assert.HasCount(3, measured.Response);
        Array.ForEach(measured.Response, point => AssertNear(bench, point, 1.5, degrees: 10));
    }

    [TestMethod]
    [DataRow("hold", 5)]
    [DataRow("linear", 5)]
    [DataRow("lagrange4", 5)]
    [DataRow("lagrange8", 3)]
    [DataRow("cic4", 7)]
    public void ASlowSquareWaveGivesTheKernelsStep(string kernel, int factor)
    {
        // Its edges fall evenly between the readings, so on average they wait half an input for one.
        BenchModel bench = Long with { Signal = Generator.Square(1 / 58.1), AmplitudeVolts = 0.65, Points = 40_000 };
        bench = bench with { Kernel = kernel, Factor = factor };
        double[] step = Step(kernel, factor);
        double outputMs = 1e3 / (bench.RateHz * factor);
        double waitMs = (0.5 + bench.LatencyInputs) * factor * outputMs;
        int First(double share) => Array.FindIndex(step, output => output >= share);

        var measured = Measure<StepMeasurement>(bench);

        Assert.AreEqual(waitMs + (First(0.5) * outputMs), 1e3 * measured.DelaySeconds!.Value, 0.3);
        Assert.IsInRange(Rise(0.12) - 0.1, Rise(0.08) + 0.2, 1e3 * measured.RiseSeconds);
        Assert.AreEqual(100 * (step.Max() - 1), measured.OvershootPercent, 1.5);
        Assert.IsInRange(Settled(0.045) - 0.5, Settled(0.015) + 0.5, 1e3 * measured.SettlingSeconds!.Value);

        // An output is rounded to a code, which is 1% of this step.
        double Rise(double from) => (First(1 - from) - First(from)) * outputMs;
        double Settled(double band) => waitMs + ((Array.FindLastIndex(step, output => Math.Abs(output - 1) > band) + 1) * outputMs);
    }

    [TestMethod]
    public void AnOutputThatRipplesToTheEndHasNoSettlingTime()
    {
        var measured = Measure<StepMeasurement>(Bench with { Signal = time => time < 70 ? -0.2 : 1, AmplitudeVolts = 0.7 });

        Assert.IsNull(measured.SettlingSeconds);
        Assert.Contains("does not settle", Assert.ContainsSingle(measured.Notes));
    }

    [TestMethod]
    [DataRow(3.0, null)]
    [DataRow(30_000.0, "busiest part")]
    public void ADeepCaptureIsAveragedOrCut(double cycles, string? note)
    {
        const int Points = 600_000;
        double[] Sine(double peak, double radians) =>
            [.. Enumerable.Range(0, Points).Select(point => peak * Math.Sin((Math.Tau * cycles * point / Points) + radians))];

        var measured = (ToneMeasurement)new CaptureMeasurement([Sine(2, 1), Sine(0.2, 0.5)], Points) { Adc = 0, Dac = 1 }.Run();

        Assert.AreEqual(cycles, measured.Tone.FrequencyHz, 1e-3);
        Assert.AreEqual(0, (measured.Tone.Gain - Complex.FromPolarCoordinates(0.1, -0.5)).Magnitude, 1e-5);
        Assert.AreEqual(note is not null, measured.Notes.Any(found => found.Contains(note ?? "", StringComparison.Ordinal)));
    }

    // The DAC pin comes first, so the pins must be found too.
    private static T Measure<T>(BenchModel bench)
        where T : Measurement
    {
        var (adc, dac, _) = bench.Capture();
        Measurement measured = new CaptureMeasurement([dac, adc], bench.PointsPerSecond).Run();
        Assert.AreEqual((1, 0), measured.Channels);
        return Assert.IsInstanceOfType<T>(measured);
    }

    private static ResponsePoint[] AssertResponse(BenchModel bench)
    {
        var measured = Measure<WidebandMeasurement>(bench);
        Assert.IsEmpty(measured.Notes);
        Assert.AreEqual(bench.DelaySeconds, measured.DelaySeconds!.Value, 0.3e-3);
        Array.ForEach(measured.Response, point => AssertNear(bench, point, 0.5, degrees: 6));
        return measured.Response;
    }

    private static void AssertNear(BenchModel bench, ResponsePoint point, double decibels, double degrees)
    {
        Complex expected = Gain(bench, point.FrequencyHz);
        Assert.AreEqual(Decibels(expected), point.GainDb, decibels, $"{point.FrequencyHz} Hz");
        Assert.AreEqual(
            0, Math.IEEERemainder(point.PhaseDegrees - double.RadiansToDegrees(expected.Phase), 360), degrees, $"{point.FrequencyHz} Hz");
    }
}
