using NanoUpsampler.Scope;

namespace NanoUpsampler.Tests.Scope;

[TestClass]
public sealed class VerdictTests
{
    // Half the usual capture keeps the suite quick.
    private static readonly BenchModel Usual = new() { Points = 4000, Inputs = 70.3 };

    [TestMethod]
    [DataRow("hold", 0.0)]
    [DataRow("hold", 0.125)]
    [DataRow("linear", 0.0)]
    [DataRow("linear", 0.07)]
    [DataRow("min-norm", 0.0)]
    [DataRow("min-norm", 0.125)]
    public void TheClassicTestMatches(string kernel, double phaseCycles)
    {
        BenchModel bench = Usual with { Kernel = kernel, Signal = Generator.Sine(0.25, phaseCycles), AmplitudeVolts = 1.1 };

        AssertMatch(bench, kernel, kernel == "hold" ? 1 : 5);
    }

    [TestMethod]
    [DataRow("cic2", 4, "linear", 4)]
    [DataRow("lagrange4", 2, "lagrange3", 2)]
    [DataRow("lagrange7", 1, "hold", 1)]
    [DataRow("linear+comp", 4, "linear+comp", 4)]
    [DataRow("hold+comp", 8, "hold+comp", 1)]
    public void AKernelGoesUnderItsSimplestName(string kernel, int factor, string name, int seenFactor) =>
        AssertMatch(Usual with { Kernel = kernel, Factor = factor }, name, seenFactor);

    [TestMethod]
    public void Factor64MatchesWhereItsStepsAreResolved() =>
        AssertMatch(Usual with { Kernel = "linear", Factor = 64, Inputs = 30.2, Points = 8000 }, "linear", 64);

    [TestMethod]
    public void StepsTooFastForTheCaptureAreNotTakenForTheirAlias() =>
        AssertVerdict(Outcome.Inconclusive, "points for each step", Check(Usual with { Kernel = "linear", Factor = 36 }));

    [TestMethod]
    public void AShortCaptureIsInconclusive() =>
        AssertVerdict(Outcome.Inconclusive, "too short", Check(Usual with { Inputs = 15, Points = 1500 }));

    [TestMethod]
    public void NoSignalIsInconclusive() =>
        AssertVerdict(Outcome.Inconclusive, "no signal", Check(Usual with { Kernel = "linear", AmplitudeVolts = 0 }));

    [TestMethod]
    public void ASlowSignalIsInconclusiveUntilTheSettingIsGiven()
    {
        BenchModel bench = Usual with { Kernel = "lagrange6", Factor = 4, Signal = Generator.Sine(0.05) };

        Verdict blind = Check(bench);
        Verdict told = Check(bench, new Claims("lagrange6", 4));

        AssertVerdict(Outcome.Inconclusive, "cannot tell kernels apart", blind);
        Assert.IsNull(blind.Kernel);
        AssertVerdict(Outcome.Match, "lagrange6 at factor 4", told);
        Assert.IsNotEmpty(told.AlsoFits);
    }

    [TestMethod]
    [DataRow("lagrange4", 3, 0.02)]
    [DataRow("lagrange8", 8, 0.02)]
    [DataRow("hold", 5, 0.01)]
    public void TheRoundingOfASlowToneIsNotTakenForAKernel(string kernel, int factor, double frequency)
    {
        BenchModel bench = Usual with
        {
            Kernel = kernel,
            Factor = factor,
            Signal = Generator.Sine(frequency),
            AdcNoiseCodes = 0,
            ScopeNoiseVolts = 0.002,
        };

        Assert.AreEqual(Outcome.Inconclusive, Check(bench).Outcome);
    }

    [TestMethod]
    public void ASawtoothIsNotTakenForTheDac() =>
        AssertVerdict(Outcome.Match, "linear at factor 5", Check(Usual with { Kernel = "linear", Signal = Generator.Sawtooth(0.083) }));

    [TestMethod]
    public void ASquareWaveThroughHoldNeedsItsRate()
    {
        BenchModel bench = Usual with { Kernel = "hold", Signal = Generator.Square(0.125), Inputs = 120.3 };

        Assert.AreEqual(Outcome.Inconclusive, Check(bench).Outcome);
        AssertVerdict(Outcome.Match, "hold", Check(bench, new Claims("hold", 5, 200)));
    }

