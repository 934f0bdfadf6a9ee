using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Files;

/// <summary>Lines as a program prints them and a serial monitor stamps them, with no one separator.</summary>
[TestClass]
public sealed class LogTests
{
    private const string Stamp = "10:15:{0:00}.250";

    [TestMethod]
    [DataRow(Stamp + " -> {4},{5}", 1.0)]
    [DataRow(Stamp + " -> {4}, {5}", 1.0)]
    [DataRow(Stamp + " > {4};{5};", 1.0)]
    [DataRow(Stamp + " -> {6}mV,{5}V", 1.0)]
    [DataRow("[2024-03-05 " + Stamp + "] {4},{5}", 1.0)]
    [DataRow("[Tue Mar 05 " + Stamp + " 2024] {4},{5}", 1.0)]
    [DataRow("[0 " + Stamp + "] {4},{5}", 1.0)]
    [DataRow("[10:15:{0:00}:250] {4},{5}\u240D\u240A", 1.0)]
    [DataRow("[" + Stamp + ",000] <inf> {4} {5}", 1.0)]
    [DataRow("2024-03-05 10:15:{0:00},123 - INFO - {4},{5}", 1.0)]
    [DataRow("2024-03-05 10:15:{0:00}\t{4},{5}", 1.0)]
    [DataRow("2024/3/5 10:15:{0},{4},{5}", 1.0)]
    [DataRow("{1}|{4};{5};", Table.RateHz)]
    [DataRow("{1}: {4},{5}", Table.RateHz)]
    [DataRow("#{1};{4};{5}#", Table.RateHz)]
    [DataRow("({4}, {5})", null)]
    [DataRow("b'{4},{5}\\r\\n'", null)]
    public void TheValuesAreFoundWhateverStandsAroundThem(string row, double? rateHz) =>
        Table.AssertHolds(Opened.Text(Table.Text("--- Terminal on COM3 | 115200 8-N-1\n", row)), 2, rateHz);

    [TestMethod]
    [DataRow("10:14:58.000 -> Starting v1.2\n10:14:59.000 -> in,out\n", Stamp + " -> {4},{5}", "in|out")]
    [DataRow("10:14:59.000 -> Starting up\n", Stamp + " -> {4},{5}", "CH1|CH2")]
    [DataRow("10:14:59.000 -> left right\n", Stamp + " -> {4}\t{5}", "left|right")]
    [DataRow("", Stamp + " -> A0:{4},A1:{5}", "A0|A1")]
    [DataRow("", Stamp + " -> in = {4}\t out = {5}", "in|out")]
    [DataRow("", "{{\"t_ms\":{0}000,\"a\":{4},\"b\":{5}}}", "a|b")]
    public void TitlesAndLabelsNameTheChannels(string header, string row, string names)
    {
        var opened = Opened.Text(Table.Text(header, row));
        Table.AssertHolds(opened, 2, 1);
        Assert.AreEqual(names, string.Join('|', opened.File.ChannelNames));
    }

    [TestMethod]
    [DataRow(" -> ", "512,100 640,130 731,70", new[] { 512, 100, 640, 130, 731, 70.0 }, "")]
    [DataRow("\t", "512,100 640,130 731,70", new[] { 512, 100, 640, 130, 731, 70.0 }, "")]
    [DataRow(" -> ", "512,100,300 640,130,301 731,170,302", new[] { 512, 100, 300, 640, 130, 301, 731, 170, 302.0 }, "")]
    [DataRow(" -> ", "0512,0100 0640,0030 0731,0070", new[] { 512, 100, 640, 30, 731, 70.0 }, "")]
    [DataRow(" -> ", "2,56 2,05 3,20", new[] { 2.56, 2.05, 3.2 }, "")]
    [DataRow(" -> ", "2,56;1,10 2,15;1,20 3,20;1,30", new[] { 2.56, 1.1, 2.15, 1.2, 3.2, 1.3 }, "")]
    [DataRow(" -> ", "2,56 2,15 3,25", new[] { 2, 56, 2, 15, 3, 25.0 }, "--decimal comma")]
    [DataRow("\t", "2,56 2,15 3,25", new[] { 2.56, 2.15, 3.25 }, "--decimal point")]
    [DataRow(",", "512 640 731", new[] { 512, 640, 731.0 }, "")]
    public void ACommaAfterAStampIsSettledOrInDoubt(string mark, string rows, double[] values, string option)
    {
        var opened = Opened.Text(string.Concat(rows.Split(' ').Select((row, i) => $"10:15:0{i}{mark}{row}\n")));
        CollectionAssert.AreEqual(values, opened.Values);
        Assert.AreEqual(option, opened.File.Warnings.FirstOrDefault(warning => warning.Contains("--decimal"))?[^option.Length..] ?? "");
        Assert.AreEqual(option.Length > 0, opened.Warnings.Contains("--decimal"));
    }

