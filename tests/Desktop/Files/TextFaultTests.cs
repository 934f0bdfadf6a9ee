using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Files;

/// <summary>A fault is named by its line and never moves a later sample; what cannot be settled is refused.</summary>
[TestClass]
public sealed class TextFaultTests
{
    [TestMethod]
    [DataRow("Time,A", "{1},{4}", "0.0020,oops")]
    [DataRow("Time,A", "{1},{4}", "0.0020,")]
    [DataRow("Time,A", "{1},{4}", "0.0020,NaN")]
    [DataRow("Time,A", "{1},{4}", "0.0020,9.91E37")]
    [DataRow("Time,A", "{1},{4}", "0.0020,1.2.3")]
    [DataRow("Time,A", "{1},{4}", "0.0020,\"1.5")]
    [DataRow("Time,A", "{1},{4}", "0.0020,1,5")]
    [DataRow("Time,A", "{1},{4}", "0.00")]
    [DataRow("Time,A", "{1},{4}", "0.9020,1.5")]
    [DataRow("Time,A", "{1},{4}", "-0.0020,1.5")]
    [DataRow("Index,A", "{0},{4}", "80,1.5")]
    [DataRow("Time,A", "{1},{4}", "0.0x20,1.5")]
    [DataRow("Time,A", "{1},{4}", "\0\0\0\0")]
    [DataRow("Time,A", "{1},{4}", "buffer overrun")]
    [DataRow("Time A B", "{1} {4} {5}", "0.0020 1.5")]
    [DataRow("Index,A", "{0},{4}", "8,--")]
    [DataRow("Probe", "{4}", "ERR")]
    [DataRow("Probe", "{4}", "1,5")]
    [DataRow("", "{4}", "Error")]
    [DataRow("A,B", "{4},{5}", ",1.5")]
    public void ADamagedRowKeepsItsPlace(string header, string row, string damaged)
    {
        string[] lines = [header, .. Table.Lines(row)];
        lines[9] = damaged;
        Table.AssertReplaced(lines, sample: 8, line: 10);
    }

    [TestMethod]
    [DataRow("Time,A", "{1},{4}", "-0.0012,oops")]
    [DataRow("Time,A", "{1},{4}", "-0.0x12,1.5")]
    [DataRow("Time,A", "{1},{4}", "-0.0012")]
    [DataRow("Time,A", "{1},{4}", "0.9012,1.5")]
    [DataRow("", "{1},{4}", "-0.0012,oops")]
    [DataRow("Index,A (mV)", "{0},{6}", "#REF!,2067")]
    [DataRow("Index,A (mV)", "{0},{6}", ",2067")]
    [DataRow(",t,A", "{0},{1},{4}", "0,#REF!,2.067")]
    [DataRow("Time,A", "10:15:{0:00},{4}", "10:15:00,#REF!")]
    [DataRow("Volts", "{4}", "oops")]
    [DataRow("", "{4}", "2.0x7")]
    public void ADamagedFirstRowIsNotTakenForTitles(string header, string row, string damaged)
    {
        var opened = Opened.Text(string.Join('\n', [header, damaged, .. Table.Lines(row)[1..]]));
        double[] expected = Table.Volts(0);
        expected[0] = expected[1];
        CollectionAssert.AreEqual(expected, opened.Values);
        Assert.Contains("line 2", opened.Warnings);
    }

    [TestMethod]
    [DataRow("{1},{4}", "x-0.0012,2.067")]
    [DataRow("{1},{4}", "\uFFFD012,2.067")]
    [DataRow("{1},{4}", "012,ERR")]
    [DataRow("{1},{4},{5}", "067,1.515")]
    [DataRow("{4}", "x2.067")]
    public void WithNoTitlesAHeaderThatLooksLikeARowGetsAWarning(string row, string damaged)
    {
        var opened = Opened.Text(string.Join('\n', [damaged, .. Table.Lines(row)[1..]]));
        CollectionAssert.AreEqual(Table.Volts(0)[1..], opened.Channel(0));
        Assert.Contains($"line 1, '{damaged}', is taken as a header", opened.Warnings);
    }

    [TestMethod]
    [DataRow("A0,A1")]
    [DataRow("# 20240305")]
    [DataRow("2024-03-05")]
    [DataRow("Run 123456")]
    public void ANameOrANoteWithDigitsGetsNone(string header) =>
        Assert.AreEqual("", Opened.Text(Table.Text($"{header}\n", "{1},{4}")).Warnings);

    [TestMethod]
    public void ASettingUnderANameIsNoLostRow() =>
        CollectionAssert.AreEqual(Table.Volts(0), Opened.Text(Table.Text("Source,CH1\nScale,0.5\n", "{1},{4}")).Values);

