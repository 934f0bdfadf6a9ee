using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Files;

[TestClass]
public sealed class WavReadTests
{
    private static readonly WavBytes Riff = new();
    private static readonly double[] Fractions = [-1, -0.25, 0, 0.5, 127 / 128.0, -1 / 128.0];
    private static readonly byte[] Pcm16 = [.. Fractions.SelectMany(value => Riff.Number((long)(value * 32768), 2))];

    [TestMethod]
    [DataRow(1, 8)]
    [DataRow(1, 12)]
    [DataRow(1, 16)]
    [DataRow(1, 20)]
    [DataRow(1, 24)]
    [DataRow(1, 32)]
    [DataRow(1, 64)]
    [DataRow(3, 32)]
    [DataRow(3, 64)]
    public void EveryEncodingReadsAlikeInEveryContainer(int tag, int bits)
    {
        int bytes = (bits + 7) / 8;
        long Stored(double value) => (tag, bytes) switch
        {
            (3, 4) => BitConverter.SingleToInt32Bits((float)value),
            (3, 8) => BitConverter.DoubleToInt64Bits(value),
            (_, 1) => (long)(value * 128) + 128,
            _ => (long)Math.ScaleB(value, (8 * bytes) - 1),
        };

        (string, bool)[] forms = [("RIFF", false), ("RIFF", true), ("RIFX", false), ("RIFX", true), ("RF64", false), ("BW64", true)];
        foreach (var (container, extensible) in forms)
        {
            var wav = new WavBytes(container);
            byte[] data = [.. Fractions.SelectMany(value => wav.Number(Stored(value), bytes))];
            bool isLong = container.EndsWith("64", StringComparison.Ordinal);
            var opened = Opened.Bytes(wav.File(
                isLong ? wav.Ds64(data.Length) : [], wav.Format(tag, 3, bits, extensible),
                wav.Chunk("data", data, isLong ? uint.MaxValue : null), wav.Chunk("LIST", new byte[24])));
            CollectionAssert.AreEqual(Fractions, opened.Values, container);
            Assert.AreEqual(
                (8000, 2, false, "", tag == 1 && bytes == 2),
                (opened.File.RateHz, opened.File.Frames, opened.File.IsVolts, opened.Warnings, opened.File.IsPcm16));
        }
    }

    [TestMethod]
    [DataRow("RIFF")]
    [DataRow("RIFX")]
    public void TheRawPathGivesWholeFramesOfTheStoredValues(string container)
    {
        var wav = new WavBytes(container);
        short[] stored = [1, -2, 32767, -32768];
        byte[] data = wav.Chunk("data", [.. stored.SelectMany(value => wav.Number(value, 2))]);
        SignalFile file = Opened.Bytes(wav.File(wav.Format(channels: 2), data)).File;
        file.Rewind();
        var read = new short[5];
        Assert.AreEqual((1, 1, 0), (file.ReadPcm16(read.AsSpan(0, 3)), file.ReadPcm16(read.AsSpan(2)), file.ReadPcm16(read)));
        CollectionAssert.AreEqual(stored, read[..4]);
    }

    [TestMethod]
    [DataRow(6, "A-law")]
    [DataRow(7, "mu-law")]
    public void EveryG711CodeDecodesAsInSox(int tag, string name)
    {
        using var folder = new TempFolder();
        byte[] wav = Riff.File(Riff.Format(tag, bits: 8), Riff.Chunk("data", [.. Enumerable.Range(0, 256).Select(code => (byte)code)]));
        File.WriteAllBytes(folder.PathOf("in.wav"), wav);
        var opened = Opened.Bytes(wav);
        Assert.Contains(name, opened.File.Interpretation.Format);
        CollectionAssert.AreEqual(Shell.SoxSamples(folder, "in.wav").Select(sample => sample / 32768.0).ToArray(), opened.Values);
    }

