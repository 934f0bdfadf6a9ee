namespace NanoUpsampler.Link.Verifying;

/// <summary>An output of a board that is not the desktop's. Outputs count from 0.</summary>
internal sealed record Difference(int Output, int BoardCode, int DesktopCode)
{
    /// <summary>The first among the board's codes, or null. The desktop has at least as many.</summary>
    public static Difference? First(IReadOnlyList<int> board, IReadOnlyList<int> desktop) =>
        board.Select((code, output) => new Difference(output, code, desktop[output]))
            .FirstOrDefault(pair => pair.BoardCode != pair.DesktopCode);

    public override string ToString() => $"output {Output} is {BoardCode} on the board and {DesktopCode} on the desktop";
}

/// <summary>A board's codes against the desktop's, bit for bit, as far as the first that differs.</summary>
/// <param name="Vectors">Those that were run. If a code differs, it is in the last.</param>
/// <param name="Difference">Null if none does.</param>
/// <param name="Settings">What the board was playing before, and is playing now.</param>
/// <param name="StraySettings">What it had changed to in the meantime, or null.</param>
internal sealed record Verification(
    IReadOnlyList<TestVector> Vectors, Difference? Difference, Settings Settings, Settings? StraySettings)
{
    // They fall on every place between two knots, and on both rails.
    private const int CorrectedCodeStep = 35;

    /// <summary>The ADC codes that were sent through the board's calibration. None if it has none.</summary>
    public int[] RawCodes { get; private init; } = [];

    /// <summary>The first of those that the board corrects otherwise than the desktop, or null.</summary>
    public Difference? CorrectionDifference { get; private init; }

    public bool Passed => Difference is null && CorrectionDifference is null && StraySettings is null;

    public int Codes => Vectors.Sum(vector => vector.AdcCodes.Length * vector.Table.Factor);

    /// <param name="board">Its output pauses for each vector.</param>
    /// <param name="settings">What it is playing.</param>
    /// <param name="plan">The vectors.</param>
    /// <param name="vectorDone">Called after each.</param>
    public static Verification Run(RemoteBoard board, Settings settings, IReadOnlyList<TestVector> plan, Action vectorDone)
    {
        if (plan.Count == 0)
        {
            throw new RefusedException(
                "The board has no kernel that this upsampler knows, so nothing can be compared. Update the older of the two.");
        }

        Difference? difference = null;
        int done = 0;
        while (done < plan.Count && difference is null)
        {
            TestVector vector = plan[done++];
            int[] expected = vector.Expected();
            difference = Difference.First(board.Process(vector.Settings, vector.AdcCodes, expected), expected);
            vectorDone();
        }

        Settings after = board.ReadSettings();
        if (after != settings)
        {
            board.Configure(settings);
        }

        var result = new Verification([.. plan.Take(done)], difference, settings, after == settings ? null : after);
        return board.ReadCorrection() is AdcCorrection correction ? result.With(board, correction) : result;
    }

    private Verification With(RemoteBoard board, AdcCorrection correction)
    {
        int[] rawCodes = [.. Enumerable.Sequence(0, Settings.TopAdcCode, CorrectedCodeStep)];
        int[] Expected(int[] codes) => Array.ConvertAll(codes, correction.Apply);
        int[] corrected = [.. rawCodes.Chunk(RemoteBoard.MostCodesInLine).SelectMany(line => board.Correct(line, Expected(line)))];
        return this with { RawCodes = rawCodes, CorrectionDifference = Difference.First(corrected, Expected(rawCodes)) };
    }
}
