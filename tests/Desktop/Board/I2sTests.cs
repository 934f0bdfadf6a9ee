using NanoUpsampler.Esp32;
using NanoUpsampler.Firmware;

namespace NanoUpsampler.Tests.Board;

[TestClass]
public sealed class I2sTests
{
    private static readonly Settings ThirtyTwoKilohertz = new("linear", 64, UsesI2s: true, Scaling.AutoBias, Scaling.UnitGain, 500);

    [TestMethod]
    [DataRow("esp32", 500, 64)]
    [DataRow("ideal", 1000, 32)]
    public void ForAnHourNoBufferRunsDryAndNoWriteBlocks(string board, int rateHz, int factor)
    {
        BoardModel model = BoardModel.All.Single(model => model.Name == board);
        using var rig = new Rig(model, ThirtyTwoKilohertz with { RateHz = rateHz, Factor = factor });
        rig.Chip.Clock.LongestSkipMicroseconds = int.MaxValue;
        rig.KeepsCodes = false;
        double seconds = 3600;
        rig.Run(seconds);

        // A garbage collection holds up a few readings, so the second that is looked at lies between two.
        for (long collections = rig.Chip.Collections; rig.Chip.Collections == collections; seconds += 0.1)
        {
            rig.Run(0.1);
        }

        rig.Run(0.1).KeepsCodes = true;
        rig.Run(1);

        Assert.AreEqual((rateHz, 0L), (rig.Status.RateHz, rig.Status.Late));
        Assert.AreEqual((0L, 0L), (rig.Chip.I2s!.UnderrunFrames, rig.Chip.I2s.BlockedWrites));
        Assert.AreEqual((seconds + 1.1) * 32_000, rig.OutputCount, 8 * I2sDma.BufferFrames);

        // At the highest rate there is no time to take the interpreter's break early, so it can move a reading.
        Assert.IsLessThan(60_000 + (Cost.Break * model.NanosecondsPerInstruction), PacingTests.Wander(rig.Inputs, rateHz));
    }

    [TestMethod]
    public void AGarbageCollectionDelaysReadingsWhichAreCountedAndNoOutput()
    {
        using var rig = new Rig(BoardModel.Esp32, ThirtyTwoKilohertz);
        long collections = rig.Chip.Collections;
        double collectionNanoseconds = Cost.Collection * BoardModel.Esp32.NanosecondsPerInstruction;

        rig.Run(10);

        Assert.IsGreaterThanOrEqualTo(collections + 2, rig.Chip.Collections);
        Assert.IsInRange(collectionNanoseconds / 2, collectionNanoseconds, PacingTests.Wander(rig.Inputs.Skip(1), 500));
        Assert.AreEqual((0L, 0L), (rig.Status.Late, rig.Chip.I2s!.UnderrunFrames));

        // A reading's own time is within 0.2 ms of the moment at which the loop looked at its beat.
        double[] offsets = [.. rig.Inputs.Skip(1).Select((input, index) => input.Nanoseconds - (index * 2e6))];
        double first = offsets.Min();
        Assert.IsInRange(offsets.Count(at => at - first > 600_000), offsets.Count(at => at - first > 400_000), rig.Status.Delayed);
        Assert.IsGreaterThan(0, rig.Status.Delayed);
    }

    [TestMethod]
    public void TheRatesThatTheFirmwareAllowsAreJustThoseThatTheDividerMakesExactly()
    {
        // Only a rate that shares a large factor with 625,000 can be exact, so the rest need not be tried.
        int[] exact =
        [
            .. Enumerable.Range(2442, 312_500 - 2441)
                .Where(rateHz => rateHz / (int)System.Numerics.BigInteger.GreatestCommonDivisor(rateHz, 625_000) < 200)
                .Where(rateHz => I2sDivider.For(rateHz) is var divider && divider.Numerator * rateHz == divider.Denominator * 625_000),
        ];

        CollectionAssert.AreEqual(exact, I2sClock.LockedRates(1));
        CollectionAssert.AreEqual(exact.Where(rateHz => rateHz % 6 == 0).Select(rateHz => rateHz / 6).ToArray(), I2sClock.LockedRates(6));
        Assert.AreEqual(new I2sDivider((19 * 32) + 17, 32), I2sDivider.For(32_000));
    }

    [TestMethod]
    public void ARateThatCannotStayLockedIsRefusedNamingTheNearestThatCan()
    {
        Tool.Run("run", "--output", "i2s", "--factor", "32", "--rate", "1001").Refused("locked", "1000 Hz");
        using var rig = new Rig(BoardModel.Ideal, ThirtyTwoKilohertz);

        Assert.MatchesRegex("^-222,.*locked.* 500\"$", rig.Try("RATE 499"));
        Assert.AreEqual(0, rig.Pauses);
    }

    [TestMethod]
    [DataRow(0.008)]
    [DataRow(0.02)]
    public void AShortStallIsFilledWithTheLevelAndTheStreamKeepsItsFill(double seconds)
    {
        using var rig = new Rig(BoardModel.Esp32, ThirtyTwoKilohertz) { Signal = _ => 0.5 };
        for (int stall = 0; stall < 30; stall++)
        {
            rig.Run(0.101).Stall(seconds);
        }

        rig.Run(0.2);
        Assert.IsGreaterThanOrEqualTo(30 * (long)(seconds * 500) * 64, rig.Status.Late);
        Assert.AreEqual((0, 0L, 0L), (rig.Pauses, rig.Chip.I2s!.UnderrunFrames, rig.Chip.I2s.BlockedWrites));
        Assert.IsTrue(rig.Outputs.All(output => output.Code > 40_000));
    }

    [TestMethod]
    public void AfterALongStallTheStreamStartsAnewAndIsSteadyAgain()
    {
        using var rig = new Rig(BoardModel.Esp32, ThirtyTwoKilohertz).Run(0.2);
        rig.Stall(0.3);
        long underrun = rig.Run(1).Chip.I2s!.UnderrunFrames;

        Assert.IsGreaterThan(0, underrun);
        Assert.AreEqual((1, underrun, 0L), (rig.Run(5).Pauses, rig.Chip.I2s!.UnderrunFrames, rig.Chip.I2s.BlockedWrites));
    }

    [TestMethod]
    public void TheConsoleSwitchesBetweenTheOutputs()
    {
        using var rig = new Rig(BoardModel.Esp32) { Signal = _ => 0.5 };

        rig.Obey("CONF linear,25,I2S,AUTO,1,200");
        Assert.IsGreaterThan(40_000, rig.Run(2).Outputs[^1].Code);
        rig.Obey("FACT 32;CONF linear,5,DAC,AUTO,1,200");
        Assert.IsInRange(160, 255, rig.Run(0.1).Outputs[^1].Code);
    }

    [TestMethod]
    public void ADriverThatFailsIsARefusalThatSaysWhatToDo()
    {
        using var rig = new Rig(BoardModel.Esp32, faults: Faults.I2sUnavailable);

        Assert.MatchesRegex("I2S did not open.*press EN", rig.Try("CONF linear,8,I2S,AUTO,1,500"));
        Assert.AreEqual("DAC", rig.Ask("OUTP?"));
    }
}
