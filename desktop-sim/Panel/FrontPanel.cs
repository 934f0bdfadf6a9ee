using System.Runtime.CompilerServices;
using NanoUpsampler.Link;
using NanoUpsampler.Panel.Following;
using NanoUpsampler.Panel.Serving;

namespace NanoUpsampler.Panel;

/// <summary>A board's front panel: one page on loopback, fed by a running check of the board.</summary>
/// <param name="connect">Opens the link to the board, at the start and after each loss.</param>
/// <param name="generator">The one at a virtual board's ADC; null for any other board.</param>
internal sealed class FrontPanel(Func<ScpiClient> connect, Generator? generator)
{
    /// <summary>Told the page's address, once it is served.</summary>
    public required Action<Uri> Started { get; init; }

    public required Action<string> Warn { get; init; }

    /// <summary>Runs on the calling thread until it is stopped.</summary>
    /// <param name="listenPort">0 for any that is free.</param>
    /// <param name="stop">Ends it.</param>
    /// <exception cref="LinkException">There is no board to begin with.</exception>
    /// <exception cref="RefusedException">The page cannot be served.</exception>
    public CheckTotals Run(int listenPort, CancellationToken stop)
    {
        AspNetRuntime.Attach();
        return Serve(listenPort, stop);
    }

    // Compiling this loads ASP.NET Core, so it must not become part of its caller.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private CheckTotals Serve(int listenPort, CancellationToken stop)
    {
        using var board = new BoardFollower(connect);
        using var server = new LoopbackServer(listenPort, new Routes(board, generator).Answer, Warn);
        Started(server.Address);
        board.Run(stop);
        return board.State.Check;
    }
}
