using NanoUpsampler.Conversion;
using NanoUpsampler.Conversion.Sinc;
using NanoUpsampler.Conversion.Streaming;
using NanoUpsampler.Tests.Files;

namespace NanoUpsampler.Tests.Conversion;

/// <summary>Band-limited conversion, against the formula of the ideal tone.</summary>
[TestClass]
public sealed class SincTests : IDisposable
{
    // Rounding the input and the output to 16 bits leaves 90.6 dB.
    private const double LeastDecibels = 88;

    // Within this many samples of the lower rate from either end, the filter sees the end's sample held.
    private const int EdgeSamples = 80;

    private readonly ConvertFixture _files = new();

    public void Dispose() => _files.Dispose();

    [TestMethod]
    public void MoreChannelsThanMemoryHoldsAtARatioAreRefusedWithTheLimit()
    {
        // The filter spans 136 samples of the lower rate, so 2^22 / (136 * 48000 / 47) is 30.2 channels.
        _files.WithWav(48_000, [.. Enumerable.Repeat(new short[1100], 31)]);

        _files.Convert("--to-rate 47").Refused("30 channels, not 31", "--channel");
        _files.Convert("--to-rate 47 --channel 31").Succeeded();
    }

    [TestMethod]
    [DataRow(44_100, 48_000, 0)]
    [DataRow(44_100, 48_000, -3.3)]
    [DataRow(48_000, 44_100, 0.5)]
    [DataRow(48_000, 16_000, 0)]
    [DataRow(44_100, 48_001, 0)]
    [DataRow(48_001, 44_100, 7.77)]
    [DataRow(96_000, 11_025, 0)]
    [DataRow(96_000, 11_027, -1.25)]
    [DataRow(8000, 44_100, 0)]
    [DataRow(8000, 16_000, 2)]
    [DataRow(8000, 800_000, 0)]
    [DataRow(8000, 8000, 0.25)]
    [DataRow(8000, 8001, 1e-20)]
    [DataRow(102_400, 100, 0)]
    public void TonesInTheBandComeOutCleanAndInTimeAndThoseAboveItDoNot(int fromHz, int toHz, double delayInputs)
    {
        double nyquistHz = Math.Min(fromHz, toHz) / 2.0;
        double[] kept = [0.0317 * nyquistHz, 0.4513 * nyquistHz, 0.8871 * nyquistHz, 0.8999 * nyquistHz];
        double[] above = [1.0003 * nyquistHz, 1.0041 * nyquistHz, 1.0713 * nyquistHz, 0.4987 * fromHz];
        double[] tones = [.. kept, .. above.Where(hertz => hertz > nyquistHz && hertz < fromHz / 2.0)];
        int inputs = (int)((fromHz > 100 * toHz ? 300 : 2000) * fromHz / (2 * nyquistHz));
        _files.WithWav(fromHz, [.. tones.Select(hertz => ConvertFixture.Tone(hertz, fromHz, inputs))]);

        var result = _files.Convert($"--to-rate {toHz} --delay {delayInputs} --json").Succeeded();

        Assert.AreEqual(("sinc", ""), (result.Json.GetProperty("kernel").GetString(), result.Error));
        short[][] output = [.. _files.Samples().Chunk(tones.Length)];
        Assert.HasCount((int)Math.Ceiling((double)inputs * toHz / fromHz), output);
        foreach (var (channel, hertz) in tones.Index())
        {
            double Ideal(int n) => hertz > nyquistHz ? 0 : ConvertFixture.ToneAt(hertz * (((double)n / toHz) - (delayInputs / fromHz)));
            double decibels = DecibelsOverError([.. output.Select(frame => (double)frame[channel])], Ideal, toHz / (2 * nyquistHz));
            Assert.IsGreaterThan(LeastDecibels, decibels, $"{hertz} Hz");
        }
    }

    [TestMethod]
    [DataRow(160, 147)]
    [DataRow(1, 3)]
    [DataRow(147, 1280)]
    public void TheFilterIsWithin100DecibelsOfIdealOutsideItsTransition(int outputs, int inputs)
    {
        var filter = new WindowedSinc(new Ratio(outputs, inputs));
        float[] weights = new float[filter.Taps];
        double nyquist = Math.Min(1, (double)outputs / inputs) / 2;
        foreach (double fraction in new[] { 0, 0.31, 0.5, 1 })
        {
            filter.WritePhase(fraction, weights, stride: 1);
            for (double cycles = 0; cycles <= 0.5; cycles += 0.0002)
            {
                double Turn(int tap) => 2 * Math.PI * cycles * (tap + 1 - (filter.Taps / 2) - fraction);
                double real = weights.Select((weight, tap) => weight * Math.Cos(Turn(tap))).Sum() - (cycles < nyquist ? 1 : 0);
                double imaginary = weights.Select((weight, tap) => weight * Math.Sin(Turn(tap))).Sum();
                bool inTransition = cycles > 0.9 * nyquist && cycles < nyquist;
                Assert.IsTrue(inTransition || double.Hypot(real, imaginary) < 1e-5, $"{cycles} cycles an input, at {fraction}");
            }
        }
    }

