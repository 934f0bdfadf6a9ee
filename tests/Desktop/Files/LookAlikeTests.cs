namespace NanoUpsampler.Tests.Files;

/// <summary>Files that look like a plain table of samples and are not, each beside one that is.</summary>
[TestClass]
public sealed class LookAlikeTests
{
    [TestMethod]
    [DataRow("Time (us),A (mV)\n", "\"{3:N0}\",\"{6:N0}\"", ',', "--decimal comma")]
    [DataRow("Time (us)\tA (mV)\n", "{3}\t{6:N0}", ',', "--decimal comma")]
    [DataRow("Time (us)\tA (mV)\n", "{3:N0}\t{6}", ',', "--decimal comma")]
    [DataRow("Zeit (us);A (mV)\n", "{3:N0};{6:N0}", '.', "--decimal point")]
    public void ThousandsBesideHundredsAreGrouped(string header, string row, char group, string option)
    {
        string rows = Table.Text("", row).Replace("\",\"", "|", StringComparison.Ordinal).Replace(',', group);
        var opened = Opened.Text(header + rows.Replace("|", "\",\"", StringComparison.Ordinal));
        CollectionAssert.AreEqual(Table.Volts(0), opened.Values);
        Assert.AreEqual(Table.RateHz, opened.File.RateHz);
        Assert.Contains(option, opened.Warnings);
    }

    [TestMethod]
    public void ThousandsFarDownTheFileAreGroupedToo() =>
        Assert.AreEqual(1.25, Opened.Text("A (mV)\n" + string.Concat(Enumerable.Repeat("750\n", 3000)) + "1.250\n").Values[^1]);

    [TestMethod]
    public void AFractionOrTheOptionShowsADecimalMark()
    {
        const string Text = "A;B\n1,979;1\n865;1\n545;1\n";
        foreach (Opened opened in (Opened[])[Opened.Text(Text + "2;0,5\n"), Opened.Text(Text, new() { DecimalComma = true })])
        {
            Assert.AreEqual((1.979, ""), (opened.Values[0], opened.Warnings));
        }
    }

    [TestMethod]
    [DataRow("n;A (mV)\n0;1,979\n1;2,264\n")]
    [DataRow("n;A\n0;1,979\n1;0\n2;3,300\n")]
    public void AMarkInDoubtIsAWarning(string text)
    {
        var opened = Opened.Text(text);
        Assert.IsLessThan(2, opened.Values[0]);
        Assert.Contains("--decimal point", opened.Warnings);
    }

    [TestMethod]
    [DataRow("Rate: 2500 Hz\nLeft and right on alternate lines.\n\n", "{4}\n{5}", "CH1|CH2")]
    [DataRow("META samplerate: 2500\n", "P: {4} V DC\nQ: {5} V DC", "P|Q")]
    [DataRow("Rate: 2500\n", "in,{4}\nout,{5}", "in|out")]
    [DataRow("Rate: 2500\n", "A0:{4}\nA1:{5}", "A0|A1")]
    [DataRow("Rate: 2500\n", "A0:{4},A1:{5}", "A0|A1")]
    [DataRow("Rate: 2500\n", "in:{4} out:{5}", "in|out")]
    [DataRow("Starting\n", "t={2} ms a={6} mV b={5} V", "a|b")]
    [DataRow("x-axis,1,2,D0-D7\nsecond,Volt,Volt,\n", "{1},{4},{5},{0}", "1|2")]
    [DataRow("Time,D0,D1,D2\n", "{1},1,{4},{5}", "D1|D2")]
    [DataRow("Time,Phase A,D/A\n", "{1},{4},{5}", "Phase A|D/A")]
    [DataRow(",Unnamed: 0,t,a,b\n", "{0},{0},{1},{4},{5}", "a|b")]
    [DataRow("dt,4e-4\n,Unnamed: 0,a,b\n", "{0},{0},{4},{5}", "a|b")]
    public void TwoChannelsAreFound(string header, string row, string names)
    {
        var opened = Opened.Text(Table.Text(header, row));
        Table.AssertHolds(opened, 2);
        Assert.AreEqual(names, string.Join('|', opened.File.ChannelNames));
    }

    [TestMethod]
    public void ChannelsThatCannotBePartedAreNeverMergedSilently()
    {
        List<string> lines = [.. Table.Text("", "CH1: {4}\nCH2: {5}").Split('\n')];
        lines.RemoveAt(6);
        Opened.Refused(() => Opened.Text(string.Join('\n', lines)), "in turn", "lines 7, 8");
        string stacked = Table.Text("Left Channel.\n\n", "{4}") + Table.Text("\nRight Channel.\n\n", "{5}");
        Opened.Refused(() => Opened.Text(stacked), "line 24", "another channel");
        Assert.Contains("in turn", Opened.Text(Table.Text("", "{1},CH1,{4}\n{1}1,CH2,{5}")).Warnings);
        Assert.Contains("line 21", Opened.Text(Table.Text("", "CH1: {4}") + "CH2: 1.5\n").Warnings);
    }

    [TestMethod]
    public void NumbersUnderACountOfTheRowsAreAHeader()
    {
        string text = Table.Text("20\n4e-4\n10\n0.25\n", "{4}");
        CollectionAssert.AreEqual(Table.Volts(0), Opened.Text(text).Values);
        Assert.Contains("lines 1 to 4", Opened.Text(text).Warnings);
        Assert.HasCount(Table.Rows + 4, Opened.Text(text, new() { TimeColumn = 0 }).Values);
        Assert.HasCount(Table.Rows + 1, Opened.Text(Table.Text("20\n", "{0}")).Values);
    }

    [TestMethod]
    [DataRow("\"VUnit\",\"mV\"\n\"HResolution\",4.0E-04\n\"HUnit\",\"s\"\n", " ,{6:E3}")]
    [DataRow("Block, 1\nVUnit, mV\nHResolution, 4.0E-04\nHUnit, s\n", ", {6:E3}")]
    public void AColumnAfterAnEmptyCellIsAChannel(string header, string row) => Table.AssertHolds(Opened.Text(Table.Text(header, row)), 1);

    [TestMethod]
    [DataRow("2024-12-31 23:59:59.8|2024-12-31 23:59:59.9|2025-01-01 00:00:00.0|2025-01-01 00:00:00.1", 10)]
    [DataRow("31/12/2024 23:59:59.8|31/12/2024 23:59:59.9|01/01/2025 00:00:00.0|01/01/2025 00:00:00.1", 10)]
    [DataRow("9 May 2024 23:59:58|9 May 2024 23:59:59|10 May 2024 00:00:00|10 May 2024 00:00:01", 1)]
    [DataRow("23:59:59.999998|23:59:59.999999|00:00:00.000000|00:00:00.000001", 1e6)]
    [DataRow("2025-03-30T01:59:58+01:00|2025-03-30T01:59:59+01:00|2025-03-30T03:00:00+02:00|2025-03-30T03:00:01+02:00", 1)]
    [DataRow("2024-02-27 00:00:00|2024-02-28 03:46:40|2024-02-29 07:33:20|2024-03-01 11:20:00", 1e-5)]
    public void TimesOfDayRunOnPastMidnight(string times, double rateHz)
    {
        var opened = Opened.Text("time,volts\n" + string.Concat(times.Split('|').Select(time => time + ",1.5\n")));
        Assert.AreEqual((rateHz, 4, ""), (opened.File.RateHz, opened.File.Frames, opened.Warnings));
    }
}
