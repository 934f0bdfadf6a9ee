namespace NanoUpsampler.Tests.Files;

/// <summary>Settings that name, scale or disqualify the data.</summary>
[TestClass]
public sealed class SettingsTests
{
    [TestMethod]
    [DataRow("\"TraceName\",\"CH2\",\"CH3\"\n\"BlockSize\",20,20\n\"HUnit\",\"s\",\"s\"\nDate,2024/03/05,2024/03/05\n"
        + "Time,10:15:00.0,10:15:00.0\nGain,1.0,1.0\n\n", "{1},{4},{5},", "CH2|CH3")]
    [DataRow("Source,CH2,Source,CH4,\nMode,Detail,Mode,Detail,\nWaveform Data,,Waveform Data,,\n", "{1},{4},{1},{5},", "CH2|CH4")]
    [DataRow("# Channel names: in, out\n# Gain: 1\n", "{1},{4},{5}", "in|out")]
    [DataRow("Source,CH2,CH3\nTime,A,B\n", "{1},{4},{5}", "A|B")]
    [DataRow("Trigger Source,CH2,CH3\nGain,1,1\nProbe,1,1\nLevel,1,1\nDelay,1,1\n", "{1},{4},{5}", "CH1|CH2")]
    public void ASettingNamesChannelsThatHaveNoTitles(string header, string row, string names)
    {
        var opened = Opened.Text(Table.Text(header, row));
        Table.AssertHolds(opened, 2);
        Assert.AreEqual(names, string.Join('|', opened.File.ChannelNames));
    }

    [TestMethod]
    [DataRow("Y_Unit_Label\tVolts\tg\t\nDelta_X\t0.0004\t0.0004\nX_Value\tA\tB\tComment\n", "{1}\t{4}\t{5}", "g")]
    [DataRow("Y_Unit_Label\tmV\t\tkPa\t\nX_Value\tA\tX_Value\tB\n", "{1}\t{6}\t{1}\t{5}", "kPa")]
    [DataRow("Vertical Units,V,Vertical Units,A,\nGain,1,Gain,1\nTime,A,Time,B\n", "{1},{4},{1},{5}", "A")]
    [DataRow("Vertical Units,CH1:V CH2:furlongs\nGain,1\nTime,A,B\n", "{1},{4},{5}", "furlongs")]
    [DataRow("Time,A,B (N)\n", "{1},{4},{5}", "N")]
    [DataRow("Time,A (raw),B [m/s^2]\n", "{1},{4},{5}", "m/s^2")]
    [DataRow("time\tV(a)\tI(R1)\n", "{1}\t{4}\t{5}", "A")]
    public void AnyUnitButVoltsGetsAWarning(string header, string row, string unit)
    {
        var opened = Opened.Text(Table.Text(header, row));
        CollectionAssert.AreEqual(Table.Volts(0), opened.Channel(0));
        CollectionAssert.AreEqual(Table.Volts(1), opened.Channel(1));
        Assert.StartsWith($"channel '{opened.File.ChannelNames[1]}' is in '{unit}', not volts", opened.File.Warnings.Single());
    }

    [TestMethod]
    [DataRow("Mode,Fast\n")]
    [DataRow("")]
    public void CodesAreScaledByTheVoltsToADivision(string mode)
    {
        const string Settings = "Source,CH2,\nVertical Units,V,\nVertical Scale,2.0E+00,\nSampling Period,1.0E-03,\nTime, \n";
        var opened = Opened.Text($"{Settings}{mode}Waveform Data,\n-25,\n0,\n25,\n50,\n75,\n100,\n");
        CollectionAssert.AreEqual(new double[] { -2, 0, 2, 4, 6, 8 }, opened.Values);
        Assert.AreEqual((1000, "CH2", ""), (opened.File.RateHz, opened.File.ChannelNames[0], opened.Warnings));
    }

    [TestMethod]
    public void EachChannelOfCodesHasItsOwnScaleAndNoneIsAnIndex()
    {
        const string Settings = "Vertical Scale,0.5,Vertical Scale,5,\nWaveform Data,,Waveform Data,,\n";
        var opened = Opened.Text(Settings + "1, ,25, ,\n2, ,-50, ,\n3, ,5, ,\n");
        CollectionAssert.AreEqual(new[] { 0.02, 5, 0.04, -10, 0.06, 1 }, opened.Values);
    }

    [TestMethod]
    [DataRow("Vertical Scale,2,\nWaveform Data,\n0.001,1,\n0.002,3,\n0.003,2,\n")]
    [DataRow("Vertical Scale,2,\nCH1\n1\n3\n2\n")]
    public void VoltsAreNotScaled(string text) => CollectionAssert.AreEqual(new double[] { 1, 3, 2 }, Opened.Text(text).Values);

    [TestMethod]
    [DataRow("Horizontal Units,Hz,\nWaveform Data,\n", "{6},", "'Horizontal Units,Hz' on line 1")]
    [DataRow("Source,FFT,\n", "{6},", "spectrum")]
    [DataRow("X_Dimension\tFrequency\nX_Value\tA\n", "{0}\t{4}", "spectrum")]
    [DataRow("Freq.,Level\n", "{0}0,{4}", "spectrum")]
    [DataRow("Title: t\nPlotname: Transient Analysis\nFlags: real\nValues:\n", " {0}\t{1}\n\t{4}\n", "SPICE")]
    [DataRow("1651 1 800 1 14\n", "0x{0:X4}", "hexadecimal")]
    [DataRow("", "10:15:{0:00}.000 -> 0x{0:X4}", "'0x0013' in column 3")]
    [DataRow("", "10:15:{0:00}", "no values")]
    [DataRow("int samples[] = {\n", "{6}, {7}, {6}, {7},", "wrapped")]
    [DataRow("10,11,12,13,\n14,15,16,17,18,\n19,18,17,16,15,\n14,13,12,11,10,\n4,3\n", "", "wrapped")]
    public void ARefusalGivesTheTrueCause(string header, string row, string words) =>
        Opened.Refused(() => Opened.Text(Table.Text(header, row)), words);

    [TestMethod]
    [DataRow("1651 9 100 1 a 2")]
    [DataRow("1651 4 800 1 14")]
    public void ADebuggersHeaderIsNoSampleAndNoName(string header)
    {
        var opened = Opened.Text(Table.Text(header + "\n", "{4}"));
        Table.AssertHolds(opened, 1, rateHz: null);
        Assert.AreEqual("CH1", opened.File.ChannelNames[0]);
    }
}
