using System.Text.RegularExpressions;
using NanoUpsampler.Esp32;
using NanoUpsampler.Firmware;
using NanoUpsampler.Link;

namespace NanoUpsampler.Tests.Link.Watching;

/// <summary>How fast a board can be watched, on the virtual boards that take time.</summary>
[TestClass]
public sealed partial class RateTests(TestContext context)
{
    // Seven tenths on I2S, where the checksum costs half as much as the quickest kernel.
    [TestMethod]
    [DataRow("esp32", "min-norm,5,DAC,AUTO,1")]
    [DataRow("esp32", "hold,1,DAC,MID,1")]
    [DataRow("esp32", "linear,2,DAC,MID,1")]
    [DataRow("esp32", "linear,3,DAC,MID,1")]
    [DataRow("esp32", "min-norm,4,DAC,AUTO,1")]
    [DataRow("esp32", "min-norm,7,DAC,AUTO,1")]
    [DataRow("esp32", "lagrange4,8,DAC,MID,1")]
    [DataRow("esp32", "lagrange8,5,DAC,MID,1")]
    [DataRow("esp32", "min-norm,32,DAC,AUTO,1")]
    [DataRow("esp32", "linear,4,I2S,MID,1")]
    [DataRow("esp32", "min-norm,5,I2S,AUTO,1")]
    [DataRow("esp32", "linear,15,I2S,MID,1")]
    [DataRow("esp32", "min-norm,32,I2S,AUTO,1")]
    [DataRow("esp32", "linear,50,I2S,MID,1")]
    [DataRow("esp32", "linear,64,I2S,MID,1")]
    [DataRow("esp32-slow", "min-norm,5,DAC,AUTO,1")]
    [DataRow("esp32-slow", "min-norm,5,DAC,AUTO,1", true)]
    [DataRow("esp32", "min-norm,5,DAC,AUTO,1", true)]
    [DataRow("esp32", "linear,32,I2S,MID,1", true)]
    [DataRow("esp32", "linear,64,I2S,AUTO,1", true)]
    [DataRow("esp32", "linear,4,I2S,AUTO,1", true)]
    [DataRow("esp32-slow", "min-norm,8,I2S,AUTO,1", true)]
    [DataRow("esp32-slow", "min-norm,8,DAC,AUTO,1")]
    [DataRow("esp32-slow", "linear,64,I2S,MID,1")]
    public void FourFifthsOfTheHighestRateCanBeWatchedAndNoWatchMakesAnOutputLate(
        string model, string arithmetic, bool isCalibrated = false)
    {
        using var watched = new WatchedRig(BoardModel.All.Single(board => board.Name == model));
        if (isCalibrated)
        {
            watched.Calibrate();
        }

        var settings = Settings.Parse($"{arithmetic},1");
        int[] rates = settings.UsesI2s ? I2sClock.LockedRates(settings.Factor) : [.. Enumerable.Range(1, 10_000)];
        watched.Board.Configure(settings with { RateHz = rates[0] });
        int highestHz = watched.Rig.Status.HighestRateHz;

        // Near the rails the kernels take their slowest paths.
        watched.Rig.Signal = seconds => 1.2 * double.SinPi(2 * 23 * seconds);
        int watchedHz = StartAsFastAsItCan(watched, settings with { RateHz = highestHz });
        int pauses = watched.Rig.Pauses;
        watched.Follow(inputs: 3 * watchedHz);

        context.WriteLine($"{model} {arithmetic}: {watchedHz} of {highestHz} Hz");
        Assert.IsGreaterThanOrEqualTo(rates.LastOrDefault(rate => rate <= (settings.UsesI2s ? 0.7 : 0.8) * highestHz), watchedHz);
        watched.AssertEveryOutputChecked();
        Assert.AreEqual((pauses, 0, 0), (watched.Rig.Pauses, watched.Rig.Status.Late, watched.Rig.Chip.Uart.BlockedWrites));

        // The client vanishes, and its block fills.
        watched.Rig.KeepsCodes = false;
        watched.Rig.Run(Math.Min(1500.0 / watchedHz, 4));
        Assert.AreEqual((0, highestHz), (watched.Rig.Status.Late, watched.Rig.Status.HighestRateHz));
    }

    [TestMethod]
    [DataRow("hold,1,DAC,MID,1", 3000)]
    [DataRow("min-norm,10,I2S,AUTO,1", 3000)]
    public void TheWireCarriesWhatTheBoardAcceptsAndMoreIsRefusedAtTheStart(string arithmetic, int mostHz)
    {
        using var watched = new WatchedRig(BoardModel.Ideal);

        Assert.AreEqual(mostHz, StartAsFastAsItCan(watched, Settings.Parse($"{arithmetic},5000")));
        watched.Follow(inputs: 3 * mostHz);

        watched.AssertEveryOutputChecked();
    }

    private static int StartAsFastAsItCan(WatchedRig watched, Settings settings)
    {
        watched.Board.Configure(settings);
        try
        {
            watched.Start();
            return settings.RateHz;
        }
        catch (RefusedException refusal)
        {
            int rateHz = ScpiClient.Number(HighestRate().Match(refusal.Message).Groups[1].Value);
            watched.Board.Configure(settings with { RateHz = rateHz });
            watched.Start();
            return rateHz;
        }
    }

    [GeneratedRegex("too fast to stream: the highest rate that can be watched is ([0-9]+) Hz")]
    private static partial Regex HighestRate();
}
