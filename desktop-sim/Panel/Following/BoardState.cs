using NanoUpsampler.Link;
using NanoUpsampler.Link.Watching;

namespace NanoUpsampler.Panel.Following;

/// <summary>All that is known of the board at one moment.</summary>
/// <param name="Identity">Its answer to *IDN?.</param>
/// <param name="Kernels">Those that it can play.</param>
/// <param name="Status">Its settings, and its own counts of late and clipped outputs.</param>
internal sealed record BoardState(string Identity, BoardKernels Kernels, BoardStatus Status)
{
    /// <summary>False for firmware that is older than that setting.</summary>
    public bool HasMedian { get; init; }

    /// <summary>What it last had in its error queue, as after a boot that could not use its stored files.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    /// <summary>What the panel last saved. Null after a loss, in which anything may have been saved.</summary>
    public Settings? Saved { get; init; }

    /// <summary>Why it cannot be reached; null while it can.</summary>
    public string? Loss { get; init; }

    /// <summary>Why it will not stream its readings; null while it does.</summary>
    public string? StreamRefusal { get; init; }

    /// <summary>Null until it streams. The last stay while it is lost.</summary>
    public RecentCodes? Codes { get; init; }

    public CheckTotals Check { get; init; } = new(0, 0, null);

    /// <summary>Adds what a watcher has counted since this state.</summary>
    public BoardState With(WatchTally tally, Settings settings) => this with
    {
        Status = Status with { Settings = settings, Late = Sum(Status.Late, tally.Late), Clipped = Sum(Status.Clipped, tally.Clipped) },
        Check = new(
            Check.OutputsChecked + tally.OutputsChecked,
            Check.Gaps + tally.Gaps,
            Check.FirstWrong ?? (tally.FirstWrong is null ? null : $"{tally.FirstWrong} It was playing {settings}.")),
    };

    private static int Sum(int before, long since) => int.CreateSaturating(before + since);
}

/// <summary>The check since the panel started, through every change of settings and every loss of the board.</summary>
/// <param name="OutputsChecked">Those that were recomputed and compared.</param>
/// <param name="Gaps">Stretches of the stream that were lost.</param>
/// <param name="FirstWrong">Where the first wrong output was; null if there has been none.</param>
internal sealed record CheckTotals(long OutputsChecked, long Gaps, string? FirstWrong);
