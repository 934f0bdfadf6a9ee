using NanoUpsampler.Tests.Files;

namespace NanoUpsampler.Tests.Conversion;

[TestClass]
public sealed class ConvertCommandTests : IDisposable
{
    private readonly ConvertFixture _files = new();

    public void Dispose() => _files.Dispose();

    [TestMethod]
    public void TwentySecondsOfAToneStayTwentyInTimeAnd80DecibelsClean()
    {
        _files.WithWav(44_100, ConvertFixture.Tone(997, 44_100, 20 * 44_100)).Convert("--to-rate 48000 --kernel lagrange5").Succeeded();

        Assert.AreEqual(48_000, _files.Output().RateHz);
        short[] output = _files.Samples();
        Assert.HasCount(20 * 48_000, output);
        Assert.IsGreaterThan(80, DecibelsOverError(output, n => 997.0 * n / 48_000));
    }

    [TestMethod]
    [DataRow("--delay 0.25", 0.25, 8000)]
    [DataRow("--delay -7.6 --kernel Lagrange5", -7.6, 8000)]
    [DataRow("--delay 3 --kernel min-norm", 3, 8000)]
    [DataRow("--delay 0.1 --factor 4", 0.1, 32_000)]
    [DataRow("--delay -1.25 --factor 4 --kernel lagrange6", -1.25, 32_000)]
    [DataRow("--delay 0.333333 --factor 3 --kernel cic3+comp", 1 / 3.0, 24_000)]
    [DataRow("--delay 2.5 --to-rate 11025 --kernel farrow7", 2.5, 11_025)]
    [DataRow("--to-rate 800000 --kernel intfilt", 0, 800_000)]
    public void ADelayIsInInputSamples(string options, double delayInputs, int rateHz)
    {
        _files.WithWav(8000, ConvertFixture.Tone(50, 8000, 800)).Convert(options).Succeeded();

        short[] output = _files.Samples();
        Assert.HasCount((int)Math.Ceiling(rateHz / 10.0), output);
        double decibels = DecibelsOverError(output, n => 50 * (((double)n / rateHz) - (delayInputs / 8000)), marginOutputs: rateHz / 500);
        Assert.IsGreaterThan(70, decibels);
    }

    [TestMethod]
    public void AKernelFileBringsItsOwnFactor()
    {
        string kernel = _files.Folder.PathOf("linear.json");
        Tool.Run("table", "linear", "--factor", "2", "-o", kernel).Succeeded();

        _files.WithWav(8000, [0, 400]).Convert($"--kernel {kernel}").Succeeded();

        CollectionAssert.AreEqual(new short[] { 0, 200, 400, 400 }, _files.Samples());
    }

    [TestMethod]
    [DataRow("hold", new short[] { 0, 0, 400, 400, -200, -200 })]
    [DataRow("linear", new short[] { 0, 200, 400, 100, -200, -200 })]
    public void EachInputLinesUpWithItsOutput(string kernel, short[] expected)
    {
        _files.WithWav(8000, [0, 400, -200]).Convert($"--factor 2 --kernel {kernel}").Succeeded();
        CollectionAssert.AreEqual(expected, _files.Samples());
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(50)]
    public void AConstantStaysConstantWithEveryKernel(int count)
    {
        _files.WithWav(8000, [.. Enumerable.Repeat((short)-12_345, count)]);
        foreach (string kernel in Kernels.Names())
        {
            Assert.AreEqual("", _files.Convert($"--factor 4 --kernel {kernel}").Succeeded().Error);
            CollectionAssert.AreEqual(Enumerable.Repeat((short)-12_345, 4 * count).ToArray(), _files.Samples(), kernel);
        }
    }

