using NanoUpsampler.Esp32;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Calibrating;
using NanoUpsampler.Link.Watching;
using NanoUpsampler.Tests.Board;
using NanoUpsampler.Tests.Calibration;

namespace NanoUpsampler.Tests.Link.Watching;

/// <summary>A virtual board with a watcher at its console, in virtual time.</summary>
internal sealed class WatchedRig : IDisposable
{
    private Watcher? _watcher;

    public WatchedRig(BoardModel model, string? commands = null)
    {
        // A drifting level keeps the bias tracker moving, so that its state matters.
        Rig = new Rig(model) { Signal = seconds => (0.45 * double.SinPi(2 * 47 * seconds)) + (0.4 * double.SinPi(0.7 * seconds)) };
        if (commands is not null)
        {
            Rig.Obey(commands);
        }

        Wire = new RigWire(Rig);
        Board = Wire.Connect();
    }

    public Rig Rig { get; }

    public RigWire Wire { get; }

    public RemoteBoard Board { get; }

    public Watcher Watcher => _watcher ??= Start();

    public WatchTally Tally => Watcher.Tally;

    public Watcher Start() => _watcher = Watcher.Start(Board);

    public void Calibrate() => new RemoteCalibration(Board, warning => Assert.Fail(warning)).Load(new(Chips.BowedKnots()));

    /// <summary>Follows until so many more inputs have arrived.</summary>
    public List<WatchedBlock> Follow(int inputs)
    {
        var blocks = new List<WatchedBlock>();
        for (long end = Tally.Inputs + inputs; Tally.Inputs < end;)
        {
            blocks.Add(Watcher.Next() ?? throw new AssertFailedException("The stream ended."));
        }

        return blocks;
    }

    public void AssertEveryOutputChecked(string what = "")
    {
        Assert.IsEmpty(Tally.Faults, $"{what}: {Tally}");
        Assert.AreEqual((0, 0, Tally.Inputs * Watcher.Settings.Factor), (Tally.Gaps, Tally.OutputsUnchecked, Tally.OutputsChecked), what);
    }

    public void Dispose() => Rig.Dispose();
}
