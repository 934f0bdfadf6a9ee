namespace NanoUpsampler.Link.Watching;

/// <summary>What has been seen since a stream started.</summary>
/// <param name="Inputs">Readings that arrived.</param>
/// <param name="OutputsChecked">Outputs that were recomputed, and found to be the board's.</param>
/// <param name="OutputsUnchecked">The others: those in a gap, those just after one, and those of a block that was wrong.</param>
/// <param name="Gaps">How often readings were lost, to a slow reader or a garbled byte.</param>
/// <param name="Late">Outputs that missed their time, as the board counts them.</param>
/// <param name="Clipped">Outputs that were saturated, as the board counts them.</param>
/// <param name="FirstWrong">Null if every output that could be checked was right.</param>
internal sealed record WatchTally(
    long Inputs, long OutputsChecked, long OutputsUnchecked, long Gaps, long Late, long Clipped, WrongOutput? FirstWrong)
{
    public static WatchTally None { get; } = new(0, 0, 0, 0, 0, 0, null);

    /// <summary>Blocks that came a second time, and were left out.</summary>
    public long Repeats { get; init; }

    /// <summary>Every output that the board has made, up to the last block.</summary>
    public long Outputs => OutputsChecked + OutputsUnchecked;

    public bool Passed => !Faults.Any();

    /// <summary>Why it has not passed, a sentence for each reason.</summary>
    public IEnumerable<string> Faults
    {
        get
        {
            if (FirstWrong is not null)
            {
                yield return $"{FirstWrong}";
            }
            else if (OutputsChecked == 0)
            {
                yield return "No output has been checked.";
            }

            if (Late > 0)
            {
                yield return $"The board counted {Late} late outputs. A lower rate leaves it more time.";
            }
        }
    }
}
