using System.Globalization;
using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Files;

[TestClass]
public sealed class TimingTests
{
    [TestMethod]
    [DataRow(44_100, "F6", 0)]
    [DataRow(44_100, "F5", 0)]
    [DataRow(48_000, "G6", -0.02)]
    [DataRow(8_000, "F4", 0)]
    [DataRow(48_000, "F4", 0)]
    [DataRow(96_000, "F5", 0)]
    [DataRow(1_000, "F3", 1.7e9)]
    [DataRow(2.5e9, "E5", -1e-6)]
    [DataRow(1234.5678, "R", 0)]
    [DataRow(0.5, "F0", 0)]
    public void TheRateSurvivesRoundedTimes(double rateHz, string format, double startSeconds)
    {
        var times = Enumerable.Range(0, 5000).Select(i => startSeconds + (i / rateHz));
        var opened = Timed(times.Select(time => time.ToString(format, CultureInfo.InvariantCulture)));
        Assert.AreEqual((rateHz, 5000), (opened.File.RateHz, opened.File.Frames));
    }

    [TestMethod]
    public void StampsInWholeSecondsGiveTheRateToATenthOfAPercent()
    {
        var random = new Random(1);
        for (int round = 0; round < 12; round++)
        {
            double rateHz = round == 0 ? 19.6 : 19 + (20 * random.NextDouble());
            Assert.AreEqual(rateHz, Stamped(rateHz, random.NextDouble()), 0.001 * rateHz);
        }

        Assert.AreEqual((20, 12.5), (Stamped(20, 0.4), Stamped(12.5, 0.4)));

        static double Stamped(double rateHz, double startSeconds) => Opened.Text(string.Concat(Enumerable.Range(0, (int)(30 * rateHz))
            .Select(row => $"10:00:{(int)(startSeconds + (row / rateHz)):00}\t{500 + (row % 7)}\n"))).File.RateHz!.Value;
    }

    [TestMethod]
    public void AGapIsFoundAmongRoundedTimes()
    {
        var opened = Timed(Enumerable.Range(0, 5000).Where(i => i is < 4000 or > 4099).Select(i => $"{i / 44_100.0:F5}"));
        Assert.AreEqual((44_100, 5000), (opened.File.RateHz, opened.File.Frames));
        Assert.Contains("line 4002", opened.Warnings);
    }

    [TestMethod]
    public void RareRegularGapsAreNotTakenForRounding()
    {
        var opened = Timed(Enumerable.Range(0, 1000).Where(i => i % 200 != 100).Select(i => $"{i / 1000.0:F3}"));
        Assert.AreEqual((1000, 1000), (opened.File.RateHz, opened.File.Frames));
    }

    [TestMethod]
    public void TimesAddedUpInAFloatGiveTheNominalRate()
    {
        float seconds = -1.2e-3f;
        Assert.AreEqual(250_000, Timed(Enumerable.Range(0, 600).Select(_ => $"{seconds += 4e-6f:E7}")).File.RateHz);
    }

    [TestMethod]
    public void BackwardTimesKeepTheOrderOfTheFile()
    {
        var opened = Timed(["0.3", "0.2", "0.1", "0"]);
        CollectionAssert.AreEqual(new double[] { 0, 1, 2, 3 }, opened.Values);
        Assert.AreEqual(10, opened.File.RateHz);
        Assert.Contains("backwards", opened.Warnings);
    }

    [TestMethod]
    [DataRow("0 0.013 0.026 0.03 0.043 0.056 0.06", "line 5")]
    [DataRow("0 0 0.1 0.1 0.2 0.2 0.3 0.3", "min/max")]
    [DataRow("0.000 0.010 0.020 0.030 0.040 0.060 0.080 0.100 0.120", "line 7")]
    [DataRow("0.000 0.010 0.020 0.030 0.045 0.055 0.065 0.075", "line 6")]
    [DataRow("0.0 0.1 0.2 0.3 1000.0", "line 6")]
    public void UnevenTimesGiveNoRateAndSayWhy(string times, string cause)
    {
        var opened = Timed(times.Split(' '));
        Assert.AreEqual((null, times.Split(' ').Length), (opened.File.RateHz, opened.File.Frames));
        Assert.Contains(cause, opened.Warnings);
        Opened.Refused(() => opened.File.RequireRate(), "uneven times", "--file-rate");
    }

