using System.Globalization;

namespace NanoUpsampler.Tests.Files;

/// <summary>One two-channel signal at 2,500 Hz, to be written out in any layout.</summary>
internal static class Table
{
    public const double RateHz = 2500;
    public const int Rows = 20;

    /// <summary>
    /// The rows, each in a composite format whose arguments are 0 the index; 1, 2 and 3 the time in s, ms and µs;
    /// 4 and 5 the channels in V; and 6 and 7 the channels in mV.
    /// </summary>
    public static string[] Lines(string format, int rows = Rows) =>
    [
        .. Enumerable.Range(0, rows).Select(i => string.Format(
            CultureInfo.InvariantCulture, format, i, (i - 3) * 0.0004m, (i - 3) * 0.4m, (i - 3) * 400,
            Millivolts(0, i) / 1000m, Millivolts(1, i) / 1000m, Millivolts(0, i), Millivolts(1, i))),
    ];

    public static string Text(string header, string format) => header + string.Concat(Lines(format).Select(line => line + "\n"));

    public static double[] Volts(int channel, int rows = Rows) =>
        [.. Enumerable.Range(0, rows).Select(i => Millivolts(channel, i) / 1000.0)];

    public static void AssertHolds(Opened opened, int channels, double? rateHz = RateHz)
    {
        Assert.HasCount(channels, opened.File.ChannelNames, string.Join('|', opened.File.ChannelNames));
        for (int channel = 0; channel < channels; channel++)
        {
            CollectionAssert.AreEqual(Volts(channel), opened.Channel(channel), string.Join(' ', opened.Channel(channel)));
        }

        Assert.AreEqual(rateHz, opened.File.RateHz);
        Assert.AreEqual("", opened.Warnings);
    }

    /// <summary>One sample of the first channel gives way to the one before it, and a warning names its line.</summary>
    public static void AssertReplaced(string[] lines, int sample, int line)
    {
        var opened = Opened.Text(string.Join('\n', lines));
        double[] expected = Volts(0);
        expected[sample] = expected[sample - 1];
        CollectionAssert.AreEqual(expected, opened.Channel(0));
        Assert.Contains($"line {line}", opened.Warnings);
    }

    private static int Millivolts(int channel, int i) => ((i + 2) * (channel == 0 ? 1237 : 2711) % 3500) - 407;
}
