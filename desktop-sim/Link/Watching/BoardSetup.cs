namespace NanoUpsampler.Link.Watching;

/// <summary>All that decides which outputs a board makes of its readings.</summary>
/// <param name="Settings">What it plays.</param>
/// <param name="UserTable">The table, if that is the user's.</param>
/// <param name="Correction">Its calibration, if it has one.</param>
internal sealed record BoardSetup(BoardSettings Settings, KernelTable? UserTable, AdcCorrection? Correction)
{
    private const int MostReadings = 5;

    public KernelTable Table => UserTable ?? Kernels.Build(Settings.Kernel, Settings.Factor);

    /// <summary>Reads it until two readings agree, since one garbled digit would make every output look wrong.</summary>
    /// <param name="board">The board.</param>
    /// <param name="known">An earlier setup, if only settings have changed since. Its table and calibration take seconds to read.</param>
    public static BoardSetup Read(RemoteBoard board, BoardSetup? known = null)
    {
        BoardSetup? last = null;
        for (int reading = 0; reading < MostReadings; reading++)
        {
            BoardSettings settings = board.ReadSettings();
            KernelTable? table = settings.PlaysUserTable ? known?.UserTable ?? board.ReadUserTable() : null;
            var setup = new BoardSetup(settings, table, known is null ? board.ReadCorrection() : known.Correction);
            if (settings == last?.Settings && setup.Numbers().SequenceEqual(last.Numbers()))
            {
                return setup;
            }

            last = setup;
        }

        throw new LinkException("The board's settings read differently each time. Its line may be noisy.");
    }

    private int[] Numbers() =>
        [.. UserTable is null ? [] : RemoteBoard.Weights(UserTable), UserTable?.DelayHalves ?? 0, .. Correction?.Knots() ?? []];
}
