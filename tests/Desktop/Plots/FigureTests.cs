using System.Xml.Linq;
using NanoUpsampler.Plots;

namespace NanoUpsampler.Tests.Plots;

[TestClass]
public sealed class FigureTests
{
    [TestMethod]
    [DataRow("<script>alert(\"&\")</script>", "<script>alert(\"&\")</script>")]
    [DataRow("V_{out} x^{2} {0} 1.2345 clipPath1", "V_{out} x^{2} {0} 1.2345 clipPath1")]
    [DataRow("Kanal µ 通道 😀", "Kanal µ 通道 😀")]
    [DataRow("a\u0001b\nc", "a\uFFFDb\uFFFDc")]
    public void TextStaysTextWhereverItIsPut(string given, string shown)
    {
        var figure = new Figure(given);
        figure.Add(new Chart(given, given, given)).Line(Trace.Sampled(given, [0, 1, 0])).Shade(0, 1, given).MarkX(1, given).MarkY(
            0.5, given);

        Assert.AreEqual(
            8,
            XElement.Parse(figure.ToSvg()).Descendants().Count(element => element.Name.LocalName == "text" && element.Value == shown));
    }

    [TestMethod]
    public void LongDataStaysSmallAndKeepsItsSpikes()
    {
        double[] values = [.. Enumerable.Range(0, 300_000).Select(n => n == 123_457 ? 9 : Math.Sin(n))];
        var trace = Trace.Sampled("long", values);
        var figure = new Figure("Long");
        figure.Add(new Chart("Steps", "x", "y")).Steps(trace);

        Assert.IsLessThan(80_000, figure.ToSvg().Length);
        Assert.Contains(new OxyPlot.DataPoint(123_457, 9), trace.Decimate(100, null));
        Assert.HasCount(13, trace.Decimate(100, (1000, 1010)));
    }

    [TestMethod]
    public void EmptyFlatAndBrokenDataStillDraw()
    {
        foreach (double[] values in new double[][] { [], [1], [0, 0, 0], [1, double.NaN, double.NegativeInfinity, 2] })
        {
            var trace = Trace.Sampled("odd", values);
            var figure = new Figure("Odd");
            figure.Add(new Chart("All kinds", "x", "y")).Line(trace).Steps(trace).Markers(trace).Stems(trace);

            Assert.DoesNotMatchRegex("NaN|Infinity|Exception", figure.ToSvg());
        }
    }
}