    [TestMethod]
    [DataRow("sinc-lobe", null, null)]
    [DataRow("hold", null, null)]
    [DataRow(null, 4, null)]
    [DataRow(null, null, 220.0)]
    public void AnotherSettingThanTheClaimedIsAMismatch(string? kernel, int? factor, double? rateHz) =>
        AssertVerdict(Outcome.Mismatch, "looks like min-norm at factor 5", Check(Usual, new Claims(kernel, factor, rateHz)));

    [TestMethod]
    public void AHoldIsAnotherKernelOnlyAtFactor1()
    {
        BenchModel bench = Usual with { Kernel = "hold" };

        AssertVerdict(Outcome.Mismatch, "looks like hold", Check(bench, new Claims("linear")));
        Assert.AreEqual(Outcome.Match, Check(bench, new Claims("linear", 1)).Outcome);
        Assert.AreEqual(7, Check(bench, new Claims(null, 7)).Factor);
    }

    [TestMethod]
    [DataRow(nameof(Resume.OnTheBeat))]
    [DataRow(nameof(Resume.OffTheBeat))]
    [DataRow(nameof(Resume.Late))]
    public void AStallIsFoundHoweverItEnds(string resume) =>
        AssertStall(Usual with { Kernel = "linear", Factor = 3, Inputs = 100, Stall = (61, 3.5, Enum.Parse<Resume>(resume)) });

    [TestMethod]
    public void ALongCaptureIsCheckedToItsEnd()
    {
        BenchModel bench = Usual with { Kernel = "linear", Factor = 3, Inputs = 3000, Points = 60_000 };

        AssertMatch(bench, "linear", 3);
        AssertStall(bench with { Stall = (2980, 3, Resume.OnTheBeat) });
    }

    [TestMethod]
    public void ALongCaptureIsFollowedBackFromItsBusiestPart()
    {
        Func<double, double> tones = Usual.Signal;
        BenchModel bench = Usual with { Factor = 3, Inputs = 9000, Points = 150_000, Signal = t => tones(t) * (t > 8700 ? 1 : 0.7) };

        AssertStall(bench with { Stall = (30, 3, Resume.OnTheBeat) });
    }

    [TestMethod]
    public void SaturationMatchesAndWrappingDoesNot()
    {
        BenchModel bench = Usual with { Kernel = "lagrange4", Factor = 3, Gain = 2.2 };

        Assert.Contains("saturates", string.Concat(AssertMatch(bench, "lagrange4", 3).Notes));
        AssertVerdict(Outcome.Mismatch, "wrap", Check(bench with { Wraps = true }));
    }

    [TestMethod]
    public void ABoardThatStartsWithTheCaptureMatches() => AssertMatch(Usual with { StartInputs = 0, LatencyInputs = 2.3 }, "min-norm", 5);

    [TestMethod]
    public void AnOutputThatIsNotTheInputsNeverMatches()
    {
        var (adc, dac, _) = (Usual with { Factor = 2 }).Capture();
        double[] otherAdc = (Usual with { Signal = Generator.Noise(0.3, new Random(1)) }).Capture().Adc;
        double[] flat = (Usual with { AmplitudeVolts = 0 }).Capture().Adc;

        AssertVerdict(Outcome.Mismatch, "does not follow", Check(otherAdc, dac));
        AssertVerdict(Outcome.Mismatch, "flat", Check(adc, flat));
        AssertVerdict(Outcome.Inconclusive, "Both channels show steps", Check(dac, dac));
        AssertVerdict(Outcome.Inconclusive, "No regular steps", Check(adc, adc));
    }

    [TestMethod]
    [DataRow("hold", 1)]
    [DataRow("linear", 2)]
    [DataRow("lagrange4", 4)]
    public void StrayReadingsAreCounted(string kernel, int factor)
    {
        Verdict verdict = AssertMatch(WithErrors(Usual with { Kernel = kernel, Factor = factor }, 58, 71, 72, 95), kernel, factor);

        Assert.Contains("4 stray readings", string.Concat(verdict.Notes));
    }

