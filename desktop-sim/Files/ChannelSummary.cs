namespace NanoUpsampler.Files;

/// <summary>One channel's length, ends and extremes.</summary>
public sealed record ChannelSummary(string Name, long Samples, double First, double Last, double Min, double Max);
