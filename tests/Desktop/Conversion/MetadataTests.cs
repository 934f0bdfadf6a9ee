using System.Text;
using NanoUpsampler.Tests.Files;

namespace NanoUpsampler.Tests.Conversion;

/// <summary>What a file holds beside its samples is kept, or else named in a warning.</summary>
[TestClass]
public sealed class MetadataTests : IDisposable
{
    private const string Linear = "--factor 2 --kernel linear";

    // Where the mask lies in an extensible format chunk, counting the chunk's header.
    private const int MaskOffset = 28;

    private static readonly WavBytes Riff = new();

    private readonly ConvertFixture _files = new();

    public void Dispose() => _files.Dispose();

    [TestMethod]
    [DataRow("Time (s)", "-0.002 -0.001 0 0.001", "-0.002 -0.0015 -0.001 -0.0005 0 0.0005 0.001 0.0015")]
    [DataRow("Time (ms)", "-0.3 -0.2 -0.1 0", "-0.0003 -0.00025 -0.0002 -0.00015 -0.0001 -5E-05 0 5E-05")]
    [DataRow("Time (s)", "10.25 11.25 12.25", "10.25 10.75 11.25 11.75 12.25 12.75")]
    public void ACsvKeepsItsTimeOrigin(string title, string times, string expected)
    {
        Assert.AreEqual("", WithTimes(title, times).Convert(Linear, "out.csv").Succeeded().Error);
        IEnumerable<string> rows = File.ReadLines(_files.Folder.PathOf("out.csv")).Skip(1);
        Assert.AreEqual(expected, string.Join(' ', rows.Select(row => row.Split(',')[0])));
    }

    [TestMethod]
    [DataRow("-0.002 -0.001 0", Linear, "out.wav", "start at -0.002 s is left out")]
    [DataRow("1700000000 1700000001 1700000002", "--to-rate 10000", "out.csv", "the times start at 0")]
    public void AnOriginThatCannotBeKeptIsNamed(string times, string options, string output, string warning) =>
        Assert.Contains(warning, WithTimes("Time (s)", times).Convert(options, output).Succeeded().Error);

    [TestMethod]
    [DataRow(4, 0x33, true)]
    [DataRow(2, 0x600, true)]
    [DataRow(2, 0x3, false)]
    [DataRow(1, 0x4, false)]
    public void AChannelMaskIsKeptUnlessAPlainHeaderSaysTheSame(int channels, int mask, bool extensible)
    {
        byte[] Constant(int rateHz, int frames, bool withMask)
        {
            byte[] format = Riff.Format(channels: channels, extensible: withMask, rateHz: rateHz);
            (withMask ? Riff.Number(mask, 4) : []).CopyTo(format, withMask ? MaskOffset : 0);
            return Riff.File(format, Riff.Chunk("data", [.. Enumerable.Repeat((byte)7, 2 * channels * frames)]));
        }

        Assert.AreEqual("", _files.WithFile("in.wav", Constant(8000, 4, true)).Convert("--to-rate 16000").Succeeded().Error);
        CollectionAssert.AreEqual(Constant(16_000, 8, extensible), File.ReadAllBytes(_files.Folder.PathOf("out.wav")));
        string warnings = _files.Convert(Linear, "out.csv").Succeeded().Error;
        Assert.AreEqual(extensible, warnings.Contains($"mask 0x{mask:X}", StringComparison.Ordinal));

        _files.Convert($"{Linear} --channel 1").Succeeded();
        Assert.AreEqual(44 + (8 * 2), new FileInfo(_files.Folder.PathOf("out.wav")).Length);
    }

    [TestMethod]
    [DataRow("smpl", "", "loops")]
    [DataRow("cue ", "", "cue points")]
    [DataRow("LIST", "adtl", "cue labels")]
    [DataRow("LIST", "INFOISFT\u0002\0\0\0x\0INAM\u0002\0\0\0x\0", "titles")]
    [DataRow("abcd", "", "'abcd'")]
    [DataRow("LIST", "INFOISFT\u0002\0\0\0x\0", null)]
    [DataRow("JUNK", "", null)]
    [DataRow("fact", "", null)]
    public void AChunkThatIsLeftOutIsNamedIfItHoldsAnything(string id, string body, string? words)
    {
        _files.WithFile("in.wav", Riff.File(Riff.Format(), Riff.Chunk("data", new byte[8]), Riff.Chunk(id, Encoding.ASCII.GetBytes(body))));

        string warnings = _files.Convert("--to-rate 16000").Succeeded().Error;

        Assert.AreEqual(words is null, warnings.Length == 0, warnings);
        Assert.Contains(words ?? "", warnings);
    }

    [TestMethod]
    public void TheWarningOfAFiltersGainSaysWhyAConstantKeepsItsLevel()
    {
        string options = $"--factor 2 --kernel {_files.Folder.Write("fir.txt", "0.25, 0.5, 0.25")}";

        string warning = _files.WithWav(8000, [1000, 1000]).Convert(options).Succeeded().Error;

        Assert.MatchesRegex("gain at DC is 0.5.*bias passes at unit gain.*--bias mid", warning);
        CollectionAssert.AreEqual(new short[] { 1000, 1000, 1000, 1000 }, _files.Samples());
        _files.Convert($"{options} --bias mid").Succeeded();
        CollectionAssert.AreEqual(new short[] { 500, 500, 500, 500 }, _files.Samples());
    }

    private ConvertFixture WithTimes(string title, string times) => _files.WithFile(
        "in.csv",
        Encoding.ASCII.GetBytes($"{title},CH1 (V)\n" + string.Concat(times.Split(' ').Select((time, row) => $"{time},{row % 2}.5\n"))));
}
