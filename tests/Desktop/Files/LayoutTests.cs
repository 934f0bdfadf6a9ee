using System.Text;
using System.Text.RegularExpressions;
using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Files;

/// <summary>Every layout holds the same signal, and must give the same doubles with no warning.</summary>
[TestClass]
public sealed class LayoutTests
{
    [TestMethod]
    [DataRow("", "{1},{4},{5}", "CH1|CH2")]
    [DataRow("", "{1,10},{4,10},{5,10},", "CH1|CH2")]
    [DataRow("", "{0},{1},{4}", "CH1")]
    [DataRow("", "{1:E6} {4:E6} {1:E6} {5:E6}", "CH1|CH2")]
    [DataRow("", "{2} ms;{6} mV;{5}V", "CH1|CH2")]
    [DataRow("", "{2} ms {6} mV", "CH1")]
    [DataRow("time,left,right\n", "{1},{4},{5}", "left|right")]
    [DataRow("left,right,time\n", "{4},{5},{1}", "left|right")]
    [DataRow("time,sample\n", "{1},{4}", "sample")]
    [DataRow("time,v\n", "{1},{4}", "v")]
    [DataRow("#;Time(ms);CH1(mV)\n", "{0};{2};{6}", "CH1")]
    [DataRow("# Time(ms) CH1(mV)\n", "{0} {2} {6}", "CH1")]
    [DataRow("Source,CH3,CH4\nSecond,Value,Value\n", "{1},{4},{5}", "CH3|CH4")]
    [DataRow("X CH2 Start Increment\nSequence mV -1.2e-03 4.0e-04\n", "{0} {6}", "CH2")]
    [DataRow("t_us,adc_mV\n", "{3},{6}", "adc")]
    [DataRow("TimeMs,CH1mV,CH2V\n", "{2},{6},{5}", "CH1|CH2")]
    [DataRow("TIME (MS),A (MV)\n", "{2},{6}", "A")]
    [DataRow("Time (milli seconds),A (m V rms)\n", "{2},{6}", "A")]
    [DataRow("millis,value\n", "{2},{4}", "value")]
    [DataRow(",t,a\n", "{0},{1},{4}", "a")]
    [DataRow("x-axis,1,2\nsecond,Volt,Volt\n", "{1:+0.0000E+00;-0.0000E+00},{4:+0.000E+00;-0.000E+00},{5}", "1|2")]
    [DataRow("Time,Channel A,Channel B\n(µs),(mV),(V)\n\n", "{3},{6},{5}", "Channel A|Channel B")]
    [DataRow("[ms],[mV]\nTime,Probe\n", "{2},{6}", "Probe")]
    [DataRow("Time,Probe\nms,mV\n-----,-----\n", "{2},{6}", "Probe")]
    [DataRow("\"Time\n(ms)\",\"Probe\n(mV)\"\n", "{2},{6}", "Probe")]
    [DataRow("in s,C1 in V,C2 in mV\n", "{1},{4},{7}", "C1|C2")]
    [DataRow("\"t / ms\",\"in, \"\"raw\"\" / mV\"\n", "\"{2}\",\"{6}\"", "in, \"raw\"")]
    [DataRow("#,Time(ms),CH1(mV)\n", "{0},{2},{6}", "CH1")]
    [DataRow("% made by a script\n% Time (ms), Out (mV)\n", "{2}, {6}", "Out")]
    [DataRow("# t (ms), v (mV)\n", "{2} {6}", "v")]
    [DataRow("Time (ms) Channel 1 (mV) Channel 2 (V)\n", "{2} {6} {5}", "Channel 1|Channel 2")]
    [DataRow("Time in ms Channel A Channel B\n", "  {2}   {4}   {5}  ", "Channel A|Channel B")]
    [DataRow("time\t\tv(a)\t\tV(s)\n", "{1}\t\t{4}\t\t{5}", "v(a)|V(s)")]
    [DataRow("Время (мс)|Канал (мВ)\n", "{2}|{6}", "Канал")]
    [DataRow("sep=;\nTime [s];U [V]\n", "{1};{4}", "U")]
    [DataRow("X,CH1,CH2,Start,Increment,\nSequence,Volt,mV,-1.2e-03,4.0e-04\n", "{0},{4},{7},", "CH1|CH2")]
    [DataRow("X,CH1,D7-D0,Start,Increment\nSequence,VOLT,,0,4e-4\n", "{0},{4},0x{0:X2},", "CH1")]
    [DataRow("CH1V,CH2V,t0 =-1.2e-03, tInc = 4.0e-04,\n", "{4},{5},,", "CH1|CH2")]
    [DataRow("Time(s),CH1(V),t0 = -1.2e-03s, tInc = 4e-04s,\n", "{1},{4},,", "CH1")]
    [DataRow("Model,Q1\nProbe,10,10\nVertical Units,mV,V\nScale,0.5,0.5\n,,\nLabel,,\nTIME,CH1,CH2\n", "{1},{6},{5}", "CH1|CH2")]
    [DataRow("Label,,,Label,\nTIME,CH1,,TIME,CH2\n", "{1},{4},,{1},{5}", "CH1|CH2")]
    [DataRow("Points:,20\nXInc:,4E-4\nXUnits:,second\nYUnits:,Volt\nData:,\n", "{4}", "CH1")]
    [DataRow("Format,1.0B,\nVertical Units,V,\nSampling Period,4.000e-04,\nWaveform Data,\n", "{1},{4},", "CH1")]
    [DataRow("\"Traces\",2\n\"BlockSize\",20,20\n\"VUnit\",\"V\",\"mV\"\n\"HResolution\",4.0E-04,4.0E-04\n", ",{4},{7}", "CH1|CH2")]
    [DataRow("#timebase=2000(ps)\n,#voltbase=1000(uV)\n#size=20\n", "{1},{4}", "CH1")]
    [DataRow("20,0.0004\nTime,Volts\n", "{1},{4}", "Volts")]
    [DataRow("Delta_X\t0.000400\n***End***\nX_Value\tProbe\tComment\n", "\t{4}", "Probe")]
    [DataRow("Peak  :,1.5V\nTime interval  :,400.00uS\n\nindex,CH1_Voltage(mV)\n", "{0},{6:F2}", "CH1_Voltage")]
    [DataRow("; Samplerate: 2.5 kHz\nmV DC\n", "{6}", "CH1")]
    [DataRow("; Sample Rate 2500\n; Channels 2\n", " {1}  {4}  {5} ", "CH1|CH2")]
    [DataRow("take.txt   1 channel (mono)\nSample Rate: 2500 Hz. Sample values on linear scale.\n"
        + "Length processed: 20 samples 0.008 seconds.\n\n", "{4}", "CH1")]
    [DataRow("Sample rate,2500\ntime,a\n", "{2},{4}", "a")]
    [DataRow("Time,Reading,Unit\n", "{1},{6},mV", "Reading")]
    [DataRow("Stamp,Probe\n", "2025-03-01T10:15:07.{0:00}00+01:00,{4}", "Probe", 100)]
    public void FindsTheDataByItsStructure(string header, string row, string names, double rateHz = Table.RateHz)
    {
        var opened = Opened.Text(Table.Text(header, row));
        Table.AssertHolds(opened, names.Split('|').Length, rateHz);
        Assert.AreEqual(names, string.Join('|', opened.File.ChannelNames));
    }

