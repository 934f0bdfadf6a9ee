using NanoUpsampler.Analysis;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Link.Verifying;
using NanoUpsampler.Link.Watching;

namespace NanoUpsampler.Cli.Device;

/// <summary>A recording that <c>run</c> plays again, with its DAC codes held against the desktop's.</summary>
/// <param name="recording">What a board did.</param>
/// <param name="settings">What it is played with now.</param>
/// <param name="table">The table that it is played through now.</param>
/// <param name="correction">The calibration that it is played with now, or null.</param>
internal sealed class Replay(Recording recording, Settings settings, KernelTable table, AdcCorrection? correction)
{
    private readonly List<int> _desktopCodes = [];

    /// <summary>False if an option has changed the arithmetic, so that other codes are to be expected.</summary>
    public bool IsComparable =>
        Arithmetic(settings) == Arithmetic(recording.Settings)
        && HasItsCalibration
        && (recording.UserTable is null || recording.UserTable.Impulse().SequenceEqual(table.Impulse()));

    public long Late => recording.Late;

    public object Json => new { recording.Identity, recording.Late, Compared = IsComparable, FirstDifference, Watched };

    public string Summary =>
        !HasItsCalibration ? "the board's codes are not compared, since they were not made with this calibration"
        : !IsComparable ? $"the board's codes are not compared, since they were made with {recording.Settings.DescribeArithmetic()}"
        : Faults.Any() ? "the board's DAC codes are not the desktop's"
        : Watched is { OutputsUnchecked: > 0 } tally
            ? $"{tally.OutputsChecked} of the board's {tally.Outputs} DAC codes are the desktop's, and the others fell in gaps"
        : $"all {Watched?.OutputsChecked ?? recording.DacCodes.Length} of the board's DAC codes are the desktop's";

    public IEnumerable<string> Faults =>
        FirstDifference is Difference first ? [$"The recording differs: {first}."]
        : Watched?.FirstWrong is WrongOutput wrong ? [$"{wrong}"]
        : [];

    private bool HasItsCalibration => (correction?.Knots() ?? []).SequenceEqual(recording.Correction?.Knots() ?? []);

    // A saved stream was checked against its own checksums as it was read.
    private WatchTally? Watched => IsComparable ? recording.Watched : null;

    private Difference? FirstDifference =>
        IsComparable && recording.Watched is null ? Difference.First(recording.DacCodes, _desktopCodes) : null;

    public static void WarnOfFile(Terminal terminal, Recording recording)
    {
        foreach (string warning in recording.Warnings)
        {
            terminal.Warn(warning);
        }

        WatchVerb.WarnOfRepeats(terminal, recording.Watched);
    }

    public static void WarnIfUneven(Terminal terminal, Recording recording)
    {
        WarnOfFile(terminal, recording);
        if (recording.Watched is { Gaps: > 0 and var gaps })
        {
            terminal.Warn($"the recording has {WatchVerb.Gaps(gaps)}. The readings on either side of a gap are played as neighbours.");
        }

        if (recording.Late > 0)
        {
            terminal.Warn($"the board counted {recording.Late} late outputs while it recorded, "
                + "so its readings were not evenly spaced. A lower rate leaves it more time.");
        }
    }

    public void Hear(int code)
    {
        if (_desktopCodes.Count < recording.DacCodes.Length)
        {
            _desktopCodes.Add(code);
        }
    }

    private static Settings Arithmetic(Settings settings) => settings with { Bias = settings.Scaling.Bias, RateHz = 0, Median = 1 };
}