    [TestMethod]
    public void StrayReadingsAreCountedThroughALongCapture()
    {
        BenchModel bench = Usual with { Kernel = "linear", Factor = 3, Inputs = 1500, Points = 30_000 };

        Verdict verdict = AssertMatch(WithErrors(bench, [.. Enumerable.Range(2, 29).Select(number => 50 * number)]), "linear", 3);

        Assert.Contains("29 stray readings in about 1500", string.Concat(verdict.Notes));
    }

    [TestMethod]
    public void ALastingErrorIsNoStrayReading() =>
        AssertVerdict(Outcome.Mismatch, "leaves", Check(WithErrors(Usual with { Inputs = 120 }, [.. Enumerable.Range(125, 8)])));

    [TestMethod]
    [DataRow("hold", 1)]
    [DataRow("min-norm", 5)]
    public void AStallIsFoundAmongStrayReadings(string kernel, int factor) => AssertStall(
        Usual with { Kernel = kernel, Factor = factor, Inputs = 100, AdcError = BenchModel.SpikyError, Stall = (61, 3, Resume.OnTheBeat) });

    [TestMethod]
    [DataRow(-1.0, 0, "upside down")]
    [DataRow(10.0, 0, "no gain of a board's")]
    [DataRow(1.0, 50, "No board could have the delay")]
    public void AnOutputThatNoBoardCouldGiveIsInconclusive(double scale, int pointsEarly, string words)
    {
        var (adc, dac, _) = (Usual with { Signal = Generator.Noise(0.4, new Random(1)) }).Capture();

        AssertVerdict(Outcome.Inconclusive, words, Check(adc[..^pointsEarly], [.. dac[pointsEarly..].Select(volts => scale * volts)]));
    }

    [TestMethod]
    public void ASineBesideItsSyncOutputIsNoHold()
    {
        double[] sine = (Usual with { Signal = Generator.Sine(0.25) }).Capture().Adc;
        double[] sync = (Usual with { Signal = Generator.Square(0.25), AmplitudeVolts = 1.6 }).Capture().Adc;

        AssertVerdict(Outcome.Inconclusive, "as a clock would", Check(sine, sync));
    }

    // These readings, counted from the board's start, are 300 codes high.
    private static BenchModel WithErrors(BenchModel bench, params int[] readings)
    {
        int reading = 0;
        return bench with { AdcError = _ => readings.Contains(reading++) ? 300 : 0 };
    }

    private static Verdict Check(params double[][] channels) => new CaptureCheck(channels, Usual.PointsPerSecond, isVolts: true).Run();

    private static Verdict Check(BenchModel bench, Claims? claims = null)
    {
        var (adc, dac, _) = bench.Capture();
        return new CaptureCheck([adc, dac], bench.PointsPerSecond, isVolts: true) { Claims = claims ?? new() }.Run();
    }

    private static void AssertVerdict(Outcome outcome, string words, Verdict verdict)
    {
        Assert.AreEqual(outcome, verdict.Outcome, verdict.Reason);
        Assert.Contains(words, verdict.Reason);
    }

    private static Verdict AssertMatch(BenchModel bench, string kernel, int factor)
    {
        Verdict verdict = Check(bench);
        AssertVerdict(Outcome.Match, kernel, verdict);
        Assert.AreEqual((kernel, factor), (verdict.Kernel, verdict.Factor));
        Assert.AreEqual(bench.RateHz, verdict.RateHz!.Value, 0.001 * bench.RateHz);
        Assert.AreEqual(bench.DelaySeconds, verdict.DelaySeconds!.Value, 0.1 / bench.RateHz);
        return verdict;
    }

    private static void AssertStall(BenchModel bench)
    {
        Verdict verdict = Check(bench);
        AssertVerdict(Outcome.Mismatch, "stalls", verdict);
        Assert.AreEqual(bench.Stall!.Value.AtInputs, verdict.Fault!.AtSeconds * bench.RateHz, 1.5);
        Assert.AreEqual(bench.Stall.Value.Inputs, verdict.Fault.Seconds * bench.RateHz, 1.5);
    }
}