    [TestMethod]
    [DataRow(0, "-0.0012,")]
    [DataRow(Table.Rows - 1, "0.0064,")]
    [DataRow(Table.Rows - 1, "0.0004,1.5")]
    public void PaddingOrAWildLastRowIsLeftOut(int index, string row)
    {
        string[] lines = Table.Lines("{1},{4}");
        lines[index] = row;
        var opened = Opened.Text(string.Join('\n', ["Time,A", .. lines, ""]));
        CollectionAssert.AreEqual(Table.Volts(0).Where((_, i) => i != index).ToArray(), opened.Values);
        Assert.Contains($"line {index + 2}", opened.Warnings);
    }

    [TestMethod]
    [DataRow("{1},{4}", 1)]
    [DataRow("{1},{4}", 5)]
    [DataRow("{0},{4}", 1)]
    [DataRow("0.{0:000},{4}", 1)]
    public void MissingRowsAreFilledInPlace(string row, int missing)
    {
        string[] lines = Table.Lines(row);
        var opened = Opened.Text(string.Join('\n', [.. lines[..10], .. lines[(10 + missing)..]]));
        double[] expected = Table.Volts(0);
        Array.Fill(expected, expected[9], 10, missing);
        CollectionAssert.AreEqual(expected, opened.Values);
        Assert.Contains($"gap before line 11: {missing} sample", opened.Warnings);
    }

    [TestMethod]
    public void ARepeatedRowIsLeftOut()
    {
        string[] lines = Table.Lines("{1},{4}");
        var opened = Opened.Text(string.Join('\n', [.. lines[..6], .. lines[5..]]));
        CollectionAssert.AreEqual(Table.Volts(0), opened.Values);
        Assert.Contains("line 7", opened.Warnings);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(6)]
    [DataRow(14)]
    public void ALastRowCutShortIsLeftOut(int charactersLost)
    {
        var opened = Opened.Text(Table.Text("", "{1:E3},{4:E3}").TrimEnd()[..^charactersLost]);
        CollectionAssert.AreEqual(Table.Volts(0)[..^1], opened.Values);
        Assert.Contains("line 20", opened.Warnings);
    }

    [TestMethod]
    [DataRow("∞", "-∞")]
    [DataRow("Inf", "-Infinity")]
    [DataRow("9.9E+37", "-9.9E+37")]
    public void OverRangeIsHeldAtTheExtremeSeen(string high, string low)
    {
        var opened = Opened.Text($"t,v\n0.1,{high}\n0.2,1\n0.3,{low}\n0.4,3\n0.5,2\n");
        CollectionAssert.AreEqual(new double[] { 3, 1, 1, 3, 2 }, opened.Values);
        Assert.Contains("over range on lines 2, 4", opened.Warnings);
    }

    [TestMethod]
    [DataRow("Time (fortnights),A\n", "{1},{4}", "fortnights")]
    [DataRow("Time,A\njiffies,V\n", "{1},{4}", "jiffies")]
    [DataRow("Time,A\n\n(0.0020),1.5\n(0.0016),1.5\n", "{1},{4}", "lines 3, 4")]
    [DataRow("Time,A\n", "{3},{4}", "--file-rate")]
    [DataRow("Horizontal Units,ms\nTime,A\n", "{2},{4}", "taken in ms")]
    [DataRow("Time,Shunt (mA)\n", "{1},{4}", "not volts")]
    [DataRow("Time,I / mA\n", "{1},{4}", "'I' is in 'mA'")]
    [DataRow("Time,I/A\n", "{1},{4}", "'I' is in 'A'")]
    [DataRow("Time,shunt_uA\n", "{1},{4}", "'shunt' is in 'uA'")]
    [DataRow("Time,A,f / Hz\n", "{1},{4},{5}", "'f' is in 'Hz'")]
    [DataRow("Time,Level in dB\n", "{1},{4}", "'Level' is in 'dB'")]
    [DataRow("x-axis,1,M1\nsecond,Volt,V^2\n", "{1},{4},{5}", "'M1' is in 'V^2'")]
    [DataRow("Vertical Units,V\n", "{6}", "codes")]
    [DataRow("Time (ms),A (mV)\n", "{0},{2},{6}", "does not line up")]
    [DataRow("Time,A,Time,B\n", "{1},{4},{2},{5}", "--time-column")]
    [DataRow("Record Length,1000\n", "{1},{4}", "cut short")]
    [DataRow("Sample rate,1000\nSample interval,0.5\n", "{4}", "--file-rate")]
    [DataRow("", "{4}\n", "blank")]
    public void AGuessIsAWarning(string header, string row, string word) =>
        Assert.Contains(word, Opened.Text(Table.Text(header, row)).Warnings);