    [TestMethod]
    [DataRow("--factor 5", "min-norm", Scaling.AutoBias, 1_000_000)]
    [DataRow("--to-rate 40000 --kernel lagrange8", "lagrange8", Scaling.AutoBias, 1_000_000)]
    [DataRow("--to-rate 40000 --kernel parabola --bias mid --gain 0.5", "parabola", Scaling.MidBias, 500_000)]
    [DataRow("--factor 5 --kernel sine-lobe --bias 30000 --gain fit", "sine-lobe", 30_000, Scaling.FitGain)]
    public void EveryChannelOrTheChosenOneGetsTheBoardsBits(string options, string kernel, int bias, int gainPpm)
    {
        short[][] channels = [BoardCode.Rough(30_000, 1), BoardCode.Rough(30_000, 2)];
        short[][] expected = Array.ConvertAll(
            channels, input => BoardCode.Upsample(Kernels.Build(kernel, 5), new Scaling(16, 16, bias, gainPpm), input));

        Assert.Contains(kernel, _files.WithWav(8000, channels).Convert(options).Succeeded().Out);
        Assert.IsTrue(BoardCode.Interleave(expected).SequenceEqual(_files.Samples()));
        _files.Convert($"{options} --channel 2").Succeeded();
        Assert.IsTrue(expected[1].SequenceEqual(_files.Samples()));
    }

    [TestMethod]
    public void OvershootSaturatesAndIsCounted()
    {
        var result = _files.WithWav(8000, [-32768, -32768, -32768, 32767, 32767, 32767])
            .Convert("--factor 2 --kernel lagrange4 --json").Succeeded();

        short[] output = _files.Samples();
        Assert.AreEqual((-32768, 32767), (output[3], output[7]));
        Assert.AreEqual(2, result.Json.GetProperty("clipped").GetInt32());
        Assert.AreEqual(12, result.Json.GetProperty("outputSamples").GetInt32());
        Assert.Contains("2 of 12 output samples were clipped", result.Error);
    }

    [TestMethod]
    public void FloatsBeyondFullScaleAreCountedAndFullScaleItselfIsNot()
    {
        var result = _files.WithFloatWav(0.5f, 1, -1, 1.5f, -3e38f, 0.1f).Convert("--factor 1").Succeeded();

        CollectionAssert.AreEqual(new short[] { 16384, 32767, -32768, 32767, -32768, 3277 }, _files.Samples());
        Assert.Contains("2 of 6 input samples lie beyond full scale", result.Error);
        Assert.Contains("rounded to 16 bits", result.Out);
    }

    [TestMethod]
    [DataRow("--to-rate 6000 --kernel lagrange8", "above 3000 Hz will alias. --kernel sinc", 75)]
    [DataRow("--to-rate 1 --kernel lagrange8", "will alias", 1)]
    [DataRow("--delay -1000000", "moves all 100 samples out", 100)]
    public void ALossyRequestIsMetWithAWarning(string options, string warning, int outputs)
    {
        Assert.Contains(warning, _files.WithWav(8000, ConvertFixture.Tone(50, 8000, 100)).Convert(options).Succeeded().Error);
        Assert.HasCount(outputs, _files.Samples());
    }

    [TestMethod]
    [DataRow("", "--factor L or --to-rate HZ")]
    [DataRow("--factor 2 --to-rate 88200", "Give one of them")]
    [DataRow("--to-rate 48000 --kernel min-norm", "160/147", "lagrange2 to lagrange8")]
    [DataRow("--to-rate 48000 --kernel linear --compensate", "linear+comp")]
    [DataRow("--to-rate 4410000 --kernel cic3", "up to 64")]
    [DataRow("--factor 4 --delay 0.1 --kernel halfband", "0.4 outputs", "lagrange2 to lagrange8")]
    [DataRow("--factor 5 --kernel halfband", "5")]
    [DataRow("--to-rate 48000 --gain fit --kernel lagrange8", "0.66")]
    [DataRow("--to-rate 48000 --compensate", "--compensate does not apply to sinc")]
    [DataRow("--to-rate 43", "at most 1024 times")]
    [DataRow("--to-rate 1e15", "cannot be kept exact")]
    [DataRow("--to-rate 4.41e13", "GB")]
    [DataRow("--to-rate 0", "--to-rate must be")]
    [DataRow("--delay NaN", "--delay must be")]
    [DataRow("--factor 2 --channel 3", "no channel '3'")]
    public void WhatCannotWorkIsRefusedAndLeavesTheOldOutput(string options, params string[] words)
    {
        string output = _files.Folder.Write("out.wav", "earlier");

        _files.WithWav(44_100, new short[100_000]).Convert(options).Refused(words);

        Assert.AreEqual("earlier", File.ReadAllText(output));
        Assert.HasCount(2, Directory.GetFiles(_files.Folder.Root));
    }