    [TestMethod]
    public void ChunksMayBeOddUnpaddedOrOutOfOrder()
    {
        byte[] format = Riff.Format(), data = Riff.Chunk("data", Pcm16), odd = Riff.Chunk("note", [1, 2, 3]);
        byte[][] orders =
        [
            Riff.File(odd, [0], format, data), Riff.File(odd, [32], format, data),
            Riff.File(format, odd, data), Riff.File(data, odd, [0], format),
        ];
        foreach (byte[] wav in orders)
        {
            var opened = Opened.Bytes(wav);
            CollectionAssert.AreEqual(Fractions, opened.Values);
            Assert.AreEqual(("", "chunk 'note'"), (opened.Warnings, opened.File.Interpretation.Skipped.Single()));
        }
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(0x7FFF_F000)]
    [DataRow(0xFFFF_FFFF)]
    public void ASizeLeftOpenRunsToTheEnd(long size)
    {
        var opened = Opened.Bytes(Riff.File(Riff.Format(), Riff.Chunk("data", Pcm16, size)));
        CollectionAssert.AreEqual(Fractions, opened.Values);
        Assert.AreEqual("", opened.Warnings);
    }

    [TestMethod]
    public void AFileCutAnywhereIsRefusedOrReadAsFarAsItGoes()
    {
        byte[] wav = Riff.File(Riff.Format(channels: 2), Riff.Chunk("data", Pcm16));
        for (int length = 0; length < wav.Length; length++)
        {
            int frames = (length - 44) / 4;
            if (frames < 1)
            {
                Opened.Refused(() => Opened.Bytes(wav[..length]), "Cannot read");
                continue;
            }

            var opened = Opened.Bytes(wav[..length]);
            CollectionAssert.AreEqual(Fractions[..(frames * 2)], opened.Values);
            Assert.Contains("cut short", opened.Warnings);
        }
    }

    [TestMethod]
    [DataRow((byte)0)]
    [DataRow((byte)'x')]
    public void SamplesThatTheHeaderDoesNotCountAreReported(byte sample) =>
        Assert.Contains(
            "96 bytes follow", Opened.Bytes(Riff.File(Riff.Format(), Riff.Chunk("data", [.. Enumerable.Repeat(sample, 100)], 4))).Warnings);

    [TestMethod]
    public void AnAbsurdOrUnknownHeaderIsRefused()
    {
        byte[] data = Riff.Chunk("data", Pcm16);
        Opened.Refused(() => Opened.Bytes(Riff.File(Riff.Format(channels: 0), data)), "0 channels");
        Opened.Refused(() => Opened.Bytes(Riff.File(Riff.Format(channels: 30_000), data)), "30000 channels", "256");
        Opened.Refused(() => Opened.Bytes(Riff.File(Riff.Format(rateHz: 0), data)), "0 Hz");
        Opened.Refused(() => Opened.Bytes(Riff.File(Riff.Format(tag: 0x11, bits: 4), data)), "ADPCM");
        Opened.Refused(() => Opened.Bytes(Riff.File(Riff.Format(frameBytes: 3), data)), "damaged");
        Opened.Refused(() => Opened.Bytes(Riff.File(Riff.Format(bits: 24, frameBytes: 4), data)), "ambiguous: its 24-bit samples");
        Opened.Refused(
            () => Opened.Bytes(Riff.File(Riff.Format(), Riff.Chunk("LIST", [], 4_000_000_000), data)), "'LIST' chunk claims 4000000000");
        Opened.Refused(
            () => Opened.Bytes(Riff.File(Riff.Ds64(1L << 60), Riff.Format(), Riff.Chunk("data", Pcm16, uint.MaxValue))), "claims");
    }

    [TestMethod]
    public void AFloatThatIsNoNumberIsRefusedByItsPlace() => Opened.Refused(
        () => Opened.Bytes(Riff.File(Riff.Format(3, 2, 32), Riff.Chunk("data", [.. new byte[12], .. BitConverter.GetBytes(float.NaN)]))),
        "Sample 2 of channel 2");
}