    [TestMethod]
    [DataRow("--to-rate 48000", 48_000)]
    [DataRow("--to-rate 48001", 48_001)]
    [DataRow("--factor 2 --kernel SINC", 88_200)]
    public void NothingDriftsOverManyBlocks(string options, int toHz)
    {
        _files.WithWav(44_100, ConvertFixture.Tone(15_001, 44_100, 10 * 44_100)).Convert(options).Succeeded();

        Assert.IsGreaterThan(LeastDecibels, OutputDecibels(n => ConvertFixture.ToneAt(15_001.0 * n / toHz), 2));
    }

    [TestMethod]
    [DataRow(0.25)]
    [DataRow(4)]
    [DataRow(0.000001)]
    public void ADeepInputIsRoundedAndSaturatedOnceAfterTheGain(double gain)
    {
        _files.WithDoubleWav(44_100, Enumerable.Range(0, 9000).Select(n => ConvertFixture.ToneAt(997.0 * n / 44_100) / 32768 / gain));

        var result = _files.Convert($"--to-rate 48000 --gain {gain} --json").Succeeded();

        // One rounding leaves 93.7 dB, and two 90.6.
        Assert.IsGreaterThan(93, OutputDecibels(n => ConvertFixture.ToneAt(997.0 * n / 48_000), 1.1));
        Assert.AreEqual(("", false), (result.Error, result.Json.GetProperty("inputWasRounded").GetBoolean()));
    }

    [TestMethod]
    [DataRow("--gain 0.25", new[] { 0, 16384.0, 49152, 32768, -65536, 0 }, new short[] { 0, 4096, 12288, 8192, -16384, 0 })]
    [DataRow("--gain 4 --to-rate 8000", new[] { 0, 100 / 256.0, 0, -100 / 256.0 }, new short[] { 0, 2, 0, -2 })]
    [DataRow("--factor 1", new[] { 20_000.500_001, 20_001.499_999, 1e30 }, new short[] { 20_001, 20_001, 32767 })]
    [DataRow("--delay 1 --gain fit", new[] { 5.0, -32768, 32767 }, new short[] { 5, 5, -32768 })]
    public void AtItsOwnRateNothingIsFiltered(string options, double[] steps, short[] expected)
    {
        _files.WithDoubleWav(8000, steps.Select(step => step / 32768)).Convert($"--kernel sinc {options}").Succeeded();
        CollectionAssert.AreEqual(expected, _files.Samples());
    }

    [TestMethod]
    public void AtItsOwnRateA16BitFileIsCopied()
    {
        _files.WithWav(8000, BoardCode.Rough(3000, 1), BoardCode.Rough(3000, 2)).Convert("--to-rate 8000").Succeeded();
        CollectionAssert.AreEqual(File.ReadAllBytes(_files.Folder.PathOf("in.wav")), File.ReadAllBytes(_files.Folder.PathOf("out.wav")));
    }

    [TestMethod]
    [DataRow(48_000, 1)]
    [DataRow(48_001, 3)]
    [DataRow(44, 5000)]
    public void AConstantStaysConstantToBothEnds(int toHz, int inputs)
    {
        _files.WithWav(44_100, [.. Enumerable.Repeat(short.MinValue, inputs)]).Convert($"--to-rate {toHz}").Succeeded();

        int outputs = (int)Math.Ceiling((double)inputs * toHz / 44_100);
        CollectionAssert.AreEqual(Enumerable.Repeat(short.MinValue, outputs).ToArray(), _files.Samples());
    }

    [TestMethod]
    public void TheLargestFloatsSaturateAndAreCounted()
    {
        float[] input = [.. Enumerable.Repeat(3e38f, 500), .. Enumerable.Repeat(-3e38f, 500)];

        Assert.Contains("1125 of 1125 output samples were clipped", _files.WithFloatWav(input).Convert("--to-rate 9000").Succeeded().Error);
        short[] output = _files.Samples();
        Assert.IsTrue(output[..560].All(sample => sample == short.MaxValue) && output[565..].All(sample => sample == short.MinValue));
    }

