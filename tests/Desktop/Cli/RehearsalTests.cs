using System.Text.Json;

namespace NanoUpsampler.Tests.Cli;

/// <summary>What run --capture writes, check and measure read as they would a scope's capture.</summary>
[TestClass]
public sealed class RehearsalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("--signal chirp:1:70", "min-norm")]
    [DataRow("--signal chirp:1:70 --kernel lagrange4 --board esp32", "lagrange4")]
    public void CheckFindsTheKernelAndTheDelayThatMeasureFinds(string options, string kernel)
    {
        string capture = Capture(options);

        JsonElement verdict = Tool.Run("check", capture, "--json").Succeeded().Json;

        Assert.AreEqual(kernel, verdict.GetProperty("kernel").GetString());
        Assert.AreEqual(1e3 * verdict.GetProperty("delaySeconds").GetDouble(), Measure(capture, "delayMs"), 0.1);
    }

    // The default sine gives four readings a cycle, and linear joins them into a triangle. So would a bent ADC at a higher rate.
    [TestMethod]
    [DataRow("--kernel linear")]
    [DataRow("--kernel linear --factor 2")]
    [DataRow("--rate 400")]
    public void ALockedSineIsNotTakenForAnotherFactorBehindABentAdc(string claims)
    {
        string capture = Capture("--kernel linear --factor 8 --board esp32");

        JsonElement verdict = Tool.Run(["check", capture, "--json", .. claims.Split(' ')]).Json;

        Assert.AreEqual("inconclusive", verdict.GetProperty("verdict").GetString());
        Assert.Contains("locked to the ADC's clock. Capture a sweep", verdict.GetProperty("reason").GetString()!);
        Assert.AreEqual(JsonValueKind.Null, verdict.GetProperty("factor").ValueKind);
    }

    [TestMethod]
    public void ALockedSineMatchesItsTrueRate()
    {
        string capture = Capture("--kernel linear --factor 8 --board esp32");

        JsonElement verdict = Tool.Run("check", capture, "--kernel", "linear", "--rate", "200", "--json").Succeeded().Json;

        Assert.AreEqual(8, verdict.GetProperty("factor").GetInt32());
    }

    // After the kernel's own delay and half an output's hold, the firmware adds at least an output and at most an input.
    [TestMethod]
    [DataRow("--kernel linear", 4.5)]
    [DataRow("--kernel lagrange6", 14.5)]
    public void EverySignalHasTheBoardsDelay(string options, double kernelMs)
    {
        double delayMs = Measure(Capture($"{options} --signal chirp:1:80"), "delayMs");

        Assert.IsInRange(kernelMs + 0.9, kernelMs + 5.1, delayMs);
        Assert.AreEqual(delayMs, Measure(Capture($"{options} --signal noise --amplitude 0.4 --seconds 2"), "delayMs"), 0.1);
        Assert.AreEqual(delayMs, Measure(Capture($"{options} --signal step --seconds 1"), "delayMs"), 0.1);
        Assert.AreEqual(0, Math.IEEERemainder(Measure(Capture(options), "phaseDegrees") + (0.36 * 50 * delayMs), 360), 1);
    }

    [TestMethod]
    public void OverI2sTheBuffersAreInTheDelay() => Assert.IsInRange(
        3 * 256 / 32.0, 8 * 256 / 32.0, Measure(Capture("--output i2s --rate 1000 --factor 32 --signal chirp:1:400"), "delayMs"));

    [TestMethod]
    public void TheDefaultKernelOvershootsByAQuarterAndTakesSecondsToSettle()
    {
        string capture = Capture("--signal step");

        double[] adcVolts = [.. File.ReadLines(capture).Skip(1).Select(line => double.Parse(line.Split(',')[1], null)).Distinct()];
        CollectionAssert.AreEqual(new[] { 0.5775, 2.7225 }, adcVolts);
        Assert.AreEqual(24, Measure(capture, "overshootPercent"), 2);
        Assert.IsInRange(2300, 2900, Measure(capture, "settlingMs"));
    }

    [TestMethod]
    public void ARunThatIsTooShortOrANameThatIsNotCsvIsRefused()
    {
        string earlier = _folder.Write("pins.csv", "earlier");

        Tool.Run("run", "--seconds", "0.01", "--capture", earlier).Refused("nothing to capture");
        Tool.Run("run", "--capture", _folder.PathOf("pins.wav")).Refused(".csv");
        Tool.Run("run", "--capture", earlier, "-o", earlier).Refused("same file");
        Assert.AreEqual("earlier", File.ReadAllText(earlier));
    }

    private static double Measure(string capture, string key) =>
        Tool.Run("measure", capture, "--adc", "ADC", "--dac", "DAC", "--json").Succeeded().Json.GetProperty(key).GetDouble();

    private string Capture(string options)
    {
        Tool.Run(["run", "--capture", _folder.PathOf("pins.csv"), .. options.Split(' ')]).Succeeded();
        return _folder.PathOf("pins.csv");
    }
}
