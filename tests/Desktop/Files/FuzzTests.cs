using System.Globalization;
using System.Text;
using NanoUpsampler.Files;
using NanoUpsampler.Files.Text;

namespace NanoUpsampler.Tests.Files;

/// <summary>Seeded, and quick unless FUZZ_ROUNDS asks for more.</summary>
[TestClass]
public sealed class FuzzTests
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out int rounds) ? rounds : 1000;

    private static readonly (string Header, string Row, bool IsTimed)[] Layouts =
    [
        ("", "{1},{4},{5}", true),
        ("Time;A;B\n(ms);(mV);(V)\n\n", "{2};{6};{5}", true),
        ("X,CH1,Start,Increment,\nSequence,Volt,0,4e-4\n", "{0},{4:E3},", true),
        ("# t (us)  v (V)\n", "{3}  {4}", true),
        ("Model,Q\nSample Interval,4e-4\n\nTime,CH1\n", ",{1},\"{4}\"", true),
        ("; Samplerate: 2.5 kHz\nV DC\n", "{4}", false),
        ("left\tright\n", "{4}\t{5}", false),
    ];

    /// <summary>Here one bad row may rightly get the file refused, or change how it is read.</summary>
    private static readonly (string Header, string Row, bool IsTimed)[] FragileLayouts =
    [
        ("Rate: 2500\n", "A0:{4},A1:{5}", false),
        ("", "t={2} ms v={4} V", true),
        ("", "CH1: {4} V\nCH2: {5} V", false),
        ("2 channels on alternate lines\n", "{4}\n{5}", false),
        ("20\n4e-4\n", "{4}", false),
        ("t (us)\tv (mV)\tD0\n", "{3:N0}\t{6:N0}\t{0}", true),
        ("", "2025-03-01T23:59:{0:00}+01:00,{4}", true),
        ("10:14:59.000 -> a,b\n", "10:15:{0:00}.000 -> {6},{7}", true),
        ("", "[2025-03-01 10:15:{0:00}.250] T: {4}C, H = {5} %", true),
        ("", "\e[0;32mI ({0}00) adc: <{4};{5}>\e[0m", true),
        ("Source,CH2,\nVertical Units,A,\nVertical Scale,0.5,\nWaveform Data,\n", "{6},", false),
        ("Y_Unit_Label\tV\tg\nX_Value\tA\tSecond\n", "{1}\t{4}\t{5}", true),
        ("Hour,Minute,Second,A\n", "10,15,{0},{4}", true),
        ("Time,A\n", "45000.5{0:00}11574,{4}", true),
    ];

    private static readonly string[] Pieces =
    [
        ",", ";", "\t", " ", "\n", "\r", "\"", ".", "-", "e", "0", "9", "e999", "e-320", "∞", "NaN", "ms", "mV", "(", ")", "#", ":",
        "12:00:00", "Time", "rate=", "\0", "µ", "->", "[", "]", "=", "0x", "°C", " PM", "|",
    ];

    [TestMethod]
    public void MangledTextIsReadWhollyOrRefused() => ForEachSeed(random =>
    {
        var (header, row, _) = random.GetItems([.. Layouts, .. FragileLayouts], 1)[0];
        var text = new StringBuilder(header + string.Join('\n', Table.Lines(row, random.Next(1, 30))));
        for (int edits = random.Next(1, 12); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1);
            text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, Pieces[random.Next(Pieces.Length)], random.Next(3));
        }

        var options = new ReadOptions { TimeColumn = random.Next(8) == 0 ? random.Next(3) : null };
        AssertSoundOrRefused(Encoding.UTF8.GetBytes(text.ToString()), options);
    });

    [TestMethod]
    public void AMangledWavIsReadWhollyOrRefused() => ForEachSeed(random =>
    {
        var wav = new WavBytes(random.GetItems(["RIFF", "RIFX", "RF64"], 1)[0]);
        byte[] format = wav.Format(random.Next(2) * 2 + 1, 2, 32, random.Next(2) == 0);
        byte[] data = wav.Chunk("data", new byte[48], random.Next(2) == 0 ? 48 : uint.MaxValue);
        byte[] bytes = wav.File(wav.Ds64(48), format, wav.Chunk("odd ", [1]), data);
        for (int edits = random.Next(1, 5); edits > 0; edits--)
        {
            int at = random.Next(bytes.Length);
            Span<byte> damaged = bytes.AsSpan(at, Math.Min(random.Next(1, 9), bytes.Length - at));
            damaged.Fill(random.GetItems<byte>([0, 1, 0x7F, 0xFF, (byte)random.Next()], 1)[0]);
        }

        AssertSoundOrRefused(random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes, new ReadOptions());
    });

    [TestMethod]
    public void OneBadRowNeverChangesAnotherSampleOrGoesUnreported() => ForEachSeed(random =>
    {
        var (header, row, isTimed) = Layouts[random.Next(Layouts.Length)];
        List<string> lines = [.. Table.Lines(row)];
        int bad = random.Next(1, Table.Rows - 1);
        if (isTimed && random.Next(3) == 0)
        {
            lines.RemoveAt(bad);
        }
        else
        {
            lines[bad] = lines[bad].Insert(random.Next(lines[bad].Length + 1), random.GetItems(["x", "?!", "..", "--", "\uFFFD"], 1)[0]);
        }

        var opened = Opened.Text(header + string.Join('\n', lines) + "\n");
        double[] Others(double[] samples) => [.. samples.Where((_, i) => i != bad)];
        CollectionAssert.AreEqual(Others(Table.Volts(0)), Others(opened.Channel(0)), lines[bad]);
        if (opened.Channel(0)[bad] != Table.Volts(0)[bad])
        {
            Assert.Contains($"line {header.Count('\n') + bad + 1}", opened.Warnings, lines[bad]);
        }
    });

    [TestMethod]
    public void NumbersParseAsTheRuntimeParsesThem() => ForEachSeed(random =>
    {
        double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30));
        string text = value.ToString($"{"EFG"[random.Next(3)]}{random.Next(20)}", CultureInfo.InvariantCulture);
        double expected = double.Parse(text, CultureInfo.InvariantCulture);
        Assert.AreEqual(expected, new Dialect(';', '.').Parse(text).Value, text);
        Assert.AreEqual(expected, new Dialect(';', ',').Parse(text.Replace('.', ',')).Value, text);
    });

    private static void AssertSoundOrRefused(byte[] bytes, ReadOptions options)
    {
        try
        {
            var opened = Opened.Bytes(bytes, options);
            Assert.IsNotEmpty(opened.Values);
            Assert.IsTrue(opened.Values.All(double.IsFinite));
            Assert.IsTrue(opened.File.RateHz is null or (> 0 and < double.PositiveInfinity));
            ChannelReader reader = opened.File.ReadChannel(null, 1000);
            var samples = new double[Math.Min(reader.Samples, 100)];
            Assert.AreEqual(samples.Length, reader.Read(samples));
            Assert.IsTrue(samples.All(double.IsFinite));
        }
        catch (InputException refusal)
        {
            Assert.IsFalse(refusal.Message.Any(char.IsControl), refusal.Message);
            Assert.DoesNotContain("changed while", refusal.Message);
        }
    }

    private static void ForEachSeed(Action<Random> check)
    {
        for (int seed = 0; seed < Rounds; seed++)
        {
            try
            {
                check(new Random(seed));
            }
            catch (Exception failure)
            {
                throw new AssertFailedException($"Seed {seed}: {failure}", failure);
            }
        }
    }
}
