using System.Globalization;
using NanoUpsampler.Files;
using NanoUpsampler.Files.Output;

namespace NanoUpsampler.Tests.Files;

[TestClass]
public sealed class SignalWriterTests : IDisposable
{
    private static readonly short[] EveryValue = [.. Enumerable.Range(short.MinValue, 1 << 16).Select(value => (short)value)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("out.wav", 44_100)]
    [DataRow("out.CSV", 44_100)]
    [DataRow("out.csv", 1)]
    [DataRow("out.csv", 44_100.05)]
    [DataRow("out.csv", 1.6e11)]
    public void WhatIsWrittenReadsBackExactly(string name, double rateHz)
    {
        Opened opened = WriteAndRead(name, ["left", "right"], rateHz, EveryValue);
        CollectionAssert.AreEqual(EveryValue.Select(value => value / 32768.0).ToArray(), opened.Values);
        Assert.AreEqual((rateHz, 2, ""), (opened.File.RateHz, opened.File.ChannelNames.Count, opened.Warnings));
    }

    [TestMethod]
    public void AWavOpensInSox()
    {
        WriteAndRead("out.wav", ["a", "b", "c", "d"], 8000, EveryValue);
        CollectionAssert.AreEqual(EveryValue, Shell.SoxSamples(folder, "out.wav"));
    }

    [TestMethod]
    public void ACsvHoldsTheCallersVolts()
    {
        WriteAndRead("out.csv", ["DAC"], 1000, [0, 1000, -16500], new VoltScale(1.65, 0.0001));
        Assert.AreEqual("Time (s),DAC (V)\n0,1.65\n0.001,1.75\n0.002,0\n", File.ReadAllText(folder.PathOf("out.csv")));
    }

    [TestMethod]
    public void AnOffsetLeavesNoRoundingInACsv()
    {
        WriteAndRead("out.csv", ["DAC"], 1000, EveryValue, new VoltScale(1.65, 0.0001));
        CollectionAssert.AreEqual(
            EveryValue.Select(value => 1.65m + (value * 0.0001m)).ToArray(),
            File.ReadLines(folder.PathOf("out.csv")).Skip(1)
                .Select(line => decimal.Parse(line.Split(',')[1], NumberStyles.Float, CultureInfo.InvariantCulture)).ToArray());
    }

    [TestMethod]
    public void OnlyTheNullDeviceNeedsNoEnding()
    {
        SignalWriter.CheckPath(OperatingSystem.IsWindows() ? "NUL" : "/dev/null");
        Assert.Contains(".wav or .csv", Assert.ThrowsExactly<InputException>(() => SignalWriter.CheckPath("/dev/stdout")).Message);
    }

    [TestMethod]
    public void NamesStayText()
    {
        string[] names = ["=1+1", "+a", "-b", "@SUM(A1)", "x,y;\"z\"", "time", "1", "V(in)", "Kanał µ", "rate: 5", "two\nlines"];
        Opened opened = WriteAndRead("out.csv", names, 10, new short[names.Length * 3]);
        Assert.StartsWith(
            "Time (s),'=1+1 (V),'+a (V),'-b (V),'@SUM(A1) (V),\"x,y;\"\"z\"\" (V)\",", File.ReadAllText(folder.PathOf("out.csv")));
        CollectionAssert.AreEqual(
            names.Select(name => name.Replace('\n', ' ')).ToArray(),
            opened.File.ChannelNames.ToArray(),
            string.Join('|', opened.File.ChannelNames));
    }

    [TestMethod]
    [DataRow(1_073_741_814, "RIFF")]
    [DataRow(1_073_741_815, "RF64")]
    [DataRow(5_000_000_000, "RF64")]
    public void PastFourGigabytesAWavIsRf64(long frames, string container)
    {
        using var header = new MemoryStream();
        _ = new WavWriter(header, 2, 48_000, frames);
        var wav = new WavBytes(container);
        long dataBytes = frames * 4;
        byte[] format = wav.Format(channels: 2, rateHz: 48_000);
        byte[] sizes = wav.Chunk(
            "ds64", [.. wav.Number(72 + dataBytes, 8), .. wav.Number(dataBytes, 8), .. wav.Number(frames, 8), .. wav.Number(0, 4)]);
        byte[] expected = container == "RIFF"
            ? wav.Chunk(container, [.. "WAVE"u8, .. format, .. wav.Chunk("data", [], dataBytes)], 36 + dataBytes)
            : wav.Chunk(container, [.. "WAVE"u8, .. sizes, .. format, .. wav.Chunk("data", [], uint.MaxValue)], uint.MaxValue);
        CollectionAssert.AreEqual(expected, header.ToArray());
    }

    [TestMethod]
    public void AWavsRateIsRoundedWithAWarningOrRefused()
    {
        using var file = AtomicFile.Create(folder.PathOf("out.wav"));
        Assert.Contains("41666.5 Hz is written as 41667 Hz", SignalWriter.Create(file, ["a"], 41_666.5, 1).Warnings.Single());
        Opened.Refused(() => SignalWriter.Create(file, ["a"], 0.4, 1), ".csv");
        Opened.Refused(() => SignalWriter.Create(file, ["a"], 1e10, 1), ".csv");
    }

    [TestMethod]
    public void AShortCountCannotBeCompleted()
    {
        using var file = AtomicFile.Create(folder.PathOf("out.wav"));
        Assert.ThrowsExactly<InvalidOperationException>(SignalWriter.Create(file, ["a"], 8000, 1).Complete);
    }

    [TestMethod]
    public void AnotherExtensionIsRefused() =>
        Assert.Contains(".wav or .csv", Assert.ThrowsExactly<InputException>(() => SignalWriter.CheckPath("out.mp3")).Message);

    private Opened WriteAndRead(string name, string[] names, double rateHz, short[] samples, VoltScale? scale = null)
    {
        using var file = AtomicFile.Create(folder.PathOf(name));
        var writer = SignalWriter.Create(file, names, rateHz, samples.Length / names.Length, scale);
        writer.Write(samples.AsSpan(0, 1));
        writer.Write(samples.AsSpan(1));
        writer.Complete();
        file.Commit();
        return Opened.Bytes(File.ReadAllBytes(file.Path));
    }
}