    [TestMethod]
    public void UnevenTimesAreInterpolatedToAGivenRate()
    {
        // Both channels are straight lines in time, which interpolation must find again.
        const string Text = "t (ms),a,b\n10,1,0\n10.3,1.3,-0.6\n12.5,3.5,-5\n12.6,3.6,-5.2\n14,5,-8\n";
        double[] expected = [1, 0, 2, -2, 3, -4, 4, -6, 5, -8];
        AssertClose(expected, Opened.Text(Text, new() { FileRateHz = 1000 }).Values);
        AssertClose([0, -2, -4, -6, -8], ReadAll(Opened.Text(Text).File.ReadChannel("b", 1000)));
    }

    [TestMethod]
    public void AChannelAtASlowerRateIsTheFilesOwnSamples()
    {
        ChannelReader reader = Opened.Text(Table.Text("", "{1},{4},{5}")).File.ReadChannel("2", Table.RateHz / 4);
        double[] expected = [.. Table.Volts(1).Where((_, i) => i % 4 == 0)];
        CollectionAssert.AreEqual(expected, ReadAll(reader));
        reader.Rewind();
        CollectionAssert.AreEqual(expected, ReadAll(reader));
    }

    [TestMethod]
    public void AChannelAtAFasterRateLastsAsLongAndHoldsItsEnd() =>
        AssertClose([0, 0.4, 0.8, 1.2, 1.6, 2, 2.4, 2.8, 3, 3], ReadAll(Timed(["0", "0.1", "0.2", "0.3"]).File.ReadChannel(null, 25)));

    [TestMethod]
    public void ARateOnlyNamesThatOfAFileWithNoTimes()
    {
        ChannelReader reader = Opened.Text(Table.Text("", "{4}")).File.ReadChannel(null, 123);
        Assert.AreEqual(123, reader.RateHz);
        CollectionAssert.AreEqual(Table.Volts(0), ReadAll(reader));
    }

    [TestMethod]
    public void AChannelIsFoundByNameBeforeNumber()
    {
        SignalFile file = Opened.Text(Table.Text("x-axis,2,X(CH4),Out\n", "{1},{4},{5},{4}")).File;
        string?[] wanted = [null, "1", "2", "ch4", "3", "OUT"];
        CollectionAssert.AreEqual(new[] { 0, 0, 0, 1, 2, 2 }, Array.ConvertAll(wanted, file.FindChannel));
        Opened.Refused(() => file.FindChannel("4"), "1 to 3", "Out");
    }

    [TestMethod]
    [DataRow("Time (ms),A\n", "{2},{4}", -0.0012)]
    [DataRow("Time (ms),A\n#REF!,1.5\n", "{2},{4}", -0.0016)]
    [DataRow("", "10:15:{0:00},{4}", null)]
    [DataRow("", "{0},{4}", null)]
    public void TheStartIsTheFirstFramesTime(string header, string row, double? seconds)
    {
        double? start = Opened.Text(Table.Text(header, row)).File.StartSeconds;
        Assert.AreEqual(seconds, start is double time ? Math.Round(time, 12) : null);
    }

    private static Opened Timed(IEnumerable<string> times) =>
        Opened.Text("Time (s),A (V)\n" + string.Concat(times.Select((time, i) => $"{time},{i}\n")));

    private static double[] ReadAll(ChannelReader reader)
    {
        var samples = new double[reader.Samples + 1];
        Assert.AreEqual(reader.Samples, reader.Read(samples));
        return samples[..^1];
    }

    private static void AssertClose(double[] expected, double[] actual)
    {
        Assert.HasCount(expected.Length, actual);
        Assert.IsLessThan(1e-12, expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max());
    }
}
