using System.Reflection;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Watching;

namespace NanoUpsampler.Tests.Link.Watching;

/// <summary>What a watch counts as right, wrong and unchecked.</summary>
[TestClass]
public sealed class CheckingTests
{
    private const BindingFlags AnyField = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    [TestMethod]
    [DataRow("min-norm,5,DAC,AUTO,1,200")]
    [DataRow("parabola,20,DAC,AUTO,2,100")]
    [DataRow("min-norm,13,I2S,AUTO,1,1000")]
    public void TheDesktopsOutputsAreThoseAtThePin(string settings)
    {
        using var watched = new WatchedRig(BoardModel.Ideal, $"CONF {settings}");
        int pauses = watched.Rig.Pauses;
        List<WatchedBlock> blocks = watched.Follow(inputs: 300);
        watched.Rig.Run(0.5);

        watched.AssertEveryOutputChecked();
        AssertIsPartOf(watched.Rig.Inputs, [.. blocks.SelectMany(block => block.AdcCodes)]);
        AssertIsPartOf(watched.Rig.Outputs, [.. blocks.SelectMany(block => block.Outputs)]);
        Assert.AreEqual(pauses + 1, watched.Rig.Pauses);
    }

    [TestMethod]
    [DataRow("DAC", 4)]
    [DataRow("DAC", 10)]
    [DataRow("I2S", 4)]
    public void EveryKernelIsCheckedAgainAfterAGap(string output, int factor)
    {
        using var watched = new WatchedRig(BoardModel.Ideal);
        foreach (string kernel in Kernels.Names().Where(name => Kernels.Suits(name, factor)))
        {
            watched.Board.Configure(Settings.Parse($"{kernel},{factor},{output},auto,1,1000"));
            watched.Start();
            AssertResumesAfterASlowReader(watched);
            watched.Watcher.Suspend();
        }
    }

    [TestMethod]
    [DataRow(false, 4, false)]
    [DataRow(false, 7, true)]
    [DataRow(false, 16, true)]
    [DataRow(true, 4, true)]
    public void AUsersTableThatTracksTheBiasIsCheckedAgainAfterAGap(bool usesI2s, int factor, bool isCalibrated)
    {
        using var watched = new WatchedRig(BoardModel.Ideal);
        if (isCalibrated)
        {
            watched.Calibrate();
        }

        foreach (int taps in new[] { 2, 7, 20 })
        {
            // Its phases sum to well under 1, so every output depends on the bias.
            int[] impulse = [.. Enumerable.Range(0, taps * factor).Select(index => ((1 << 23) / taps) + (index * 37 % 1000))];
            var settings = new Settings(Settings.UserKernel, factor, usesI2s, Scaling.AutoBias, Scaling.UnitGain, 1000);
            watched.Board.Configure(settings, new KernelTable("mine", factor, impulse, delayHalves: 0), _ => { });
            watched.Start();
            AssertResumesAfterASlowReader(watched);
            watched.Watcher.Suspend();
        }
    }

    [TestMethod]
    public void ALostBlockIsAGapAndShortBlocksFillTheHistoryAgain()
    {
        // A block has one reading, and the kernel has eight taps.
        using var watched = new WatchedRig(BoardModel.Ideal, "CONF lagrange8,5,DAC,AUTO,1,16");
        StreamLine[] lines = [.. watched.Follow(inputs: 20).Select(block => StreamLine.Parse(block.Line)!)];
        var checker = new StreamChecker(watched.Watcher.Setup);

        Array.ForEach([.. lines[..3], .. lines[4..]], line => checker.Check(line));

        Assert.AreEqual((true, 1), (checker.Tally.Passed, checker.Tally.Gaps));
        Assert.AreEqual(5 * (1 + 8), checker.Tally.OutputsUnchecked);
        Assert.AreEqual(watched.Tally.Outputs, checker.Tally.Outputs);
    }

    [TestMethod]
    [DataRow("min-norm,4,DAC,AUTO,1,2000", "_codes", 2 * 3, 3)]
    [DataRow("min-norm,40,I2S,AUTO,1,1000", "_frames", 4 * 17, 17)]
    public void OneWrongCodeInAMillionIsCaughtAndLocated(string settings, string buffer, int lowByte, int phase)
    {
        using var watched = new WatchedRig(BoardModel.Ideal, $"CONF {settings}");
        watched.Rig.KeepsCodes = false;
        watched.Rig.Chip.Clock.LongestSkipMicroseconds = 500;
        int factor = watched.Watcher.Settings.Factor;
        watched.Follow(inputs: 1_000_000 / factor);
        watched.AssertEveryOutputChecked();

        // Just after a reading, the outputs of the one before lie in the firmware's buffer. The lowest bit of one is flipped there.
        var program = (Firmware.Program)Field(watched.Rig.Chip.Probe!.Target!, "_program");
        object output = program.Instrument.Output;
        var codes = (Array)Field(output, buffer);
        Func<double, double> signal = watched.Rig.Signal;
        watched.Rig.Signal = seconds =>
        {
            watched.Rig.Signal = signal;
            Buffer.SetByte(codes, lowByte, (byte)(Buffer.GetByte(codes, lowByte) ^ 1));
            return signal(seconds);
        };
        watched.Follow(inputs: 2000);

        WrongOutput.OneCode wrong = watched.Tally.FirstWrong!.Likeliest!;
        Assert.IsFalse(watched.Tally.Passed);
        Assert.AreEqual((phase, 1, 0), (wrong.Output % factor, wrong.BoardCode ^ wrong.DesktopCode, watched.Tally.Gaps));
        Assert.IsInRange(1_000_000, 1_000_000 + (2000 * factor), wrong.Output);
        Assert.IsInRange(1, 1024 * factor, watched.Tally.OutputsUnchecked);
    }

