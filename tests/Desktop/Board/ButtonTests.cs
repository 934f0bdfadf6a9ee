using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>A stock image prints a stack trace for every exception, even one that is caught.</summary>
[TestClass]
public sealed class ButtonTests
{
    [TestMethod]
    [DataRow("CONF hold,1,DAC,AUTO,1,200", "Skipped user: The user table is for factor 2, not 1.")]
    [DataRow("CONF hold,2,DAC,AUTO,FIT,200", "user, factor 2")]
    [DataRow("CONF hold,5,DAC,AUTO,1,200", "Skipped halfband: halfband doubles the rate")]
    [DataRow("CONF hold,64,DAC,MID,4,1", "halfband, factor 64")]
    [DataRow("CONF hold,63,I2S,AUTO,1,500", "Skipped halfband")]
    public void AWholeRoundOfPressesThrowsNothing(string configuration, string logged)
    {
        using var rig = new Rig(BoardModel.Ideal);
        rig.Obey($"TABL:BEG 2,0,2;DATA 16777216,16777216;END;{configuration}");

        Assert.IsEmpty(ExceptionsDuring(rig, () => PressUntilHold(rig)));
        Assert.Contains(line => line.StartsWith(logged, StringComparison.Ordinal), rig.Log);
    }

    [TestMethod]
    public void NorDoesOneAtARateThatSomeKernelsCannotHold()
    {
        using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { Kernel = "hold" });
        rig.Obey($"RATE {rig.Status.HighestRateHz}");

        Assert.IsEmpty(ExceptionsDuring(rig, () => PressUntilHold(rig)));
        Assert.Contains(line => line.StartsWith("Skipped lagrange8", StringComparison.Ordinal) && line.Contains("highest rate"), rig.Log);
    }

    [TestMethod]
    public void TheCountSeesAnExceptionThatTheFirmwareCatches()
    {
        using var rig = new Rig(BoardModel.Ideal);

        Assert.Contains("power of two", ExceptionsDuring(rig, () => rig.Try("KERN halfband"))[0]);
    }

    private static void PressUntilHold(Rig rig)
    {
        for (int presses = 0; presses == 0 || rig.Status.Kernel != "hold"; presses++)
        {
            Assert.IsLessThan(Kernels.Names().Length, presses, "The round does not end.");
            int pauses = rig.Pauses;
            rig.Chip.PressButton();
            while (rig.Pauses == pauses)
            {
                rig.Run(0.05);
            }
        }
    }

    // Other tests throw meanwhile, so only the board's own thread counts.
    private static string[] ExceptionsDuring(Rig rig, Action work)
    {
        Thread? boardThread = null;
        rig.Chip.Clock.At(rig.Chip.Clock.Now, () => boardThread = Thread.CurrentThread);
        rig.Run(0.01);
        var thrown = new ConcurrentQueue<string>();
        AppDomain.CurrentDomain.FirstChanceException += Count;
        try
        {
            work();
        }
        finally
        {
            AppDomain.CurrentDomain.FirstChanceException -= Count;
        }

        return [.. thrown];

        void Count(object? sender, FirstChanceExceptionEventArgs first)
        {
            if (Thread.CurrentThread == boardThread)
            {
                thrown.Enqueue(first.Exception.Message);
            }
        }
    }
}