    [TestMethod]
    [DataRow("", "{4}", 1)]
    [DataRow("", "{4},{5}", 2)]
    [DataRow("", "{0},{4}", 1)]
    [DataRow("mV\n", "{6}", 1)]
    [DataRow("Frequency: 50 Hz\nBaud rate: 9600\nCH1 (mV),CH2 (mV)\n", "{6},{7}", 2)]
    [DataRow("CH1 (mV),index\n", "{6},{0}", 1)]
    [DataRow("Scale\n,200.00uS\n\n,CH1(mV)\n", ",{6}", 1)]
    public void AFileWithNoRateOpensAndNamesTheOption(string header, string row, int channels)
    {
        var opened = Opened.Text(Table.Text(header, row));
        Table.AssertHolds(opened, channels, rateHz: null);
        Opened.Refused(() => opened.File.RequireRate(), "--file-rate");
        Table.AssertHolds(Opened.Text(Table.Text(header, row), new ReadOptions { FileRateHz = 77 }), channels, 77);
    }

    [TestMethod]
    [DataRow("Sample rate: 2,500 Hz")]
    [DataRow("Sample rate: 2 500 Hz")]
    [DataRow("SAMPLING FREQUENCY = 2,5 KHZ")]
    [DataRow("\"Sampling Frequency (kHz)=\",2.5,")]
    [DataRow("sample_rate_hz=2500")]
    [DataRow("Sample Rate,2.5,kSa/s")]
    [DataRow("Sample Rate,2500,2500")]
    [DataRow("Sample Rate:(0.0025MS/s)")]
    [DataRow("fs = 2.5k")]
    [DataRow("Sample Interval,CH1:0.0004000 CH2:0.0004000")]
    [DataRow("Sample interval [ms];0,4")]
    [DataRow("dt: 400 µs")]
    public void FindsAStatedRateAboveOrBelowTheData(string setting)
    {
        Table.AssertHolds(Opened.Text(Table.Text(setting + "\n", "{4}")), 1);
        Table.AssertHolds(Opened.Text(Table.Text("", "{4}") + "\n" + setting + "\n"), 1);
    }