    [TestMethod]
    public void MemoryStaysFlatOverAnHour()
    {
        using var watched = new WatchedRig(BoardModel.Ideal);
        watched.Rig.KeepsCodes = false;
        watched.Rig.Chip.Clock.LongestSkipMicroseconds = 500;
        watched.Wire.LatencySeconds = 1;
        watched.Follow(inputs: 60 * 200);
        long afterAMinute = ItemsHeld(watched.Watcher, new(ReferenceEqualityComparer.Instance));

        for (int minute = 1; minute < 60; minute++)
        {
            watched.Follow(inputs: 60 * 200);
        }

        watched.AssertEveryOutputChecked();
        Assert.IsInRange(4096, afterAMinute + 2048, ItemsHeld(watched.Watcher, new(ReferenceEqualityComparer.Instance)));
    }

    [TestMethod]
    public void TheBoardsChecksumOfFramesIsTheDocumentedOneAtEveryFactor()
    {
        var random = new Random(1);
        byte[] frames = new byte[4 * KernelTable.MaxFactor];
        for (int factor = 1; factor <= KernelTable.MaxFactor; factor++)
        {
            random.NextBytes(frames);
            int[] codes = [.. Enumerable.Range(0, factor).Select(frame => BitConverter.ToInt16(frames, 4 * frame) + 32768)];

            Assert.AreEqual(Checksum.AddOutputs(77, codes, usesI2s: true), Firmware.FrameChecksum.Add(77, frames, factor) & Checksum.Mask);
        }
    }

    [TestMethod]
    public void NoChangeOfOneCodeLeavesTheChecksumAsItWas()
    {
        // Every later output multiplies the difference by an odd number, which cannot make it zero.
        Assert.HasCount(65536, Enumerable.Range(0, 65536).Select(code => Checksum.AddOutputs(0, [code], usesI2s: true)).ToHashSet());
        Assert.AreEqual(1, Checksum.Add(1, 0) % 2);
    }

    [TestMethod]
    public void AnyOneGarbledByteSpoilsALine()
    {
        using var watched = new WatchedRig(BoardModel.Esp32);
        string line = watched.Follow(inputs: 50)[^1].Line;

        Assert.IsNotNull(StreamLine.Parse(line));
        for (int at = 0; at < line.Length; at++)
        {
            Assert.IsNull(StreamLine.Parse(line.Remove(at, 1)));
            for (char other = '\0'; other <= byte.MaxValue; other++)
            {
                Assert.IsNull(StreamLine.Parse(line.Insert(at, $"{other}")));
                Assert.AreEqual(other == line[at], StreamLine.Parse(line.Remove(at, 1).Insert(at, $"{other}")) is not null);
            }
        }
    }

    [TestMethod]
    public void ANoisyLineGivesGapsAndNeverAWrongOutput()
    {
        using var watched = new WatchedRig(BoardModel.Esp32);
        var random = new Random(1);
        watched.Start();
        watched.Wire.FromBoard = value => random.Next(1200) switch
        {
            0 => [],
            1 => [(byte)(value ^ (1 << random.Next(8)))],
            2 => [(byte)'\n', value],
            _ => [value],
        };
        watched.Wire.ToBoard = value => random.Next(500) == 0 ? [(byte)(value ^ 0x40)] : [value];

        watched.Follow(inputs: 1500);
        watched.Wire.FromBoard = watched.Wire.ToBoard = value => [value];
        watched.Watcher.Suspend();

        Assert.IsEmpty(watched.Tally.Faults);
        Assert.IsGreaterThan(5, watched.Tally.Gaps);
        Assert.IsInRange(watched.Tally.Inputs * 5 / 2, (watched.Tally.Inputs * 5) - watched.Tally.Gaps, watched.Tally.OutputsChecked);
        Assert.AreEqual(200, watched.Board.ReadStatus().Settings.RateHz);
    }

    [TestMethod]
    public void AGarbledSettingIsReadAgain()
    {
        using var watched = new WatchedRig(BoardModel.Ideal);
        bool isGarbled = false;
        watched.Wire.FromBoard = value => value == '5' && !isGarbled && (isGarbled = true) ? [(byte)'4'] : [value];

        watched.Follow(inputs: 50);

        Assert.IsTrue(isGarbled);
        watched.AssertEveryOutputChecked();
    }

