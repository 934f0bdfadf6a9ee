using System.Runtime.InteropServices;
using NanoUpsampler.Files;
using NanoUpsampler.Tests.Files;

namespace NanoUpsampler.Tests.Conversion;

/// <summary>A folder with one input, and the convert command run on it.</summary>
internal sealed class ConvertFixture : IDisposable
{
    private string _input = "";
    private string _output = "";

    public TempFolder Folder { get; } = new();

    public static short[] Tone(double hertz, int rateHz, int count) =>
        [.. Enumerable.Range(0, count).Select(n => (short)Math.Round(ToneAt(hertz * n / rateHz)))];

    /// <summary>A sine at 60% of full scale.</summary>
    public static double ToneAt(double cycles) => 0.6 * 32768 * double.SinPi(2 * cycles);

    public ConvertFixture WithWav(int rateHz, params short[][] channels) =>
        WithBytes(
            new WavBytes().Format(channels: channels.Length, rateHz: rateHz),
            MemoryMarshal.AsBytes(BoardCode.Interleave(channels).AsSpan()));

    public ConvertFixture WithFloatWav(params float[] samples) =>
        WithBytes(new WavBytes().Format(tag: 3, bits: 32), MemoryMarshal.AsBytes(samples.AsSpan()));

    public ConvertFixture WithDoubleWav(int rateHz, IEnumerable<double> samples) =>
        WithBytes(new WavBytes().Format(tag: 3, bits: 64, rateHz: rateHz), MemoryMarshal.AsBytes(samples.ToArray().AsSpan()));

    public ConvertFixture WithFile(string name, byte[] contents)
    {
        File.WriteAllBytes(_input = Folder.PathOf(name), contents);
        return this;
    }

    public ConvertFixture WithCsv(double stepSeconds, params double[][] channels)
    {
        var rows = Enumerable.Range(0, channels[0].Length)
            .Select(row => $"{row * stepSeconds:G12},{string.Join(',', channels.Select(channel => channel[row]))}\n");
        string titles = string.Join(',', channels.Select((_, index) => $"CH{index + 1} (V)"));
        _input = Folder.Write("in.csv", $"Time (s),{titles}\n{string.Concat(rows)}");
        return this;
    }

    public ToolResult Convert(string options, string output = "out.wav") =>
        Tool.Run(["convert", _input, "-o", _output = Folder.PathOf(output), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    /// <summary>The last output, interleaved, in volts or fractions of full scale.</summary>
    public (double[] Values, double? RateHz) Output()
    {
        using var file = SignalFile.Open(_output);
        double[] values = new double[file.Frames * file.ChannelNames.Count];
        file.Read(values);
        return (values, file.RateHz);
    }

    public short[] Samples() => Array.ConvertAll(Output().Values, value => (short)(value * 32768));

    public void Dispose() => Folder.Dispose();

    private ConvertFixture WithBytes(byte[] format, ReadOnlySpan<byte> data)
    {
        var wav = new WavBytes();
        return WithFile("in.wav", wav.File(format, wav.Chunk("data", data.ToArray())));
    }
}
