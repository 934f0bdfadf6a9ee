using NanoUpsampler.Link.Watching;

namespace NanoUpsampler.Link.Recordings;

/// <summary>An unbroken stretch of a board's ADC codes, and the outputs that it made of them from a fresh history.</summary>
/// <param name="Identity">The board's answer to *IDN?.</param>
/// <param name="Settings">What it was playing.</param>
/// <param name="UserTable">The table, if that was the user's.</param>
/// <param name="Late">Outputs that were not written on time meanwhile.</param>
/// <param name="AdcCodes">At least one, as the ADC gave them. Those of a saved stream are read from its file each time.</param>
/// <param name="DacCodes">The factor's worth for each ADC code, with the kernel's delay still in.</param>
internal sealed record Recording(
    string Identity, Settings Settings, KernelTable? UserTable, int Late, IReadOnlyCollection<int> AdcCodes, int[] DacCodes)
{
    /// <summary>What the board applied to each ADC code ahead of the kernel, if it was calibrated.</summary>
    public AdcCorrection? Correction { get; init; }

    /// <summary>What checking a saved stream found. That holds checksums in place of DAC codes, and may have gaps.</summary>
    public WatchTally? Watched { get; init; }

    /// <summary>What was wrong with its file, and what was done about it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    private int DacCodesNeeded => Watched is null ? AdcCodes.Count * Settings.Factor : 0;

    /// <returns>What is impossible about it, or null.</returns>
    public string? Fault() =>
        AdcCodes.Count == 0 ? "it has no ADC codes"
        : DacCodes.Length != DacCodesNeeded
            ? $"{AdcCodes.Count} ADC codes at factor {Settings.Factor} need {DacCodesNeeded} DAC codes, and it has {DacCodes.Length}"
        : Settings.PlaysUserTable != UserTable is not null ? "it must have a table if its kernel is 'user', and only then"
        : Late < 0 ? "its count of late outputs is negative"
        : Watched is not null ? null
        : OutOfRange("ADC", [.. AdcCodes], Settings.AdcBits) ?? OutOfRange("DAC", DacCodes, Settings.Scaling.OutBits);

    private static string? OutOfRange(string converter, int[] codes, int bits)
    {
        int index = Array.FindIndex(codes, code => code >> bits != 0);
        return index < 0 ? null : $"{converter} code {index} is {codes[index]}, not from 0 to {(1 << bits) - 1}";
    }
}
