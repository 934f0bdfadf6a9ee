namespace NanoUpsampler.Link.Watching;

/// <summary>Keeps asking a board for its stream's blocks, over a line that may garble or lose any byte in either direction.</summary>
internal sealed class StreamFollower(ScpiClient scpi)
{
    private const string Query = "STR:DATA?";
    private const string Off = "OFF";

    // With one query waiting at the board, the line is not idle while a reply is on its way here.
    private const int QueriesAhead = 2;

    // A board can take longer than this. It then costs no more than an extra query.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    private readonly Queue<StreamLine> _arrived = new();
    private int _unanswered;
    private bool _hasEnded;

    /// <returns>Null once the board has ended the stream.</returns>
    /// <exception cref="LinkException">The board is lost.</exception>
    public StreamLine? Next()
    {
        TimeSpan start = scpi.Channel.Now;
        for (int tries = 0; _arrived.Count == 0 && !_hasEnded; tries++)
        {
            ThrowIfLost(start, tries);
            for (; _unanswered < QueriesAhead; _unanswered++)
            {
                scpi.Channel.WriteLine(Query);
            }

            string? line = scpi.Channel.ReadLine(Patience, mayBeLong: true);
            if (line != scpi.Identity && !Accept(line))
            {
                CollectReplies();
            }
        }

        // At a low rate the board answers at once, with or without readings.
        if (_arrived.TryDequeue(out StreamLine? next) && next.AdcCodes is [])
        {
            scpi.Channel.Rest();
        }

        return next;
    }

    /// <summary>Leaves the console with no query waiting, and no error from a garbled one.</summary>
    public List<string> Suspend()
    {
        if (_unanswered > 0)
        {
            CollectReplies();
        }

        return scpi.TakeErrors();
    }

    private bool Accept(string? line)
    {
        if (line == Off)
        {
            _hasEnded = true;
        }
        else if (line is not null && StreamLine.Parse(line) is StreamLine block)
        {
            _arrived.Enqueue(block);
        }
        else
        {
            return false;
        }

        _unanswered--;
        return true;
    }

    // Commands run in order, so once the identity has come, every earlier query has had its answer or never will.
    private void CollectReplies()
    {
        TimeSpan start = scpi.Channel.Now;
        for (int tries = 0; ; tries++)
        {
            ThrowIfLost(start, tries);
            scpi.Channel.WriteLine(Greeting.CancelAndIdentify);
            if (scpi.Channel.ReadUntil(IsLast, Patience, mayBeLong: true) is not null)
            {
                _unanswered = 0;
                return;
            }
        }

        bool IsLast(string line) => !Accept(line) && line.EndsWith(scpi.Identity, StringComparison.Ordinal);
    }

    // It takes more than one try, since this process may itself have been held up.
    private void ThrowIfLost(TimeSpan start, int tries)
    {
        TimeSpan waited = scpi.Channel.Now - start;
        if (scpi.Channel.IsFlooded || (tries > 1 && waited > scpi.Timeout))
        {
            throw new LinkException(
                $"The link to {scpi.Channel.Port} was lost: no sound reply to {Query} in {waited.TotalSeconds:0.#} s.");
        }
    }
}
