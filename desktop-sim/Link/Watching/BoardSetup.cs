namespace NanoUpsampler.Link.Watching;

/// <summary>All that decides which outputs a board makes of its readings.</summary>
/// <param name="Settings">What it plays.</param>
/// <param name="UserTable">The table, if that is the user's.</param>
/// <param name="Correction">Its calibration, if it has one.</param>
internal sealed record BoardSetup(Settings Settings, KernelTable? UserTable, AdcCorrection? Correction)
{
    public KernelTable Table => UserTable ?? Kernels.Build(Settings.Kernel, Settings.Factor);

    /// <param name="board">The board.</param>
    /// <param name="known">An earlier setup, if only settings have changed since. Its table and calibration take seconds to read.</param>
    public static BoardSetup Read(RemoteBoard board, BoardSetup? known = null)
    {
        Settings settings = board.ReadSettings();
        KernelTable? table = settings.PlaysUserTable ? known?.UserTable ?? board.ReadUserTable() : null;
        return new BoardSetup(settings, table, known is null ? board.ReadCorrection() : known.Correction);
    }
}
