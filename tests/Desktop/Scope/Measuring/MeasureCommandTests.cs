using System.Text.Json;
using System.Xml.Linq;
using NanoUpsampler.Cli.Measure;
using NanoUpsampler.Scope.Measuring;
using static NanoUpsampler.Tests.Scope.Measuring.Formula;

namespace NanoUpsampler.Tests.Scope.Measuring;

[TestClass]
public sealed class MeasureCommandTests : IDisposable
{
    private static readonly BenchModel Small = Bench with { Kernel = "linear", Factor = 3, RateHz = 200, Inputs = 200, Points = 5003 };
    private static readonly BenchModel Tone = Small with { Signal = Generator.Sine(0.25) };
    private static readonly BenchModel Square = Small with { Signal = Generator.Square(0.0171) };
    private static readonly BenchModel Sweep = Small.Sweeping(0.01, 0.4);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void AToneIsFoundBesideASyncOutput()
    {
        JsonElement json = Measured(Tone, "tone", "frequencyHz gainDb phaseDegrees sinadDb", "Spurs");

        JsonElement strongest = json.GetProperty("spurs")[0];
        Assert.AreEqual(150, strongest.GetProperty("frequencyHz").GetDouble(), 0.1);
        Assert.AreEqual(Decibels(Gain(Tone, 150) / Gain(Tone, 50)), strongest.GetProperty("levelDb").GetDouble(), 1);
        Assert.AreEqual(50, Points("Frequency (Hz),Level (dB)")[0][0], 0.01);
    }

    [TestMethod]
    public void AStepHasItsFiguresAndItsShape()
    {
        JsonElement json = Measured(Square, "step", "delayMs riseMs overshootPercent settlingMs", "% of the step", "--adc", "In");

        double[] halfWay = Points("Time (ms),ADC pin (%),DAC pin (%)").First(row => row[2] > 50);
        Assert.AreEqual(json.GetProperty("delayMs").GetDouble(), halfWay[0], 1);
    }

    [TestMethod]
    public void AResponseIsWrittenBesideItsTheory()
    {
        JsonElement json = Measured(Sweep, "wideband", "delayMs", "Measured");

        double[][] rows = Points("Frequency (Hz),Gain (dB),Phase (degrees),Theory (dB)");
        Assert.HasCount(json.GetProperty("response").GetArrayLength(), rows);
        foreach (var (row, point) in rows.Zip(json.GetProperty("response").EnumerateArray()))
        {
            double f = row[0] / 200;
            double linear = Math.Pow(double.SinPi(f) / (3 * double.SinPi(f / 3)), 2) * double.SinPi(f / 3) / (Math.PI * f / 3);
            Assert.AreEqual(Decibels(linear), row[3], 1e-4);
            foreach (var (key, cell) in "frequencyHz gainDb phaseDegrees".Split(' ').Zip(row))
            {
                Assert.AreEqual(point.GetProperty(key).GetDouble(), cell, 1e-5);
            }
        }
    }

    [TestMethod]
    public void WhatCannotBeMeasuredGetsTheReason()
    {
        var (tone, square, sweep) = (Tone.Capture(), Square.Capture(), Sweep.Capture());
        double[] flat = (Small with { AmplitudeVolts = 0 }).Capture().Adc;
        double[] other = (Small with { Signal = Generator.Sine(0.137) }).Capture().Dac;
        var (fastAdc, fastDac, _) = (Small with { Kernel = "lagrange8", Signal = Generator.Square(0.11) }).Capture();
        var (slowAdc, slowDac, _) = (Small with { Signal = Generator.Sine(0.006) }).Capture();

        Refused("no signal on the DAC pin", tone.Adc, flat);
        Refused("no signal on the ADC pin", flat, tone.Dac);
        Refused("does not show on the DAC pin", tone.Adc, other);
        Refused("does not follow them", square.Adc, other);
        Refused("does not follow them", fastAdc, fastDac);
        Refused("too loosely", sweep.Adc, other);
        Refused("Swap --adc and --dac", sweep.Dac, sweep.Adc);
        Refused("Swap --adc and --dac", square.Dac, square.Adc);
        Refused("less than 2 cycles", slowAdc, slowDac);
        Refused("50 points", tone.Adc[..50], tone.Dac[..50]);

        void Refused(string reason, double[] adc, double[] dac) =>
            Tool.Run("measure", Save("In,Out", adc, dac), "--adc", "In", "--dac", "Out").Refused("Cannot measure", reason);
    }

    [TestMethod]
    public void PinsThatCannotBeToldApartAreSaidToBeSo()
    {
        double[] adc = Tone.Capture().Adc;
        var (combAdc, combDac, _) = (Small with { Signal = Generator.Tones(0.05, 0.1, 0.15, 0.2) }).Capture();

        Assert.Contains("look swapped", Tool.Run("measure", Save("A,B", combAdc, combDac), "--adc", "B").Succeeded().Out);
        Assert.Contains("file's order", Tool.Run("measure", Save("A,B", adc, (Tone with { Seed = 2 }).Capture().Adc)).Succeeded().Out);
        Assert.Contains("ADC pin on B", Tool.Run("measure", Save("A,B", combDac, combAdc)).Succeeded().Out);
    }

