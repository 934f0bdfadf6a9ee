namespace NanoUpsampler.Link.Watching;

/// <summary>Follows a running board, and checks every output that it can. Its memory does not grow.</summary>
internal sealed class Watcher
{
    private const string OldFirmware = "This board's firmware cannot be watched. Update it with 'upsampler flash'.";

    // On top of the timeout, for the board to time its loop.
    private static readonly TimeSpan WorkForEachPhase = TimeSpan.FromMilliseconds(100);

    private readonly StreamFollower _follower;
    private readonly StreamChecker _checker;

    private Watcher(ScpiClient scpi, BoardSetup setup)
    {
        Setup = setup;
        Table = setup.Table;
        _follower = new StreamFollower(scpi);
        _checker = new StreamChecker(setup);
    }

    public BoardSetup Setup { get; }

    public Settings Settings => Setup.Settings;

    /// <summary>The table that plays, whether it is built in or the user's.</summary>
    public KernelTable Table { get; }

    public WatchTally Tally => _checker.Tally;

    /// <summary>Pauses the output once, and starts the kernel's history anew.</summary>
    /// <param name="board">The board.</param>
    /// <param name="known">As for <see cref="BoardSetup.Read"/>.</param>
    /// <exception cref="RefusedException">The board cannot stream at its rate. It plays on.</exception>
    public static Watcher Start(RemoteBoard board, BoardSetup? known = null)
    {
        var watcher = new Watcher(board.Scpi, BoardSetup.Read(board, known));
        Settings started = board.Scpi.Ask(
            $"STR:STAR;:{board.SettingsQuery}",
            Settings.ParseWithMedian,
            watcher.Settings.Factor * WorkForEachPhase,
            (RemoteBoard.UndefinedHeader, _ => throw new RefusedException(OldFirmware)),
            isForeseen: settings => settings == watcher.Settings);
        return started == watcher.Settings
            ? watcher
            : throw new RefusedException($"The board's settings changed as its stream started, to {started}. Start again.");
    }

    /// <summary>Waits for the next block, which is about a sixteenth of a second long. At a low rate it may be empty.</summary>
    /// <returns>Null once the board has ended the stream, as any pause or a reset does.</returns>
    /// <exception cref="LinkException">The board is lost.</exception>
    public WatchedBlock? Next()
    {
        try
        {
            return _follower.Next() is StreamLine line ? _checker.Check(line) : null;
        }
        catch (FormatException stray)
        {
            throw new LinkException($"The stream {stray.Message}. Another program may have started it anew.");
        }
    }

    /// <summary>Call it before any other command to the board. <see cref="Next"/> goes on from where it was.</summary>
    /// <returns>What the board had in its error queue.</returns>
    public List<string> Suspend() => _follower.Suspend();
}