    [TestMethod]
    [DataRow("--factor 2")]
    [DataRow("--delay 250000")]
    [DataRow("--delay 250000 --to-rate 9000")]
    public void ABadSampleLateInTheFileLeavesNoOutput(string options)
    {
        _files.WithFloatWav([.. new float[300_000], float.NaN]).Convert(options).Refused("Sample 300001");
        Assert.HasCount(1, Directory.GetFiles(_files.Folder.Root));
    }

    [TestMethod]
    public void AListOfCoefficientsIsAKernelAtAWholeRatioAndIsNotWrittenOver()
    {
        string list = _files.Folder.Write("fir.csv", "0.5\n1\n0.5\n");
        string input = _files.WithWav(8000, [0, 400, -200]).Folder.PathOf("in.wav");
        ToolResult Convert(string output, string rate) =>
            Tool.Run("convert", input, "-o", _files.Folder.PathOf(output), "--to-rate", rate, "--kernel", list);

        Convert("fir.csv", "16000").Refused("same file");
        Convert("fir.wav", "12000").Refused("3/2");
        Convert("fir.wav", "16000").Succeeded();
        _files.Convert("--factor 2 --kernel linear").Succeeded();
        CollectionAssert.AreEqual(File.ReadAllBytes(_files.Folder.PathOf("out.wav")), File.ReadAllBytes(_files.Folder.PathOf("fir.wav")));
    }

    [TestMethod]
    public void TheInputIsNotWrittenOver() => _files.WithWav(8000, [1, 2, 3]).Convert("--factor 2", "in.wav").Refused("same file");

    [TestMethod]
    public void CtrlCMidwayLeavesTheOldOutputAndNoOther()
    {
        _files.WithWav(8000, new short[500_000]).Folder.Write("out.csv", "earlier");

        // Job control, or the shell would start the command with SIGINT ignored.
        var result = Shell.Run(_files.Folder, """
            set -m
            dotnet "$UPSAMPLER" convert in.wav -o out.csv --factor 64 &
            while kill -0 $! && [ -z "$(find . -name '.upsampler-*' -size +100k)" ]; do sleep 0.02; done
            kill -INT $!; wait $!
            """);

        Assert.AreEqual(130, result.ExitCode, result.Error);
        Assert.AreEqual("earlier", File.ReadAllText(_files.Folder.PathOf("out.csv")));
        Assert.HasCount(2, Directory.GetFiles(_files.Folder.Root));
    }

    [TestMethod]
    [DataRow("--factor 5")]
    [DataRow("--to-rate 11025 --kernel lagrange5")]
    public void AProcessorWithoutVectorsGivesTheSameFileAndSoxReadsIt(string options)
    {
        _files.WithWav(8000, BoardCode.Rough(2000, 1), BoardCode.Rough(2000, 2)).Convert(options).Succeeded();

        string scalar = $"DOTNET_EnableHWIntrinsic=0 dotnet \"$UPSAMPLER\" convert in.wav -o scalar.wav {options}";
        Shell.Run(_files.Folder, $"{scalar} && cmp out.wav scalar.wav").Succeeded();
        CollectionAssert.AreEqual(_files.Samples(), Shell.SoxSamples(_files.Folder, "scalar.wav"));
    }

    private static double DecibelsOverError(short[] output, Func<int, double> cyclesAt, int marginOutputs = 0)
    {
        (double signal, double error) = (0, 0);
        for (int n = marginOutputs; n < output.Length - marginOutputs; n++)
        {
            double ideal = ConvertFixture.ToneAt(cyclesAt(n));
            (signal, error) = (signal + (ideal * ideal), error + Math.Pow(output[n] - ideal, 2));
        }

        return 10 * Math.Log10(signal / error);
    }
}
