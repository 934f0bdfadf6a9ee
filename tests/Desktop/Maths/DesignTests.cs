using System.Text.Json;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Maths;

[TestClass]
public sealed class DesignTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(4, 40, 0.5)]
    [DataRow(6, 58, 0.1)]
    public void TheFileReachesTheFiguresAndTheCommandReportsThem(int taps, double leastRejectionDb, double mostRippleDb)
    {
        string path = _folder.PathOf("k.json");

        JsonElement told = Tool.Run("design", "--band", "0.25", "--taps", $"{taps}", "--factor", "8", "-o", path, "--json")
            .Succeeded().Json;

        KernelTable table = new KernelRequest(path).Load(warning => Assert.Fail(warning)).Table;
        double rejectionDb = Measure.UpTo(0.25, 250).Min(frequency => Measure.RejectionDb(table, frequency));
        double rippleDb = RippleDb(table, 0.25);
        Assert.AreEqual((8, taps, true, 0), (table.Factor, table.Taps, table.PassesDc, table.DelayHalves % 2));
        Assert.IsGreaterThan(leastRejectionDb, rejectionDb);
        Assert.IsLessThan(mostRippleDb, rippleDb);
        Assert.AreEqual(rejectionDb, told.GetProperty("rejectionDb").GetDouble(), 0.01);
        Assert.AreEqual(rippleDb, told.GetProperty("rippleDb").GetDouble(), 0.001);
    }

    // Lagrange's table is one of those that the designer may choose, if it is allowed as much ripple.
    [TestMethod]
    [DataRow(0.05, 3, 3)]
    [DataRow(0.1, 4, 2)]
    [DataRow(0.2, 2, 7)]
    [DataRow(0.3, 5, 5)]
    [DataRow(0.4, 8, 4)]
    public void ItBeatsLagrangeOfTheSameTapsAndRipple(double band, int taps, int factor)
    {
        KernelTable lagrange = Kernels.Build($"lagrange{taps}", factor);
        double rippleDb = 1.1 * RippleDb(lagrange, band);

        KernelTable table = KernelDesign.Find(band, taps, factor, rippleDb).Table;

        Assert.IsGreaterThan(
            Measure.RejectionDb(lagrange, band), Measure.UpTo(band, 40).Min(frequency => Measure.RejectionDb(table, frequency)));
        Assert.IsLessThanOrEqualTo(rippleDb, RippleDb(table, band));
        Assert.IsTrue(table.PassesDc && table.Impulse().SequenceEqual(table.Impulse().Reverse()));
    }

    [TestMethod]
    [DataRow(1e-9, 7, 3)]
    [DataRow(0.001, 32, 2)]
    [DataRow(0.49, 1, 64)]
    [DataRow(0.4999, 9, 4)]
    public void TheCornersOfTheRangeGiveATableThatKeepsItsPromises(double band, int taps, int factor)
    {
        KernelTable table = KernelDesign.Find(band, taps, factor).Table;

        Assert.AreEqual((taps, true), (table.Taps, table.PassesDc));
        Assert.IsLessThanOrEqualTo(KernelDesign.UsualRippleDb(taps), RippleDb(table, band));
    }

    [TestMethod]
    [DataRow("--band 0.5 --taps 4", "below 0.5")]
    [DataRow("--band 0 --taps 4", "above 0")]
    [DataRow("--band 0.2 --taps 33", "1 to 32")]
    [DataRow("--band 0.2", "--taps")]
    [DataRow("--band 0.2 --taps 4 --factor 1", "no images")]
    [DataRow("--band 0.3 --taps 1 --ripple 0.1", "--ripple")]
    public void WhatCannotBeDesignedIsRefusedAndAnEarlierFileStays(string arguments, string reason)
    {
        string path = _folder.Write("k.json", "earlier");

        Tool.Run(["design", "-o", path, .. arguments.Split(' ')]).Refused(reason);

        Assert.AreEqual("earlier", File.ReadAllText(Directory.GetFiles(_folder.Root).Single()));
    }

    private static double RippleDb(KernelTable table, double band)
    {
        double[] gains = [.. Measure.UpTo(band, 250).Select(frequency => Measure.Gain(table, frequency))];
        return Measure.Decibels(gains.Max() / gains.Min());
    }
}
