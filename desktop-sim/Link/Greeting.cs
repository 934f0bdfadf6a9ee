namespace NanoUpsampler.Link;

/// <summary>Finds the console at the far end of a line, which may hold half a command and replies that nobody read.</summary>
internal static class Greeting
{
    /// <summary>Throws away any half line first, so it is answered whatever came before.</summary>
    public const string CancelAndIdentify = "\u0003\n*IDN?";

    private const string Maker = "NanoUpsampler,";
    private const string MayBeBusy = "A board is also silent while it calibrates, for up to 30 s, even after Ctrl-C. If so, try again.";

    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(1);

    /// <summary>Boot lines come at another baud rate, as noise with no line end, so the identity may not start its line.</summary>
    public static string? IdentityIn(string line) =>
        line.LastIndexOf(Maker, StringComparison.Ordinal) is >= 0 and int start && line[start..].All(LineChannel.IsText)
            ? line[start..]
            : null;

    /// <exception cref="LinkException">There is no NanoUpsampler. The message says what there is.</exception>
    public static string Identify(LineChannel channel, TimeSpan timeout)
    {
        try
        {
            if (AskIdentity(channel, timeout) is string identity)
            {
                return identity;
            }
        }
        catch (LinkException) when (channel.LastHeard.Length > 0)
        {
            throw new LinkException($"{channel.Port} said \"{channel.LastHeard}\" and closed the link.");
        }

        throw new LinkException(channel.LastHeard.Length == 0
            ? $"{channel.Port} is silent: no answer to *IDN? in {timeout.TotalSeconds:0.#} s. {MayBeBusy} {channel.Advice}"
            : $"{channel.Port} is not a NanoUpsampler: it answers *IDN? with \"{channel.LastHeard}\". {channel.Advice}");
    }

    /// <summary>Asks again and again, since a board that is booting hears nothing. One that has made any sound gets time to boot.</summary>
    /// <returns>Null if no identity came.</returns>
    public static string? AskIdentity(LineChannel channel, TimeSpan timeout)
    {
        TimeSpan start = channel.Now;
        while (TimeLeft() > TimeSpan.Zero && !channel.IsFlooded)
        {
            channel.WriteLine(CancelAndIdentify);
            TimeSpan patience = TimeLeft() > AskAgainAfter ? AskAgainAfter : TimeLeft();
            if (channel.ReadUntil(line => IdentityIn(line) is not null, patience, mayBeLong: false) is string answer)
            {
                return IdentityIn(answer);
            }
        }

        return null;

        TimeSpan TimeLeft() => start + timeout + (channel.LastHeard.Length > 0 ? channel.BootTime : TimeSpan.Zero) - channel.Now;
    }
}
