using NanoUpsampler.Board;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>What takes the processor from the loop, what the highest rate allows for it, and how a late output shows.</summary>
[TestClass]
public sealed class BreakTests
{
    private const string Queries = "*IDN?;STAT:CLIP?;LATE?;:CONF?;KERN:CAT?;BIAS 1.5E9;SYST:ERR?\n";

    [TestMethod]
    public void ALoopThatNeverYieldsLosesABreakEveryTwentyMilliseconds()
    {
        var clock = new Clock(BoardModel.Esp32, new Meter());
        long polls = 0;
        for (; clock.Now < 1_010_000_000; polls++)
        {
            clock.PollMicroseconds();
        }

        Assert.AreEqual(((polls * Cost.TimerRead) + (50 * Cost.Break)) * BoardModel.Esp32.NanosecondsPerInstruction, clock.Now);
    }

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(119, 1)]
    [DataRow(121, 2)]
    [DataRow(600, 5)]
    public void TheUartsTaskWakesForEachFullFifoAndForWhatIsLeft(int bytes, int wakes)
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Send(new string(' ', bytes));

        Assert.AreEqual(wakes, rig.Run(0.1).Chip.Clock.Interruptions.UartWakes);
    }

    [TestMethod]
    [DataRow("esp32", "min-norm", 5, false, 440)]
    [DataRow("esp32", "min-norm", 8, false, 270)]
    [DataRow("esp32-slow", "min-norm", 5, false, 230)]
    [DataRow("esp32", "linear", 64, true, 500)]
    [DataRow("esp32", "linear", 64, true, 375, true)]
    [DataRow("esp32", "min-norm", 4, false, 500, true)]
    [DataRow("esp32-slow", "min-norm", 32, true, 225)]
    public void AtTheHighestRateTenMinutesOfClippingAndABusyConsoleHaveNoLateOutput(
        string board, string kernel, int factor, bool usesI2s, int leastHz, bool isCalibrated = false)
    {
        Settings settings = Rig.Defaults with { Kernel = kernel, Factor = factor, UsesI2s = usesI2s, RateHz = 1_000_000 };
        BoardModel model = BoardModel.All.Single(model => model.Name == board);
        using var rig = new Rig(model, Rig.Calibrated(settings, isCalibrated)) { KeepsCodes = false };
        var random = new Random(1);
        rig.Signal = _ => (4 * random.NextDouble()) - 2;
        var host = new BusyHost(rig.Chip);

        rig.Run(600);

        Assert.IsGreaterThanOrEqualTo(leastHz, rig.Status.RateHz);
        Assert.IsGreaterThan(100, host.Replies);
        Assert.AreEqual((0L, 0, 0L), (rig.Status.Late, rig.Pauses, rig.Chip.I2s?.UnderrunFrames ?? 0));
        Assert.IsTrue(rig.Chip.IsLedLit);
    }

    [TestMethod]
    public void OutputsThatClipOnlyByOvershootAreTimedAsClipping()
    {
        using var rig = new Rig(BoardModel.Esp32);
        rig.Obey("CONF lagrange4,10,DAC,MID,1,1");
        int clippingHz = rig.Status.HighestRateHz;

        // The rails now fall inside the DAC's range, but this kernel overshoots a square wave by an eighth of its span.
        rig.Obey("GAIN 0.95");

        Assert.AreEqual(clippingHz, rig.Status.HighestRateHz, delta: 1);
    }

    [TestMethod]
    public void OnAChipWithLongerBreaksTheFirmwareNamesALowerRateAndHoldsIt()
    {
        // A break just before a beat must fit in the quarter of a period that an output may be late by.
        const int BreakMicroseconds = 400, MostOutputsPerSecond = 1_000_000 / (4 * BreakMicroseconds);
        var chip = new Chip(BoardModel.Esp32, new GroundedInput());
        void TakeBreak()
        {
            chip.Clock.Wait(BreakMicroseconds * 1000);
            chip.Clock.At(chip.Clock.Now + 23_000_000, TakeBreak);
        }

        chip.Clock.At(0, TakeBreak);
        chip.Clock.At(20_000_000_000, chip.PowerOff);
        VirtualBoard.Run(chip, VirtualBoard.OptionsFor(Rig.Defaults with { RateHz = 1_000_000 }));

        // A poll of the timer may fall there too.
        Assert.IsInRange(0.8 * MostOutputsPerSecond, MostOutputsPerSecond, chip.Status.RateHz * 5);
        Assert.AreEqual(0, chip.Status.Late);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void TheLedGoesOutAtALateOutputUntilTheCountIsCleared(bool usesI2s)
    {
        using var rig = new Rig(BoardModel.Esp32, Rig.Defaults with { Factor = usesI2s ? 25 : 5, UsesI2s = usesI2s }).Run(0.5);
        Assert.IsTrue(rig.Chip.IsLedLit);

        rig.Stall(0.02);
        Assert.IsFalse(rig.Run(0.1).Chip.IsLedLit);
        rig.Stall(0.02);
        Assert.IsFalse(rig.Run(0.1).Chip.IsLedLit);
        rig.Obey("REC:STAR 1");
        Assert.IsFalse(rig.Run(0.5).Chip.IsLedLit, "A pause keeps the count.");

        rig.Obey("STAT:CLE");
        Assert.IsTrue(rig.Chip.IsLedLit);
    }

    [TestMethod]
    public void TheButtonLightsTheLedAgain()
    {
        using var rig = new Rig(BoardModel.Esp32).Run(0.1);
        rig.Stall(0.02);
        Assert.IsFalse(rig.Run(0.1).Chip.IsLedLit);

        rig.Chip.PressButton();

        Assert.IsTrue(rig.Run(1).Run(0.1).Chip.IsLedLit);
    }

    private sealed class GroundedInput : Bench
    {
        public override double InputVolts(long nanoseconds) => 0;
    }

    /// <summary>Asks again as soon as it has a reply, a byte at a time, so that the UART's task wakes nearly as often as it can.</summary>
    private sealed class BusyHost
    {
        private const long ByteNanoseconds = 1_000_000;

        private readonly Chip _chip;
        private int _sent;

        public BusyHost(Chip chip)
        {
            _chip = chip;
            SendByte();
        }

        public int Replies { get; private set; }

        private void SendByte()
        {
            if (_chip.Uart.Receive().Contains((byte)'\n'))
            {
                Replies++;
                _sent = 0;
            }

            // While it waits it sends empty lines, no faster than they are read.
            if (_sent < Queries.Length || _chip.Uart.BytesToRead < 100)
            {
                _chip.Uart.Send([(byte)(_sent < Queries.Length ? Queries[_sent++] : '\n')]);
            }

            _chip.Clock.At(_chip.Clock.Now + ByteNanoseconds, SendByte);
        }
    }
}
