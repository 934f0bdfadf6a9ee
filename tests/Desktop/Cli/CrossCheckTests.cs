using NanoUpsampler.Analysis;
using NanoUpsampler.Board;
using NanoUpsampler.Board.Running;
using NanoUpsampler.Cli;
using NanoUpsampler.Cli.Run;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Cli;

/// <summary>Each fault is put into a whole run, between the board and its check, and must make it exit with 1.</summary>
[TestClass]
public sealed class CrossCheckTests
{
    private static readonly Kernel MinNorm = Kernel.BuiltIn("min-norm", 5);
    private static readonly Scaling Levels = new(12, 8, Scaling.MidBias);

    private delegate IEnumerable<int> Fault(long index, int code, double exact);

    [TestMethod]
    public void WithNoFaultItPasses() => Assert.AreEqual(ExitCode.Done, RunWith((_, code, _) => [code]).ExitCode);

    [TestMethod]
    public void AWrongWeightFails()
    {
        int[] impulse = MinNorm.Table.Impulse();
        impulse[2] += KernelTable.One / 200;

        AssertFails(
            RunWith((_, code, _) => [code], Kernel.OfTable(new KernelTable("wrong", 5, impulse, MinNorm.Table.DelayHalves))),
            "off by more than 0.6");
    }

    [TestMethod]
    public void TruncationFails() =>
        AssertFails(RunWith((_, _, exact) => [(int)Math.Clamp(Math.Floor(exact), 0, 255)]), "off by more than 0.6");

    [TestMethod]
    public void AWrapFails() => AssertFails(RunWith((_, _, exact) => [(int)Math.Round(exact) & 255]), "off by more than 0.6");

    [TestMethod]
    public void ADroppedSampleFailsAndIsNamed() =>
        AssertFails(RunWith((index, code, _) => index == 700 ? [] : [code]), "The first is output 700");

    [TestMethod]
    public void ARepeatedSampleFails() =>
        AssertFails(RunWith((index, code, _) => index == 700 ? [code, code] : [code]), "The first is output 701");

    [TestMethod]
    public void AWrongCountOfClippedOutputsFails() =>
        AssertFails(
            RunWith((_, code, _) => [code], ending: played => played with { Status = played.Status with { Clipped = 0 } }),
            "counted 0 clipped");

    [TestMethod]
    public void ALateOutputFails() =>
        AssertFails(RunWith((_, code, _) => [code], ending: played => played with { Status = played.Status with { Late = 1 } }), "1 late");

    private static void AssertFails(RunReport report, string words)
    {
        using var text = new StringWriter();
        report.WriteText(text);

        Assert.AreEqual(ExitCode.CheckFailed, report.ExitCode);
        Assert.Contains("FAILED", text.ToString());
        Assert.Contains(words, text.ToString());
    }

    private static RunReport RunWith(Fault fault, Kernel? onBoard = null, Func<PlaybackResult, PlaybackResult>? ending = null)
    {
        var stimulus = Stimulus.Of(TestSignal.Parse("noise"), amplitude: 1, rateHz: 200, samples: 300, BoardModel.Ideal);
        var run = new CheckedRun(BoardModel.Ideal, MinNorm, Levels, stimulus);
        PlaybackResult played = Playback.Run(
            BoardModel.Ideal,
            VirtualBoard.OptionsFor(onBoard ?? MinNorm, Levels, 200),
            stimulus.NextVolts,
            new Saboteur(run, fault));
        played = ending?.Invoke(played) ?? played;
        return new RunReport(run, played, [.. run.Faults(played)]);
    }

    private sealed class Saboteur(ICodeListener check, Fault fault) : ICodeListener
    {
        private readonly CrossCheck _formula = new(MinNorm, Levels, 1);

        public void OnStart(FirmwareStatus status) => check.OnStart(status);

        public void OnInput(int adcCode, long nanoseconds)
        {
            _formula.Input(adcCode);
            check.OnInput(adcCode, nanoseconds);
        }

        public bool OnOutput(int code, long nanoseconds) =>
            fault(_formula.Outputs, code, _formula.Output(code)).All(heard => check.OnOutput(heard, nanoseconds));
    }
}
