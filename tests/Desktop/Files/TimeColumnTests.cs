using System.Globalization;

namespace NanoUpsampler.Tests.Files;

/// <summary>Which column is time, and in what unit.</summary>
[TestClass]
public sealed class TimeColumnTests
{
    [TestMethod]
    [DataRow(3)]
    [DataRow(6)]
    public void AChannelTitledLikeTimeStaysAChannel(int rows)
    {
        var lines = Enumerable.Range(0, rows).Select(i => $"{i * 20}.0\t2.5\t{i / 3}.0\t{i % 3 * 20}.0\n");
        var opened = Opened.Text("Y_Unit_Label\tV\tmin\tsec\t\nX_Value\tVoltage\tMinute\tSecond\tComment\n" + string.Concat(lines));
        Assert.AreEqual((0.05, "Voltage|Minute|Second"), (opened.File.RateHz, string.Join('|', opened.File.ChannelNames)));
    }

    [TestMethod]
    [DataRow("Index,Width (us)\n", "{0},{4}", null)]
    [DataRow("Period (ms)\n", "{4}", null)]
    [DataRow("Frequency (Hz)\n", "{4}", null)]
    [DataRow("t,Rise time\n", "{1},{4}", Table.RateHz)]
    public void AMeasurementIsNoAxis(string header, string row, double? rateHz)
    {
        var opened = Opened.Text(Table.Text(header, row));
        CollectionAssert.AreEqual(Table.Volts(0), opened.Values);
        Assert.AreEqual(rateHz, opened.File.RateHz);
    }

    [TestMethod]
    [DataRow(45_000.5, 86_400, "F10", 1)]
    [DataRow(45_000.5, 86_400, "F8", 0.5)]
    [DataRow(45_000.5, 86_400, "F10", 10)]
    [DataRow(45_000, 86_400, "F6", 1.0 / 1800)]
    [DataRow(739_000.5, 86_400, "F9", 1)]
    [DataRow(45_000.5, 1, "F5", 100_000)]
    [DataRow(45_000.5, 1, "F1", 2)]
    [DataRow(1_709_633_700, 1, "F0", 1)]
    [DataRow(1_709_633_700_000, 1e-3, "F0", 50)]
    [DataRow(1_709_633_700_000_000, 1e-6, "F0", 500)]
    public void ADateGivesAwayItsUnit(double start, double unitSeconds, string format, double rateHz)
    {
        var times = Enumerable.Range(0, 12).Select(i => start + (i / rateHz / unitSeconds));
        var rows = times.Select(time => time.ToString(format, CultureInfo.InvariantCulture) + ",1\n");
        var opened = Opened.Text("Timestamp,A\n" + string.Concat(rows));
        Assert.AreEqual(rateHz, opened.File.RateHz ?? 0, rateHz * 1e-14);
        Assert.AreEqual(unitSeconds != 1, opened.Warnings.Contains("is taken in"));
    }

    [TestMethod]
    [DataRow("10:14:59.000 -> time,A\n", "10:15:{0:00}.000 -> {0}000,{4}")]
    [DataRow("ets Jun  8 2016 00:22:57\n", "\e[0;32mI (1{0:00}000) adc: {4}\e[0m")]
    [DataRow("", "[ 1{0:00}000][I][main.cpp:42] loop(): {4}")]
    public void ABoardsCounterIsInMilliseconds(string header, string row)
    {
        var opened = Opened.Text(Table.Text(header, row));
        CollectionAssert.AreEqual(Table.Volts(0), opened.Values);
        Assert.AreEqual(1, opened.File.RateHz);
        Assert.Contains("taken in ms", opened.Warnings);
    }

    [TestMethod]
    [DataRow("Year,Month,Day,Hour,Minute,Second", "2024,3,5,23,59,40|2024,3,5,23,59,50|2024,3,6,0,0,0|2024,3,6,0,0,10", 0.1)]
    [DataRow("Hour,Minute", "9,50|9,55|10,0|10,5", 1 / 300.0)]
    [DataRow("Time", "3/5/2024 12:59:58 PM|3/5/2024 12:59:59 PM|3/5/2024 1:00:00 PM|3/5/2024 1:00:01 PM", 1)]
    [DataRow("Time", "2024-03-05 9:50|2024-03-05 9:55|2024-03-05 10:00|2024-03-05 10:05", 1 / 300.0)]
    [DataRow("Time", "7/12/2022 20:00|8/12/2022 11:00|9/12/2022 2:00|9/12/2022 17:00", 1 / 54_000.0)]
    [DataRow("Date,Time", "5.3.2024,9:0:8|5.3.2024,9:0:9|5.3.2024,9:0:10|5.3.2024,9:0:11", 1)]
    public void AClockIsReadHoweverItIsWritten(string titles, string times, double rateHz)
    {
        var opened = Opened.Text($"{titles},Probe\n" + string.Concat(times.Split('|').Select(time => time + ",1.5\n")));
        Assert.AreEqual(rateHz, opened.File.RateHz ?? 0, 1e-15);
        Assert.AreEqual(("Probe", 4, ""), (opened.File.ChannelNames.Single(), opened.File.Frames, opened.Warnings));
    }
}
