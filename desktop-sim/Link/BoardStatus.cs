namespace NanoUpsampler.Link;

/// <summary>What a board is playing, and what it has counted since that was set.</summary>
internal sealed record BoardStatus(Settings Settings, int GainInUsePpm, int Late, int Clipped, int HighestRateHz);