    [TestMethod]
    public void TheFittingGainJustHoldsTheWorstInput()
    {
        // Every sample has the sign of its weight in the output half way between inputs 100 and 101.
        short[] input = [.. Enumerable.Range(0, 200).Select(n => (short)(double.SinPi(0.95 * Math.Abs(n - 100.5)) > 0 ? -32768 : 32767))];

        Assert.AreEqual("", _files.WithWav(8000, input).Convert("--to-rate 16000 --gain fit").Succeeded().Error);
        Assert.IsLessThan(-32_760, _files.Samples()[201]);
    }

    [TestMethod]
    public void VoltsGetAScaleThatFitsTheOutputAndNotTheWorstCase()
    {
        double[] volts = [.. Enumerable.Range(0, 3000).Select(n => Math.Round(ConvertFixture.ToneAt(0.0517 * n) / 32768, 9))];

        Assert.Contains("full scale is 1 V", _files.WithCsv(1e-3, volts).Convert("--to-rate 1500").Succeeded().Out);
        Assert.IsGreaterThan(93, OutputDecibels(n => ConvertFixture.ToneAt(0.0517 * n / 1.5), 1.5));
    }

    [TestMethod]
    [DataRow(160, 147)]
    [DataRow(1, 3)]
    [DataRow(65, 64)]
    [DataRow(48_001, 44_100)]
    [DataRow(3, 2000)]
    public void TheBitsDoNotDependOnTheBlocksOrTheThreads(int outputs, int inputs)
    {
        short[] input = BoardCode.Rough(6000, 1);
        var sinc = SincInterpolator.Create(new Ratio(outputs, inputs), delayInputs: -2.4, gainPpm: 900_000);
        short[] Convert(int blockSamples, int threads)
        {
            Memory<short> unread = input;
            var written = new List<short>();
            int Read(Span<short> frames)
            {
                int count = Math.Min(frames.Length, unread.Length);
                unread.Span[..count].CopyTo(frames);
                unread = unread[count..];
                return count;
            }

            var converter = new StreamConverter(sinc, channels: 1) { BlockSamples = blockSamples, Threads = threads };
            converter.Run(input.Length, Read, block => written.AddRange(block));
            return [.. written];
        }

        short[] whole = Convert(1 << 16, 1);
        CollectionAssert.AreEqual(whole, Convert(13, 1));
        CollectionAssert.AreEqual(whole, Convert(777, 3));
    }

    [TestMethod]
    [DataRow("DOTNET_EnableHWIntrinsic=0", 48_000)]
    [DataRow("DOTNET_EnableHWIntrinsic=0", 48_001)]
    [DataRow("DOTNET_EnableAVX2=0", 48_000)]
    [DataRow("DOTNET_EnableAVX2=0", 48_001)]
    public void AProcessorWithNarrowVectorsOrNoneIsAsClean(string setting, int toHz)
    {
        _files.WithWav(44_100, ConvertFixture.Tone(15_001, 44_100, 3000)).Convert("--factor 1").Succeeded();

        Shell.Run(_files.Folder, $"{setting} dotnet \"$UPSAMPLER\" convert in.wav -o out.wav --to-rate {toHz}").Succeeded();
        Assert.IsGreaterThan(LeastDecibels, OutputDecibels(n => ConvertFixture.ToneAt(15_001.0 * n / toHz), 1.1));
    }

    [TestMethod]
    [DataRow("--factor 2", "min-norm")]
    [DataRow("--delay 0.5", "lagrange8")]
    [DataRow("--to-rate 9000 --kernel linear", "linear")]
    public void TheBoardsKernelsStayWhereTheyWereAndPointToSinc(string options, string kernel)
    {
        string report = _files.WithWav(8000, [1, 2, 3]).Convert(options).Succeeded().Out;

        Assert.Contains($"Kernel  {kernel} ", report);
        Assert.Contains("--kernel sinc", report);
    }

    [TestMethod]
    [DataRow("run", "--kernel", "sinc")]
    [DataRow("codes", "--kernel", "Sinc")]
    [DataRow("table", "sinc")]
    public void OtherCommandsSayThatSincIsDesktopOnly(params string[] words) => Tool.Run(words).Refused("desktop only", "convert");

    private static double DecibelsOverError(double[] output, Func<int, double> ideal, double outputsPerLowerSample)
    {
        int edge = (int)(EdgeSamples * outputsPerLowerSample);
        double errorPower = Enumerable.Range(edge, output.Length - (2 * edge)).Average(n => Math.Pow(output[n] - ideal(n), 2));
        return 10 * Math.Log10(Math.Pow(ConvertFixture.ToneAt(0.25), 2) / 2 / errorPower);
    }

    private double OutputDecibels(Func<int, double> ideal, double outputsPerLowerSample) =>
        DecibelsOverError([.. _files.Samples().Select(sample => (double)sample)], ideal, outputsPerLowerSample);
}