    [TestMethod]
    public void BadUsageIsRefusedAndNothingIsLost()
    {
        var (adc, dac, _) = Tone.Capture();
        string earlier = _folder.Write("earlier.csv", "kept");

        Tool.Run("measure", Save("In", adc), "-o", earlier).Refused("one channel");
        string capture = Save("In,Out", adc, dac);
        Tool.Run("measure", capture, "--adc", "In", "--dac", "1").Refused("different channels");
        Tool.Run("measure", capture, "--rate", "200").Refused("--kernel", "--file-rate");
        Tool.Run("measure", capture, "--factor", "3").Refused("--kernel");
        Tool.Run("measure", capture, "-o", _folder.PathOf("out.wav")).Refused(".csv");
        Tool.Run("measure", capture, "-o", capture).Refused("scope.csv");
        Assert.AreEqual("kept", File.ReadAllText(earlier));
    }

    [TestMethod]
    public void NoPairOfTracesCrashesItOrGivesAFigureThatIsNotANumber()
    {
        var random = new Random(1);
        int measuredCount = 0;
        for (int trial = 0; trial < 250; trial++)
        {
            int points = random.Next(100, 900);
            double[] first = AnyTrace(points, random);
            int lag = random.Next(6);
            double[] second = random.Next(2) == 0 ? AnyTrace(points, random) : [.. first.Take(lag), .. first.SkipLast(lag)];
            try
            {
                Measurement measured = new CaptureMeasurement([first, second], 1000).Run();
                Assert.DoesNotMatchRegex("NaN|Infinity|∞", MeasureReport.Of(measured, null).Csv(), $"trial {trial}");
                Assert.IsTrue(double.IsFinite(measured.DelaySeconds ?? 0), $"trial {trial}");
                measuredCount++;
            }
            catch (RefusedException)
            {
            }
        }

        Assert.IsGreaterThan(40, measuredCount);
    }

    private static double[] AnyTrace(int points, Random random)
    {
        double frequency = Math.Pow(10, -3 * random.NextDouble()) / 2;
        double noise = random.Next(2) * 0.2 * random.NextDouble();
        double walk = 0;
        int edge = random.Next(points);
        Func<double, double>[] shapes =
        [
            Generator.Sine(frequency), Generator.Square(frequency), Generator.Triangle(frequency), Generator.Noise(frequency, random),
            Generator.Chirp(0, frequency, points), time => time * frequency % 1, time => time < edge ? 0 : 1,
            time => Math.Abs(time - edge) < 4 ? 1 : 0, time => time, _ => walk += random.NextDouble() - 0.5,
        ];
        Func<double, double> shape = shapes[random.Next(shapes.Length)];
        return [.. Enumerable.Range(0, points).Select(point => Math.Round(shape(point) + (noise * random.NextDouble()), 2))];
    }

    private JsonElement Measured(BenchModel bench, string kind, string numbers, string label, params string[] options)
    {
        var (adc, dac, _) = bench.Capture();
        double[] sync = [.. adc.Select((_, point) => point / 50 % 2 * 3.3)];
        string capture = Save("Sync,R&D,In", sync, dac, adc);
        string[] outputs = ["--kernel", "linear", "--factor", "3", "-o", _folder.PathOf("out.csv"), "--plot", _folder.PathOf("out.svg")];

        JsonElement json = Tool.Run(["measure", capture, "--json", .. outputs, .. options]).Succeeded().Json;

        Assert.AreEqual($"{kind} In R&D", $"{json.GetProperty("kind")} {json.GetProperty("adcChannel")} {json.GetProperty("dacChannel")}");
        Assert.IsTrue(numbers.Split(' ').All(key => json.GetProperty(key).ValueKind == JsonValueKind.Number), $"{json}");
        Assert.StartsWith($"{kind}: from the ADC pin on In", Tool.Run(["measure", capture, .. options]).Succeeded().Out);
        string labels = XElement.Load(_folder.PathOf("out.svg")).Value;
        Assert.IsTrue(Array.TrueForAll([label, "Theory: linear at factor 3 and 200 Hz"], labels.Contains), labels);
        return json;
    }

    private double[][] Points(string headings)
    {
        string[] lines = File.ReadAllLines(_folder.PathOf("out.csv"));
        Assert.AreEqual(headings, lines[0]);
        return Array.ConvertAll(lines[1..], line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, null)));
    }

    private string Save(string names, params double[][] channels)
    {
        string Row(int point) => string.Join(',', channels.Select(volts => volts[point]).Prepend(point / Small.PointsPerSecond));
        var lines = Enumerable.Range(0, channels[0].Length).Select(Row).Prepend($"Time (s),{names}");
        return _folder.Write("scope.csv", string.Join('\n', lines));
    }
}