    [TestMethod]
    [DataRow("{0},,{1}")]
    [DataRow("{0},Points,{1},")]
    [DataRow("{1},,{0}")]
    [DataRow("{0},,{1},,{0},,{1}")]
    [DataRow("{0},,{1}", ' ')]
    public void SettingsMayStandBesideTheData(string arrangement, char separator = ',')
    {
        string[] settings =
        [
            "Record Length,20", "Sample Interval,4e-4", "Trigger Point,3", ",",
            "Source,CH1", "Vertical Scale,0.5", "Vertical Offset,0.0", "Probe,10",
        ];
        var lines = Table.Lines("{1},{4}").Select((row, i) => i < settings.Length
            ? arrangement.Replace("{0}", settings[i]).Replace("{1}", row)
            : arrangement.Replace("{0}", ",").Replace("Points", "").Replace("{1}", row));
        var opened = Opened.Text(string.Join('\n', lines).Replace(',', separator));
        Assert.HasCount(Regex.Count(arrangement, "1"), opened.File.ChannelNames);
        CollectionAssert.AreEqual(Table.Volts(0), opened.Channel(0));
        Assert.AreEqual((Table.RateHz, ""), (opened.File.RateHz, opened.Warnings));
    }

    [TestMethod]
    public void ARowOfTotalsIsNoSample() =>
        Table.AssertHolds(Opened.Text(Table.Text("No.,Time,A\n", "{0},{1},{4}") + "Total,0.052,24.5\n"), 1);

    [TestMethod]
    public void SettingsMayOutnumberTheRows()
    {
        string settings = string.Concat(Enumerable.Range(0, 300).Select(i => $"Setting {i},{i * 1.5}\n"));
        Table.AssertHolds(Opened.Text(Table.Text(settings + "Time,CH1\n", "{1},{4}")), 1);
        var beside = Table.Lines("{1},{4}").Select((row, i) => i < 17 ? $"{row},,Gain,{i}.5" : row);
        Table.AssertHolds(Opened.Text(string.Join('\n', beside)), 1);
    }

    [TestMethod]
    public void BlankRowsAndAFooterAreSkippedAndListed()
    {
        var opened = Opened.Text(Table.Text("My capture\n\nTime,A\n", "{1},{4}\n,") + "Max,3.0\nTotal,20\nEnd of file\n\u001A");
        Table.AssertHolds(opened, 1);
        string skipped = string.Join('|', opened.File.Interpretation.Skipped);
        Assert.AreEqual("line 1: notes and settings above the data|lines 44 to 46: below the data", skipped);
    }

    [TestMethod]
    [DataRow("Zeit (ms);A (V);B (V)\n", "{2};{4};{5}", 2, Table.RateHz)]
    [DataRow("", "{1:E4}\t{4:E4}", 1, Table.RateHz)]
    [DataRow("", "{1} {4} {5}", 2, Table.RateHz)]
    [DataRow("", "\"{1}\",\"{4}\"", 1, Table.RateHz)]
    [DataRow("", "{4:F5}", 1, null)]
    [DataRow("V DC\n", "{4}", 1, null)]
    [DataRow("Spannung\n", "{4}", 1, null)]
    public void DecimalCommas(string header, string row, int channels, double? rateHz) =>
        Table.AssertHolds(Opened.Text(Table.Text(header, row).Replace('.', ',')), channels, rateHz);

    [TestMethod]
    [DataRow(",", ".")]
    [DataRow(".", ",")]
    [DataRow("\u202F", ",")]
    [DataRow("'", ".")]
    public void GroupedThousandsAndTypographicMinus(string group, string mark)
    {
        string text = Table.Text("t (us);A (mV)\n", "{3:N1};{6:N2}");
        Table.AssertHolds(Opened.Text(text.Replace(',', '_').Replace(".", mark).Replace("_", group).Replace('-', '\u2212')), 1);
    }

    [TestMethod]
    [DataRow(65001)]
    [DataRow(1200)]
    [DataRow(1201)]
    [DataRow(12000)]
    [DataRow(1252)]
    [DataRow(437)]
    [DataRow(932)]
    [DataRow(936)]
    [DataRow(20127)]
    public void AnyEncodingAndLineEndKeepsTheMicroPrefix(int codePage)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (string lineEnd in new[] { "\n", "\r\n", "\r", "\r\r\n" })
        {
            string titles = codePage is 932 or 936 ? "Time (μs),A\n" : "Time (µs),A\n";
            byte[] bytes = encoding.GetBytes(Table.Text(titles, "{3},{4}").Replace("\n", lineEnd));
            Table.AssertHolds(Opened.Bytes(bytes), 1);
            Table.AssertHolds(Opened.Bytes([.. encoding.GetPreamble(), .. bytes]), 1);
        }
    }

    [TestMethod]
    public void ALongFileCrossesEveryBufferAndMayStartAChannelLate()
    {
        const int Rows = 12_000;
        string[] lines = [.. Table.Lines("{1},{4},", Rows - 1), Table.Lines("{1},{4},{5}", Rows)[^1]];
        var opened = Opened.Text("Time,A,B\r\n" + string.Join("\r\n", lines));
        CollectionAssert.AreEqual(Table.Volts(0, Rows), opened.Channel(0));
        Assert.AreEqual(Table.Volts(1, Rows)[^1], opened.Channel(1)[0]);
        Assert.Contains("'B' has no number on lines 2, 3", opened.Warnings);
    }
}
