using System.Globalization;
using System.Xml.Linq;
using NanoUpsampler.Link;
using NanoUpsampler.Panel.Display;
using NanoUpsampler.Panel.Following;

namespace NanoUpsampler.Tests.Panel;

[TestClass]
public sealed class ScreenTests
{
    private const int RateHz = 200;

    private static readonly BoardKernels BuiltInOnly = new(Kernels.Names(), [], UserTable: null);

    [TestMethod]
    [DataRow(3.0, 0.01)]
    [DataRow(47.0, 0.01)]
    [DataRow(50.0, 0.01)]
    [DataRow(71.0, 0.02)]
    public void TheTriggerFindsASinesCrossingBetweenItsSamples(double hz, double toleranceCycles)
    {
        for (double phase = 0; phase < 1; phase += 0.13)
        {
            int[] inputs = Sine(hz, 256, phase);
            double rising = Trigger.Find(inputs, TriggerEdge.Rising, latestInput: 240)!.Value;
            double falling = Trigger.Find(inputs, TriggerEdge.Falling, latestInput: 240)!.Value;

            Assert.AreEqual(0, Math.IEEERemainder((rising * hz / RateHz) + phase, 1), toleranceCycles);
            Assert.AreEqual(0, Math.IEEERemainder((falling * hz / RateHz) + phase + 0.5, 1), toleranceCycles);
            Assert.IsInRange(239.9 - (RateHz / hz), 240, rising);
        }
    }

    [TestMethod]
    public void NoiseOnASteadyInputDoesNotTrigger() =>
        Assert.IsNull(Trigger.Find([.. Enumerable.Range(0, 256).Select(index => 2000 + (index * 7 % 13))], TriggerEdge.Rising, 240));

    // With L outputs for each input, a hold passes sin(πf) / (L sin(πf/L)) of a tone, and keeps its power, so the rest is images.
    [TestMethod]
    public void AHeldTonesFiguresAreTheFormulas()
    {
        double passed = double.SinPi(0.235) / (5 * double.SinPi(0.235 / 5));

        Tone tone = Show(Played("hold", Sine(47, 600)), "linear").Tone!;

        Assert.AreEqual(47, tone.FrequencyHz, 0.01);
        Assert.AreEqual(20 * Math.Log10(passed), tone.Kernels[0].GainDb, 0.05);
        Assert.AreEqual(10 * Math.Log10(passed * passed / (1 - (passed * passed))), tone.Kernels[0].SinadDb, 0.1);
        Assert.AreEqual(40 * Math.Log10(passed), tone.Kernels[1].GainDb, 0.05);
    }

    [TestMethod]
    public void ASquareWaveIsNoTone() =>
        Assert.IsNull(Show(Played("hold", [.. Sine(7, 600).Select(code => code > 2048 ? 3000 : 1000)]), null).Tone);

    // A tenth of a second harmonic is 20 dB down, far above the images of this kernel and the DAC's rounding.
    [TestMethod]
    public void ADistortedSineIsAToneAtAnyFrequencyAndPhase()
    {
        for (double hz = 1.7; hz < 20; hz *= 1.13)
        {
            int[] inputs = [.. Sine(hz, 600, phase: hz).Zip(Sine(2 * hz, 600), (tone, harmonic) => tone + ((harmonic - 2048) / 10))];

            Assert.AreEqual(20, Show(Played("lagrange4", inputs), null).Tone?.Kernels[0].SinadDb ?? 0, 1.5, $"{hz} Hz");
        }
    }

    [TestMethod]
    public void ASineWhosePitchOrLevelMovesIsNoSteadyTone()
    {
        int[] chirp = [.. Enumerable.Range(0, 600).Select(index => Sine(0, 1, phase: (index * index * 1e-5) + (index * 0.1))[0])];
        int[] stepped = [.. Sine(10, 600).Select((code, index) => index < 470 ? code : 2048 + ((code - 2048) * 9 / 10))];

        foreach (int[] inputs in new[] { chirp, stepped })
        {
            Assert.IsTrue(Show(Played("linear", inputs), null) is { Tone: null, IsSettling: false });
        }
    }

    [TestMethod]
    [DataRow("lagrange8", "linear", 100)]
    [DataRow("linear", "lagrange8", 100)]
    [DataRow("min-norm", "linear", 1100)]
    [DataRow("linear", "sine-lobe", 1100)]
    public void TheFirstFiguresAreAlreadyTheSettledOnes(string kernel, string second, int shownBy)
    {
        Screen After(int inputs) => Show(Played(kernel, Sine(47, inputs, phase: 0.25)), second);
        Tone settled = After(3000).Tone!;

        foreach (int inputs in new[] { 20, 33, 45, 100, 250, 500, 1040, 1100 })
        {
            Screen screen = After(inputs);
            Assert.AreEqual(screen.Tone is null, screen.IsSettling);
            Assert.IsTrue(screen.Tone is not null || inputs < shownBy);
            foreach (var (early, late) in (screen.Tone?.Kernels ?? []).Zip(settled.Kernels))
            {
                Assert.AreEqual(late.SinadDb, early.SinadDb, 1, $"{early.Kernel} after {inputs} inputs");
            }
        }
    }

