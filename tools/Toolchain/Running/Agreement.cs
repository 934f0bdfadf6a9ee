namespace NanoUpsampler.Toolchain.Running;

/// <summary>Holds what a program printed on nanoCLR to what it printed on the desktop.</summary>
internal static class Agreement
{
    private const int LinesShownBefore = 3;

    /// <exception cref="CheckFailedException">A line differs, one side has more, or there are none.</exception>
    public static void Require(IReadOnlyList<string> nanoClr, IReadOnlyList<string> desktop)
    {
        int same = nanoClr.Zip(desktop).TakeWhile(pair => pair.First == pair.Second).Count();
        if (same == 0 || same != nanoClr.Count || same != desktop.Count)
        {
            throw new CheckFailedException(
                $"nanoCLR printed {nanoClr.Count} lines and the desktop {desktop.Count}. They part at line {same + 1}:",
                [
                    .. desktop.Take(same).TakeLast(LinesShownBefore).Select(line => $"both:    {line}"),
                    $"nanoCLR: {nanoClr.ElementAtOrDefault(same) ?? "(nothing)"}",
                    $"desktop: {desktop.ElementAtOrDefault(same) ?? "(nothing)"}",
                ]);
        }
    }
}
