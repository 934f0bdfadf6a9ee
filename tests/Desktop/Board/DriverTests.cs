using System.Device.Dac;
using System.Device.I2s;
using nanoFramework.Hardware.Esp32;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>The virtual drivers show the faults that the firmware must avoid, or the tests of the firmware would prove little.</summary>
[TestClass]
public sealed class DriverTests
{
    private const long BufferNanoseconds = 8_000_000;

    [TestMethod]
    public void TheDacKeepsTheLowByteAndTakesItsTime() => OnChip(chip =>
    {
        DacController.GetDefault().OpenChannel(0).WriteValue(256 + 7);

        Assert.AreEqual((7, (long)Cost.DacWrite * chip.Model.NanosecondsPerInstruction), (chip.DacCode, chip.Clock.Now));
    });

    [TestMethod]
    [DataRow(0.1, 0)]
    [DataRow(0.819, 823)]
    [DataRow(1.641, 1814)]
    [DataRow(2.462, 2811)]
    [DataRow(3.2, 4095)]
    public void TheAdcFollowsTheReportedCurve(double volts, int code) =>
        Assert.AreEqual(code, Math.Clamp(BoardModel.Esp32.ExactAdcCode(volts), 0, 4095), 1e-6);

    [TestMethod]
    public void TheUartDropsWhatItsRingCannotHoldAndBlocksPastItsFifo() => OnChip(chip =>
    {
        chip.Uart.Open(10_000, ringBytes: 256);
        chip.Uart.Send(new byte[300]);
        chip.Clock.Wait(100_000_000);
        Assert.AreEqual(100, chip.Uart.BytesToRead);

        chip.Uart.Write(new byte[128 + 200]);

        Assert.AreEqual((300_000_000L, 256, 44L), (chip.Clock.Now, chip.Uart.BytesToRead, chip.Uart.BytesDropped));
    });

    [TestMethod]
    public void AnI2sWriteWaitsForABufferToFinishPlaying() => OnChip(chip =>
    {
        using I2sDevice device = OpenI2s(32_000);

        device.Write(new SpanByte(new byte[3 * 4 * I2sDma.BufferFrames]));

        Assert.AreEqual(3 * BufferNanoseconds, chip.Clock.Now);
    });

    [TestMethod]
    [DataRow(32_000, false, false)]
    [DataRow(32_100, true, false)]
    [DataRow(31_900, false, true)]
    public void AWriterFasterThanTheI2sClockBlocksAndASlowerOneUnderruns(int framesPerSecond, bool blocks, bool underruns) => OnChip(chip =>
    {
        using I2sDevice device = OpenI2s(32_000);
        chip.StartRunning(beatsPerSecond: 0);
        for (long write = 0; write < 10_000; write++)
        {
            chip.Clock.Wait((3 * BufferNanoseconds) + (write * 64 * 1_000_000_000 / framesPerSecond) - chip.Clock.Now);
            device.Write(new SpanByte(new byte[4 * 64]));
        }

        Assert.AreEqual((blocks, underruns), (chip.I2s!.BlockedWrites > 0, chip.I2s.UnderrunFrames > 0));
    });

    [TestMethod]
    public void TheI2sClockMissesARateThatItsDividerCannotMake()
    {
        Assert.AreEqual(625_000 / (14 + (5.0 / 29)), I2sDivider.For(44_100).FrameRateHz, 1e-6);
        Assert.ThrowsExactly<ArgumentException>(() => I2sDivider.For(2441));
    }

    private static I2sDevice OpenI2s(int rateHz)
    {
        Configuration.SetPinFunction(26, DeviceFunction.I2S1_BCK);
        Configuration.SetPinFunction(27, DeviceFunction.I2S1_WS);
        Configuration.SetPinFunction(23, DeviceFunction.I2S1_DATA_OUT);
        return new I2sDevice(new I2sConnectionSettings(1)
        {
            Mode = I2sMode.Master | I2sMode.Tx,
            BitsPerSample = I2sBitsPerSample.Bit16,
            SampleRate = rateHz,
            BufferSize = 8192,
        });
    }

    private static void OnChip(Action<Chip> test)
    {
        var chip = new Chip(BoardModel.Esp32, new Grounded());
        chip.Run(() => test(chip));
    }

    private sealed class Grounded : Bench
    {
        public override double InputVolts(long nanoseconds) => 0;
    }
}
