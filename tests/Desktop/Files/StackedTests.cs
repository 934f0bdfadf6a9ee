namespace NanoUpsampler.Tests.Files;

/// <summary>Variables one below another, as Qucs and Octave save them.</summary>
[TestClass]
public sealed class StackedTests
{
    private const string Created = "# Created by Octave 8.4.0\n";
    private const string Dataset = "<Qucs Dataset 0.0.19>\n";

    private static readonly double[] Times = [.. Enumerable.Range(0, 40).Select(i => i / 200.0)];
    private static readonly double[] Sine = [.. Times.Select(time => double.SinPi(30 * time))];
    private static readonly double[] Codes = [.. Sine.Select(value => Math.Round(9 * value))];

    [TestMethod]
    public void OctavesVectorsAreSetSideBySide()
    {
        string range = "# name: t\n# type: double_range\n# base, limit, increment\n0 0.19500000000000001 0.0050000000000000001\n\n\n";
        string settings = "# name: fs\n# type: scalar\n200\n\n\n# name: note\n# type: string\n# elements: 1\n# length: 5\n5 6 7\n\n\n";
        foreach (string text in (string[])
        [
            Column("t", Times) + Column("y", Sine),
            Row("t", Times) + Row("y", Sine),
            Row("y", Sine) + Column("time", Times),
            (Row("t", Times) + Row("y", Sine)).Replace('\n', '\r'),
            $"# name: bench\n# type: log\nt,y\n{string.Concat(Times.Zip(Sine, (time, value) => $"{time},{value}\n"))}",
            range + Row("y", Sine),
            settings + Column("t", Times) + Row("y", Sine),
            Matrix("both", [Times, Sine]),
            Matrix("cut", [.. Times.Zip(Sine, (time, value) => new[] { time, value })]).Replace("rows: 40", "rows: 50"),
            settings + Matrix("signal", [.. Times.Zip(Sine, (time, value) => new[] { time, value })]),
        ])
        {
            var opened = Opened.Text(Created + text);
            Assert.AreEqual((200, ""), (opened.File.RateHz, opened.Warnings), text);
            CollectionAssert.AreEqual(Sine, opened.Values, text);
        }
    }

    [TestMethod]
    public void AnArrayOfIntegersHasItsShapeInFront()
    {
        string text = $"# name: adc\n# type: int16 matrix\n# ndims: 2\n 40 2\n  {string.Join("\n  ", Codes.Concat(Codes.Reverse()))}\n";
        var opened = Opened.Text(Row("t", Times) + text);
        Assert.AreEqual("adc_1 adc_2", string.Join(' ', opened.File.ChannelNames));
        CollectionAssert.AreEqual(Codes, opened.Channel(0));
    }

    [TestMethod]
    public void ARowMayBeLongerThanAnyLine()
    {
        double[] values = [.. Enumerable.Range(0, 5000).Select(i => Math.Sin(i))];
        CollectionAssert.AreEqual(values, Opened.Text(Created + Row("y", values)).Values);
    }

    [TestMethod]
    public void AQucsTransientGivesWhatDependsOnTimeAlone()
    {
        var opened = Opened.Text(Dataset + Trace("indep", "Tmax 1", [0.2]) + Trace("indep", "Frequency 40", Codes)
            + Trace("indep", "time 40", Times) + Trace("dep", "Spectrum Frequency", Codes)
            + Trace("dep", "out.Vt time", Sine) + Trace("dep", "V1.It time", Codes));

        Assert.AreEqual((200, "out.Vt V1.It"), (opened.File.RateHz, string.Join(' ', opened.File.ChannelNames)));
        CollectionAssert.AreEqual(Sine, opened.Channel(0));
        Assert.MatchesRegex(@"(?s)not 'Frequency' \(line 5\), 'Spectrum'.*'V1.It' is in 'A'", opened.Warnings);
    }

    [TestMethod]
    public void AnArrayOfAnotherLengthOrKindIsLeftOutWithAWarning()
    {
        string complex = $"# name: z\n# type: complex matrix\n# rows: 1\n# columns: 40\n{string.Concat(Enumerable.Repeat(" (1,2)", 40))}\n";
        var opened = Opened.Text(Created + Row("t", Times) + Row("y", Sine) + Row("padded", [.. Sine, .. Sine]) + complex);

        CollectionAssert.AreEqual(Sine, opened.Values);
        Assert.MatchesRegex("not 'padded'.*'z'", opened.Warnings);
    }

    [TestMethod]
    public void WhatHoldsNoWholeWaveformIsRefusedWithTheCause()
    {
        string times = Dataset + Trace("indep", "time 40", Times);
        Refused(Dataset + Trace("indep", "acfrequency 40", Times) + Trace("dep", "out.v acfrequency", Sine), "no times", "transient");
        Refused(times + Trace("indep", "R 2", [1, 2]) + Trace("dep", "out.Vt time R", [.. Sine, .. Sine]), "swept");
        Refused(times + Trace("dep", "out.Vt time", Sine[..12]), "'out.Vt' (line 44) has 12 numbers, where 40 are due");
        Refused(Created + "# name: fs\n# type: scalar\n200\n", "no array", "'fs'");
        Refused(Created + "# name: t\n# type: range\n0 1e9 1\n", "limit of 5,000,000");
        Refused($"{string.Join(' ', Times)}\n{string.Join(' ', Sine)}\n", "each row seems to be a variable");

        static void Refused(string text, params string[] words) => Opened.Refused(() => Opened.Text(text), words);
    }

    private static string Row(string name, double[] values) => Matrix(name, [values]);

    private static string Column(string name, double[] values) => Matrix(name, [.. values.Select(value => new[] { value })]);

    private static string Matrix(string name, double[][] rows) =>
        $"# name: {name}\n# type: matrix\n# rows: {rows.Length}\n# columns: {rows[0].Length}\n"
        + $"{string.Concat(rows.Select(row => $" {string.Join(' ', row)}\n"))}\n\n";

    private static string Trace(string tag, string heading, double[] values) =>
        $"<{tag} {heading}>\n{string.Concat(values.Select(value => $"  {(value < 0 ? "" : "+")}{value + 0.0:e16}\n"))}</{tag}>\n";
}