    [TestMethod]
    public void AFrozenPictureOutlastsTheLatestOnesWhichAreBounded()
    {
        var pictures = new Pictures();
        var (frozen, passing) = (pictures.Live(Played("hold", [1])), pictures.Live(Played("hold", [2])));
        pictures.Frozen(frozen.Name);

        Enumerable.Range(0, 100).ToList().ForEach(code => pictures.Live(Played("hold", [code])));

        Assert.AreSame(frozen, pictures.Frozen(frozen.Name));
        Assert.IsNull(pictures.Frozen(passing.Name));
    }

    [TestMethod]
    public void TheSecondKernelGivesTheCodesThatABoardWouldAndMemoryIsBounded()
    {
        int[] inputs = Sine(47, 6000, phase: 0.25);

        RecentCodes second = Played("hold", inputs).Through(Kernels.Build("min-norm", 5));

        CollectionAssert.AreEqual(Played("min-norm", inputs).Outputs, second.Outputs);
        Assert.IsLessThan(3000, second.History.Length);
    }

    // These kernels pass through their inputs, after delays of 4 and 19 outputs.
    [TestMethod]
    public void WithTheirDelaysTakenOutBothKernelsStepThroughTheSamples()
    {
        XElement[] shapes = [.. XElement.Parse(Show(Played("linear", Sine(47, 600)), "lagrange8").TracesSvg).Descendants()];
        var samples = shapes.Where(shape => shape.Name.LocalName == "ellipse")
            .Select(dot => (X: (double)dot.Attribute("cx")!, Y: (double)dot.Attribute("cy")!))
            .ToArray()[1..10];
        var lines = shapes.Where(shape => shape.Name.LocalName == "polyline").Select(Corners).Where(line => line.Length > 50).ToArray();

        Assert.HasCount(2, lines);
        foreach (var (x, y) in samples)
        {
            Assert.IsTrue(lines.All(line => line.Any(corner => double.Hypot(corner[0] - x, corner[1] - y) < 1.5)), $"{x}, {y}");
        }

        static double[][] Corners(XElement line) =>
            [.. line.Attribute("points")!.Value.Split(' ').Select(point => Array.ConvertAll(point.Split(','), Number))];

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    [TestMethod]
    [DataRow("halfband", "factor")]
    [DataRow("user", "no user table")]
    [DataRow("cubic", "cubic")]
    public void ASecondKernelThatCannotPlayIsExplainedAndTheFirstIsStillShown(string name, string words)
    {
        Screen screen = Show(Played("hold", Sine(50, 300)), name);

        Assert.Contains(words, screen.SecondRefusal!);
        Assert.Contains("hold (board)", screen.TracesSvg);
    }

    [TestMethod]
    public void TheFirstFewInputsCanBeDrawn()
    {
        foreach (int count in new[] { 1, 2, 3, 9, 33 })
        {
            Screen screen = Show(Played("lagrange8", Sine(50, count), factor: count == 1 ? 1 : 5), "hold");

            Assert.DoesNotMatchRegex("NaN|Infinity", screen.TracesSvg + screen.SpectrumSvg);
        }
    }

    private static int[] Sine(double hz, int count, double phase = 0) =>
        [.. Enumerable.Range(0, count).Select(index => (int)Math.Round(2048 + (1400 * double.SinPi(2 * ((index * hz / RateHz) + phase)))))];

    private static Screen Show(RecentCodes codes, string? second) =>
        Screen.Of(codes, BuiltInOnly, new View(800, 300, SpanInputs: 12, TriggerEdge.Rising, second));

    // In blocks, as a stream brings them.
    private static RecentCodes Played(string kernel, int[] inputs, int factor = 5)
    {
        var settings = new Settings(kernel, factor, UsesI2s: false, Scaling.AutoBias, Scaling.UnitGain, RateHz);
        var upsampler = Upsampler.Create(Kernels.Build(kernel, factor), settings.Scaling);
        var codes = new RecentCodes(settings, upsampler.Table, [], []);
        foreach (int[] block in inputs.Chunk(50))
        {
            ushort[] outputs = new ushort[block.Length * factor];
            upsampler.Process(Array.ConvertAll(block, code => (ushort)code), block.Length, outputs);
            codes = codes.Append(block, Array.ConvertAll(outputs, code => (int)code));
        }

        return codes;
    }
}