    [TestMethod]
    [DataRow("", "empty")]
    [DataRow("Time,CH1\n", "no table of numbers")]
    [DataRow("Dear reader, in 1984 we met 2 times.\nYours,\nnumber 6\n", "no table of numbers")]
    [DataRow("{\n  \"rate\": 200,\n  \"taps\": 4\n}\n", "no table of numbers")]
    [DataRow("PK\u0003\u0004sheet", "spreadsheet")]
    [DataRow("\u0001\u0002\u0003\u0004\u0005 1,2", "binary")]
    [DataRow("Time\n0.1\n0.2\n", "--time-column 0")]
    [DataRow("Time,A\n0.1,\n0.2,\n", "no row")]
    [DataRow("Frequency (Hz),Level\n10,1.5\n20,1.2\n", "spectrum")]
    [DataRow("Sample values on dB scale.\n-6.0\n-3.1\n", "decibels")]
    [DataRow("3,5\n1,25\n2,75\n", "--decimal")]
    [DataRow("0,25\n0,5\n0,75\n1,25\n1,5\n2,25\n", "--decimal")]
    [DataRow("0,001,1,5\n0,002,1,25\n0,003,1,75\n", "semicolons")]
    [DataRow("t;v\n0.1;1,500\n0.2;2,250\n0.3;750\n", "--decimal")]
    [DataRow("t,v\n0.1,1\n0.2,2\n0.3,3\n0.1,4\n0.2,5\n", "turns back at line 5")]
    [DataRow("1.5,2,3,4,5,6,7,8,9,10\n", "row of its own")]
    public void WhatCannotBeSettledIsRefused(string text, string words) => Opened.Refused(() => Opened.Text(text), words);

    [TestMethod]
    public void OptionsSettleWhatIsAmbiguous()
    {
        CollectionAssert.AreEqual(new[] { 3.5, 1.25 }, Opened.Text("3,5\n1,25\n", new() { DecimalComma = true }).Values);
        ReadOptions point = new() { DecimalComma = false }, rate = new() { FileRateHz = 10 };
        CollectionAssert.AreEqual(new double[] { 3, 5, 1, 25 }, Opened.Text("3,5\n1,25\n", point with { TimeColumn = 0 }).Values);
        CollectionAssert.AreEqual(new double[] { 1500, 750 }, Opened.Text("t;v\n0.1;1,500\n0.2;750\n", point).Values);
        CollectionAssert.AreEqual(new double[] { 1, 2, 3, 4 }, Opened.Text("t,v\n0.1,1\n0.2,2\n0.1,3\n0.2,4\n", rate).Values);
        Table.AssertHolds(Opened.Text(Table.Text("", "{4},{1}"), new() { TimeColumn = 2 }), 1);
        Opened.Refused(() => Opened.Text(Table.Text("", "{4},{1}"), new() { TimeColumn = 3 }), "1, 2");
    }

    [TestMethod]
    public void LimitsAreStatedAndHeld()
    {
        static string Wide(int columns) => string.Concat(Enumerable.Repeat(string.Join(',', Enumerable.Repeat("1.5", columns)) + "\n", 3));

        Assert.HasCount(Limits.Channels, Opened.Text(Wide(Limits.Channels)).File.ChannelNames);
        Opened.Refused(() => Opened.Text(Wide(Limits.Channels + 1)), "limit is 256");
        Opened.Refused(() => Opened.Text(Wide(Limits.Columns + 1)), "limit of 1024");
        Table.AssertHolds(Opened.Text(Table.Text(new string('x', Limits.LineCharacters) + "\r\n", "{1},{4}")), 1);
        Opened.Refused(() => Opened.Text("1\n" + new string('2', 1_000_000)), "line 2", "65536");
        Table.AssertHolds(Opened.Text(Table.Text(string.Concat(Enumerable.Repeat("a note\n", Limits.HeaderLines)), "{1},{4}")), 1);
    }

    [TestMethod]
    public void TheFirstPassReportsProgressAndCanBeStopped()
    {
        using var stop = new CancellationTokenSource();
        var parts = new List<double>();
        var options = new ReadOptions { Cancellation = stop.Token, Progress = part => { parts.Add(part); stop.Cancel(); } };
        Assert.ThrowsExactly<OperationCanceledException>(() => Opened.Text(string.Concat(Enumerable.Repeat("1.2345\n", 50_000)), options));
        Assert.IsInRange(0.2, 0.6, parts.Single());
    }
}
