namespace NanoUpsampler.Link;

/// <summary>What a board is playing, and what it has counted since that was set.</summary>
internal sealed record BoardStatus(BoardSettings Settings, int GainInUsePpm, int Late, int Clipped, int HighestRateHz)
{
    /// <summary>Reads the replies to one query for each member, in order.</summary>
    public static BoardStatus Parse(string replies) => replies.Split(';') is [var settings, var gain, .. var counts]
        && Array.ConvertAll(counts, ScpiClient.Number) is [int late, int clipped, int highestRateHz]
            ? new(BoardSettings.Parse(settings), BoardSettings.ParseGainPpm(gain), late, clipped, highestRateHz)
            : throw new FormatException();
}
