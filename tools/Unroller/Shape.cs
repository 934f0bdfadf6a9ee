namespace NanoUpsampler.Unroller;

/// <summary>One unrolled class. A blend has two taps that sum to one and are not negative, as linear's are.</summary>
internal sealed record Shape(int Taps, int OutBits, bool IsBlend = false)
{
    // These match the constants of LaneUpsampler and Upsampler.
    public const int PassWidth = 16;
    public const int RowWidth = 32;
    public const int RestWidth = 4;

    public static IReadOnlyList<Shape> All { get; } = [new(2, 8), new(2, 16), new(4, 8), new(4, 16), new(2, 8, IsBlend: true)];

    public string ClassName => $"{(IsBlend ? "Blend" : Taps == 2 ? "TwoTap" : "FourTap")}Upsampler{OutBits}";

    public string FileName => $"{ClassName}.cs";

    public int TopCode => (1 << OutBits) - 1;

    /// <summary>The cast that keeps the output's own bits.</summary>
    public string CodeType => OutBits == 8 ? "byte" : "ushort";

    /// <summary>Only tables of two taps may follow the bias here; longer ones that need it are not unrolled.</summary>
    public bool CanTrackBias => Taps == 2 && !IsBlend;

    /// <summary>One output's sum, which is in the high lane.</summary>
    public string Sum(string newerWeights, string olderWeights) =>
        IsBlend ? $"{newerWeights} * pair"
        : Taps == 2 ? $"({newerWeights} * pair) + offset"
        : $"({newerWeights} * pair) + ({olderWeights} * older) + offset";
}