    [TestMethod]
    public void LateAndClippedOutputsAreCountedFromTheStart()
    {
        using var watched = new WatchedRig(BoardModel.Esp32, "GAIN 4");
        watched.Rig.Run(0.2).Stall(0.05);
        watched.Rig.Run(0.2);
        long lateBefore = watched.Rig.Status.Late;

        int atRails = watched.Follow(inputs: 100).Sum(block => block.Outputs.Count(code => code is 0 or 255));
        watched.AssertEveryOutputChecked();
        Assert.IsInRange(atRails - 10, atRails + 10, watched.Tally.Clipped);
        watched.Rig.Stall(0.02);
        watched.Follow(inputs: 100);

        Assert.IsGreaterThan(40, lateBefore);
        Assert.AreEqual(watched.Rig.Status.Late - lateBefore, watched.Tally.Late);
        Assert.AreEqual((false, null), (watched.Tally.Passed, watched.Tally.FirstWrong));
    }

    [TestMethod]
    public void OtherQueriesCanComeBetweenBlocksAndAnyPauseEndsTheStream()
    {
        using var watched = new WatchedRig(BoardModel.Esp32);
        watched.Follow(inputs: 50);
        watched.Watcher.Suspend();
        watched.Board.ReadStatus();
        watched.Follow(inputs: 100);
        watched.AssertEveryOutputChecked();

        watched.Rig.Chip.PressButton();

        Assert.IsNull(Enumerable.Range(0, 5).Select(_ => watched.Watcher.Next()).ToList()[^1]);
        watched.Watcher.Suspend();
        Assert.AreNotEqual("min-norm", watched.Start().Settings.Kernel);
        watched.Follow(inputs: 50);
        watched.AssertEveryOutputChecked();
    }

    [TestMethod]
    public void AClientThatVanishesLeavesTheBoardPlayingAndQuiet()
    {
        using var watched = new WatchedRig(BoardModel.Esp32);
        watched.Follow(inputs: 50);
        watched.Rig.Send("STR:DA");
        watched.Rig.Run(0.5).Chip.Uart.Receive();
        long outputs = watched.Rig.OutputCount;

        Assert.IsEmpty(watched.Rig.Run(7).Chip.Uart.Receive());

        Assert.IsInRange(6999, 7001, watched.Rig.OutputCount - outputs);
        Assert.AreEqual(0, new RigWire(watched.Rig).Connect().ReadStatus().Late);
    }

    [TestMethod]
    public void AtTheLowestRateTheBoardAnswersAtOnce()
    {
        using var watched = new WatchedRig(BoardModel.Esp32, "RATE 1");
        watched.Wire.LatencySeconds = 0.3;

        Assert.Contains(block => block.AdcCodes is [], watched.Follow(inputs: 2));
        watched.AssertEveryOutputChecked();
    }

    [TestMethod]
    public void ASilentBoardIsLost()
    {
        using var watched = new WatchedRig(BoardModel.Ideal);
        var watcher = Watcher.Start(watched.Wire.Connect(timeoutSeconds: 1.5));
        watched.Wire.FromBoard = _ => [];
        watched.Wire.LatencySeconds = 0.001;

        Assert.Contains("was lost", Assert.ThrowsExactly<LinkException>(watcher.Next).Message);
    }

    private static void AssertResumesAfterASlowReader(WatchedRig watched)
    {
        var (factor, taps) = (watched.Watcher.Settings.Factor, watched.Watcher.Table.Taps);
        watched.Follow(inputs: 50);
        watched.AssertEveryOutputChecked(watched.Watcher.Settings.ToString());

        watched.Rig.Run(1.5);
        WatchedBlock resumed = watched.Follow(inputs: 1500).Single(block => block.FollowsGap);

        // Of what arrived, only the readings that fill the history again are not checked.
        Assert.IsEmpty(watched.Tally.Faults, watched.Watcher.Settings.ToString());
        Assert.AreEqual((1, (watched.Tally.Inputs - taps) * factor), (watched.Tally.Gaps, watched.Tally.OutputsChecked));
        Assert.IsGreaterThan(1024, resumed.FirstInput);
    }

    private static void AssertIsPartOf(List<(int Code, long Nanoseconds)> atPin, int[] codes) =>
        Assert.IsGreaterThanOrEqualTo(0, atPin.ConvertAll(each => each.Code).ToArray().AsSpan().IndexOf(codes));

    // The objects, elements and characters that can be reached on the desktop's side of the wire.
    private static long ItemsHeld(object? item, HashSet<object> seen) => item switch
    {
        null or RigWire or ValueType => 0,
        _ when !seen.Add(item) => 0,
        string text => text.Length,
        Array items => items.Length + items.Cast<object>().Sum(element => ItemsHeld(element, seen)),
        _ => 1 + item.GetType().GetFields(AnyField).Sum(field => ItemsHeld(field.GetValue(item), seen)),
    };

    private static object Field(object owner, string name) => owner.GetType().GetField(name, AnyField)!.GetValue(owner)!;
}