    [TestMethod]
    public void TheOptionSettlesACommaInDoubt()
    {
        const string Text = "10:15:00 -> 2,56\n10:15:01 -> 2,15\n10:15:02 -> 3,25\n";
        CollectionAssert.AreEqual(new[] { 2.56, 2.15, 3.25 }, Opened.Text(Text, new() { DecimalComma = true }).Values);
        Assert.HasCount(6, Opened.Text(Text.Replace(" -> ", "\t"), new() { DecimalComma = false }).Values);
    }

    [TestMethod]
    [DataRow("", "03/05/2024 10:15:{0:00} {4}C, {5}C", "C")]
    [DataRow("", Stamp + " -> T: {4} °C  P: {5} kPa", "kPa")]
    [DataRow("Time (s),T,H\n", "{0},{4}°C,{5}%", "%")]
    public void AUnitBesideAValueIsReadAndTold(string header, string row, string unit)
    {
        var opened = Opened.Text(Table.Text(header, row));
        CollectionAssert.AreEqual(Table.Volts(0), opened.Channel(0));
        CollectionAssert.AreEqual(Table.Volts(1), opened.Channel(1));
        Assert.Contains($"is in '{unit}', not volts", opened.Warnings);
    }

    [TestMethod]
    [DataRow("10:15:08.250 -> Connected to 10.0.0.7 at 9600 baud")]
    [DataRow("10:15:08.250 -> 1.5mA,2.5mA,3.5mA")]
    [DataRow("10:15:08.250 -> 1.5A,2.5mA")]
    [DataRow("10:15:08.250 -> 1.x5mA,2.5mA")]
    public void AMessageOrADamagedLineIsNoSample(string line)
    {
        string[] lines = Table.Lines(Stamp + " -> {4}mA,{5}mA");
        lines[8] = line;
        Table.AssertReplaced(lines, sample: 8, line: 9);
    }

    [TestMethod]
    [DataRow("Time,Code,A\n", "{1},0x{0:X2},{4}", "column 2 ('Code')")]
    [DataRow("Time,Name,A\n", "{1},Run {0},{4}", "'Run 19'")]
    [DataRow("Time,A\n", "21.01 16:{0:00},{4}", "column 1 ('Time')")]
    public void DigitsThatAreSkippedInEveryRowGetAWarning(string header, string row, string words)
    {
        var opened = Opened.Text(Table.Text(header, row));
        CollectionAssert.AreEqual(Table.Volts(0), opened.Values);
        Assert.Contains(words, opened.Warnings);
    }

    [TestMethod]
    public void StampsOfArrivalCanBeIgnored()
    {
        var lines = Table.Lines("{4},{5}").Select((row, i) => $"10:15:00.{i * i:000} -> {row}\n");
        Assert.Contains("--time-column 0", Opened.Text(string.Concat(lines), new ReadOptions { FileRateHz = 50 }).Warnings);
        Table.AssertHolds(Opened.Text(string.Concat(lines), new ReadOptions { TimeColumn = 0, FileRateHz = 50 }), 2, 50);
    }

    [TestMethod]
    public void DamageIsNotMendedByReadingATableAsALog()
    {
        Opened.Refused(() => Opened.Text(Table.Text("", "{1};{4};0,0{0:00}1")), "mixes");
        foreach (string format in (string[])["{1:0.0000;(0.0000)},-1.5", "{1:0.0000;0.0000-},-1.5"])
        {
            Assert.Contains("lines 2, 3, 4", Opened.Text(Table.Text("Time,A\n", format)).Warnings);
        }
    }
}
