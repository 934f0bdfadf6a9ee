using System.Text.Json;
using System.Text.RegularExpressions;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

[TestClass]
public sealed class CompareTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void TheDefaultIsTheClassicTestRankedWithEachTableOnceAndEndsWithAdvice()
    {
        string text = Tool.Run("compare").Succeeded().Out;

        Assert.AreEqual(Tool.Run("compare", "--signal", "sine:50", "--rate", "200", "--factor", "5").Out, text);
        Assert.MatchesRegex(
            @"\n1 +sine-lobe[\s\S]*Skipped: halfband[\s\S]*\nRecommendation: sine-lobe.*\nsine-lobe does not pass DC.*\n$",
            text.ReplaceLineEndings("\n"));
        Assert.DoesNotMatchRegex(@"\n\d+ +(lagrange2|cic2|intfilt|farrow|cic\d-direct)", text);
    }

    [TestMethod]
    public void JsonListsEveryNameUpToHalfbandInOrderOfError()
    {
        var rows = Rows("--factor", "8");

        CollectionAssert.IsSubsetOf(Kernels.Names().TakeWhile(name => name != "halfband").Append("halfband").ToArray(), rows.Keys);
        Assert.AreEqual("linear", rows["cic2"].GetProperty("sameAs").GetString());
        double[] errors = [.. rows.Values.Select(row => row.GetProperty("squaredError").GetDouble())];
        CollectionAssert.AreEqual(errors.Order().ToArray(), errors);
    }

    // Hold and cic3 have a delay that ends in a half at this factor, and the tone's cycle is no whole number of inputs.
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ATonesErrorIsItsDroopAndItsImagesWhateverTheDelay(bool fromFile)
    {
        const double Frequency = 0.037;
        string[] source = fromFile ? [Recording(8000, n => 1.6 + double.SinPi(2 * Frequency * n / 4))] : ["--signal", "sine:7.4"];
        var rows = Rows(["--factor", "4", .. source]);

        foreach (var (name, stages) in new[] { ("hold", 1), ("linear", 2), ("cic3", 3) })
        {
            double Gain(double f) => Math.Pow(Math.Abs(double.SinPi(f) / (4 * double.SinPi(f / 4))), stages);
            double images = Enumerable.Range(1, 3).Sum(image => Math.Pow(Gain(image + Frequency), 2));

            Assert.AreEqual(
                -10 * Math.Log10(Math.Pow(1 - Gain(Frequency), 2) + images),
                rows[name].GetProperty("snrDb").GetDouble(),
                0.05,
                name);
            Assert.AreEqual(-Measure.Decibels(Gain(Frequency)), rows[name].GetProperty("droopDb").GetDouble(), 0.001, name);
            Assert.AreEqual(
                Measure.Decibels(Gain(Frequency) / Math.Sqrt(images)),
                rows[name].GetProperty("imageRejectionDb").GetDouble(),
                0.05,
                name);
        }
    }

    // The file has 1,000 samples a second, and the outputs 4,000 or 1,200.
    [TestMethod]
    [DataRow(1000, false)]
    [DataRow(300, false)]
    [DataRow(1000, true)]
    public void AFileAtAnotherRateIsScoredAgainstTheWaveThatItSampled(int rateHz, bool isUneven)
    {
        double frequency = 37.0 / rateHz;
        double[] times = [.. Enumerable.Range(0, 4000).Where(n => !isUneven || n % 900 is < 400 or > 403).Select(n => n / 1000.0)];
        var rows = times.Select(time => $"{time},{double.SinPi(74 * time):0.000000}\n");
        string file = _folder.Write("wave.csv", string.Concat(rows.Prepend("Time,V\n")));

        double snrDb = Rows(file, "--factor", "4", "--rate", $"{rateHz}")["linear"].GetProperty("snrDb").GetDouble();

        double Gain(double f) => Math.Pow(double.SinPi(f) / (4 * double.SinPi(f / 4)), 2);
        double error = Math.Pow(1 - Gain(frequency), 2) + Enumerable.Range(1, 3).Sum(image => Math.Pow(Gain(image + frequency), 2));
        Assert.AreEqual(-10 * Math.Log10(error), snrDb, isUneven ? 4 : 0.1);
    }

    [TestMethod]
    [DataRow("dc", "hold", "hold")]
    [DataRow("sine:2", "linear", "lagrange3")]
    [DataRow("sine:20", "lagrange4", "lagrange8")]
    public void TheRecommendationIsTheCheapestThatTheOutputCannotTellFromTheBest(string signal, string forBoard, string forSixteenBits)
    {
        JsonElement result = Tool.Run("compare", "--signal", signal, "--json").Succeeded().Json;

        Assert.AreEqual(
            (forBoard, forSixteenBits),
            (result.GetProperty("recommended").GetString(), result.GetProperty("recommendedFor16Bits").GetString()));
    }

    [TestMethod]
    public void TheRatesThatItQuotesAreThoseThatTheBoardTakes()
    {
        string advice = Tool.Run("compare", "--signal", "dc", "--rate", "48000", "--factor", "32").Succeeded().Out;

        int[] quoted = [.. new Regex(@"(?<=at most |holds is )\d+(?= Hz)").Matches(advice).Select(rate => int.Parse(rate.Value, null))];
        Assert.HasCount(2, quoted, advice);
        foreach (var (rateHz, output) in quoted.Zip(["dac", "i2s"]))
        {
            string[] run = $"run --board esp32 --kernel hold --factor 32 --output {output} --seconds 0.1 --rate".Split(' ');
            Tool.Run([.. run, $"{rateHz}"]).Succeeded();
            Tool.Run([.. run, $"{rateHz + 1}"]).Refused($"{rateHz} Hz");
        }

        Assert.Contains("I2S it holds this", Tool.Run("compare", "--signal", "dc", "--rate", $"{quoted[1]}", "--factor", "32").Out);
        Assert.DoesNotContain("I2S", Tool.Run("compare", "--signal", "dc", "--rate", $"{quoted[0]}", "--factor", "32").Succeeded().Out);
    }

    [TestMethod]
    [DataRow("square:7", 2)]
    [DataRow("chirp:0:60", 2)]
    [DataRow("noise", 2)]
    [DataRow("impulse", 2)]
    [DataRow("step", 2)]
    [DataRow("dc", 2)]
    [DataRow("sine:100", 2)]
    [DataRow("sine:200", 2)]
    public void EverySignalGivesFiniteFiguresAndAPage(string signal, int factor)
    {
        var rows = Rows("--signal", signal, "--factor", $"{factor}", "--report", _folder.PathOf("r.html"));

        Assert.IsTrue(rows.Values.All(row => Math.Abs(row.GetProperty("snrDb").GetDouble()) <= 200));
        Assert.DoesNotMatchRegex("NaN|Infinity", File.ReadAllText(_folder.PathOf("r.html")));
    }

    [TestMethod]
    public void ThePageIsSelfContainedAndKeepsNamesAsText()
    {
        string kernel = _folder.Write("a&b.txt", "0.25 0.75 0.75 0.25");
        string recording = Recording(400, n => Math.Sin(n / 9.0), "<script>V_{in}");

        var rows = Rows(recording, "--factor", "2", "--kernel", kernel, "--report", _folder.PathOf("r.html"));

        string page = File.ReadAllText(_folder.PathOf("r.html"));
        Assert.AreEqual("cic3", rows[kernel].GetProperty("sameAs").GetString());
        Assert.Contains("&lt;script&gt;V_{in}", page);
        Assert.Contains("a&amp;b.txt", page);
        Assert.DoesNotMatchRegex("<script|<link|<img|src=|href=\"[^#]|url\\([^#]", page);
        Assert.AreEqual(6, page.Split("<svg").Length - 1);
        Assert.IsLessThan(1_000_000, page.Length);
        CollectionAssert.AllItemsAreUnique(new Regex(" id=\"[^\"]*\"").Matches(page).Select(id => id.Value).ToArray());
    }

    [TestMethod]
    public void OfALongRecordingTheLoudestPartIsKept()
    {
        const int Length = (2 * LoudestPart.MaxSamples) + 1000;
        int next = 0;

        var stretch = LoudestPart.Choose(block =>
        {
            int count = Math.Min(block.Length, Length - next);
            for (int index = 0; index < count; index++, next++)
            {
                block[index] = next < Length - 2000 ? 0 : next;
            }

            return count;
        });

        Assert.AreEqual((Length - LoudestPart.MaxSamples, Length), (stretch.First, stretch.Searched));
        CollectionAssert.AreEqual(
            Enumerable.Range(Length - 2000, 2000).Select(n => (double)n).Prepend(0).ToArray(), stretch.Samples[^2001..]);
    }

    [TestMethod]
    public void WhatCannotBeComparedIsRefused()
    {
        Tool.Run("compare", "--factor", "1").Refused("nothing to interpolate");
        Tool.Run("compare", "--signal", "sine:0.00001").Refused("Lower --rate");
        Tool.Run("compare", "--compensate").Refused("--kernel");
        Tool.Run("compare", Recording(20, n => n % 3)).Refused("20 samples", "--factor");
        Tool.Run("compare", Recording(200, _ => 1.5)).Refused("constant");
        string recording = Recording(200, n => n % 7);
        Tool.Run("compare", recording, "--signal", "dc").Refused("not both");
        Tool.Run("compare", recording, "--report", recording).Refused(".html");
        File.Move(recording, recording + ".html");
        Tool.Run("compare", recording + ".html", "--report", recording + ".html").Refused("overwrite");
    }

    private static Dictionary<string, JsonElement> Rows(params string[] arguments) =>
        Tool.Run(["compare", "--json", .. arguments]).Succeeded().Json.GetProperty("kernels").EnumerateArray().ToDictionary(
            row => row.GetProperty("kernel").GetString()!);

    private string Recording(int samples, Func<int, double> volts, string channel = "CH1") =>
        _folder.Write("scope.csv", $"Time,{channel},Other\n"
            + string.Concat(Enumerable.Range(0, samples).Select(n => $"{n / 1000.0},{volts(n):0.000000000},0.5\n")));
}
