using NanoUpsampler.Cli;

namespace NanoUpsampler.Tests.Cli;

[TestClass]
public sealed class CodesTests
{
    [TestMethod]
    [DataRow("", "--kernel hold", "")]
    [DataRow("5\n9\n", "--kernel hold --factor 2 --in-bits 8", "5 5 9 9")]
    [DataRow("\uFEFF0\r\n\r\n  1600", "--kernel linear --factor 4", "0 0 0 0 25 50 75 100")]
    [DataRow("4088 4095", "--kernel hold --factor 1", "255 255")]
    [DataRow("1000\n", "--kernel linear --factor 3 --out-bits 12", "1000 1000 1000")]
    [DataRow("3000\n", "--factor 3 --out-bits 16", "48000 48000 48000")]
    [DataRow("144\n", "--kernel hold --factor 1 --in-bits 8 --gain 2", "160")]
    public void ItGivesTheFactorsCodesForEachInputOneALine(string input, string options, string output) =>
        Assert.AreEqual(output, Tool.Pipe(input, ["codes", .. options.Split(' ')]).Succeeded().Out.ReplaceLineEndings(" ").TrimEnd());

    [TestMethod]
    public void ItsOutputsAreFlushedBeforeItWaitsForMoreInput()
    {
        using var sent = new MemoryStream();
        using var output = new StreamWriter(sent) { NewLine = "\n" };
        var lengths = new List<long>();
        using var input = new Trickle(() => lengths.Add(sent.Length));

        CommandLine.Run(["codes", "--factor", "2"], new Terminal(input, output, TextWriter.Null));

        CollectionAssert.AreEqual(new long[] { 0, "100\n100\n".Length }, lengths);
    }

    [TestMethod]
    public void AsJsonItCountsWhatClipped()
    {
        var json = Tool.Pipe("4095\n0\n", "codes", "--kernel", "hold", "--factor", "2", "--json").Succeeded().Json;

        Assert.AreEqual(
            (2, "255 255 0 0"),
            (json.GetProperty("clipped").GetInt32(), string.Join(' ', json.GetProperty("codes").EnumerateArray())));
    }

    [TestMethod]
    [DataRow("4096")]
    [DataRow("-1")]
    [DataRow("1.5")]
    [DataRow("12,5")]
    [DataRow("code")]
    [DataRow("4294967297")]
    public void ABadCodeIsRefusedWithItsLine(string code) => Tool.Pipe($"1\n\n{code}\n2\n", "codes").Refused("Line 3", code, "0 to 4095");

    [TestMethod]
    public void AnEndlessWordIsRefusedAtOnce() => Tool.Pipe(new string('0', 100_000), "codes").Refused("Line 1");

    [TestMethod]
    [DataRow("--in-bits 7", "8 to 16")]
    [DataRow("--out-bits 17", "8 to 16")]
    [DataRow("--in-bits 8 --bias 256", "0 to 255")]
    public void ABadOptionIsRefused(string options, string allowed) => Tool.Pipe("1", ["codes", .. options.Split(' ')]).Refused(allowed);

    private sealed class Trickle(Action onRead) : StringReader("1600\n")
    {
        public override int Read(Span<char> buffer)
        {
            onRead();
            return base.Read(buffer);
        }
    }
}
