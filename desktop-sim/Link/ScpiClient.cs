using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Link;

/// <summary>
/// Talks to the firmware's console, one line at a time. Each line ends by asking for an error, so each gets exactly
/// one reply, a refusal comes with its reason, and the board's receive ring never overflows.
/// </summary>
internal sealed partial class ScpiClient : IDisposable
{
    /// <summary>The console's 256 characters, less the question that is added.</summary>
    public const int LongestCommand = 256 - 11;

    /// <summary>Throws away any half line first, so it is answered whatever came before.</summary>
    public const string CancelAndIdentify = "\u0003\n*IDN?";

    private const string AskForError = ";:SYST:ERR?";
    private const string Maker = "NanoUpsampler,";
    private const int ErrorQueueLength = 16;
    private const int MostDeliveries = 5;

    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(1);

    private readonly LineChannel _channel;
    private readonly TimeSpan _timeout;

    public ScpiClient(LineChannel channel, TimeSpan timeout)
    {
        (_channel, _timeout) = (channel, timeout);
        Identity = Identify();
        EarlierErrors = TakeErrors();
    }

    public string Identity { get; }

    /// <summary>For a caller that keeps more than one query on its way.</summary>
    public LineChannel Channel => _channel;

    /// <summary>The longest silence from a board that has nothing to build.</summary>
    public TimeSpan Timeout => _timeout;

    /// <summary>What was in the board's error queue, which is now empty. Show them: nobody else can any more.</summary>
    public IReadOnlyList<string> EarlierErrors { get; }

    /// <summary>The SCPI number of the last refusal.</summary>
    public int RefusalNumber { get; private set; }

    /// <summary>The last refusal was of a line's syntax, as a garbled byte can cause, and not of what it asked for.</summary>
    public bool RefusedSyntax => RefusalNumber is <= -100 and > -200;

    /// <param name="port">A serial port's name, or tcp:HOST:PORT.</param>
    /// <param name="timeout">The longest silence from a board that has nothing to build.</param>
    /// <param name="interrupt">Ends any wait.</param>
    /// <exception cref="LinkException">There is no such port, or no NanoUpsampler on it.</exception>
    public static ScpiClient Connect(string port, TimeSpan timeout, CancellationToken interrupt)
    {
        var channel = new LineChannel(IWire.Open(port, timeout, interrupt), port, interrupt);
        try
        {
            return new ScpiClient(channel, timeout);
        }
        catch
        {
            channel.Dispose();
            throw;
        }
    }

    /// <summary>Sends commands that have no reply.</summary>
    public void Tell(string commands, TimeSpan work = default) =>
        Ask(commands, reply => reply.Length == 0 ? reply : throw new FormatException(), work);

    /// <param name="commands">One line of them.</param>
    /// <param name="parse">Throws a <see cref="FormatException"/> for a reply that makes no sense.</param>
    /// <param name="work">How long the board may be busy with them.</param>
    /// <exception cref="RefusedException">The board refused one.</exception>
    /// <exception cref="LinkException">No sound reply came.</exception>
    public T Ask<T>(string commands, Func<string, T> parse, TimeSpan work = default) => Ask(commands, parse, expected: null, work);

    /// <summary>The same, but one error is an answer like any other. Its result is made from the reason that the board gives.</summary>
    public T Ask<T>(string commands, Func<string, T> parse, (int Error, Func<string, T> Result)? expected, TimeSpan work = default)
    {
        Match reply = Exchange(commands + AskForError, _timeout + work);
        if (IsError(reply))
        {
            TakeErrors();
            RefusalNumber = int.TryParse(reply.Groups["number"].Value, CultureInfo.InvariantCulture, out int number) ? number : 0;
            string reason = reply.Groups["text"].Value.Split(';', 2)[^1].TrimEnd('.');
            return expected is var (error, result) && reply.Groups["number"].Value == $"{error}"
                ? result(reason)
                : throw new RefusedException($"The board refused (error {reply.Groups["number"]}): {reason}.");
        }

        try
        {
            return parse(reply.Groups["data"].Value);
        }
        catch (Exception failure) when (failure is FormatException or OverflowException)
        {
            throw Garbled(commands);
        }
    }

    /// <summary>
    /// Sends something until it reads back as it was sent. The board's UART can garble a byte, which may change a number
    /// unnoticed, get a line refused, or leave it with no reply.
    /// </summary>
    /// <param name="what">Starts the sentence that says that it never did.</param>
    /// <param name="sendAndCompare">Starts from the beginning each time, and returns whether the board has it right.</param>
    /// <exception cref="RefusedException">The board refused it twice for the same reason, or on the last try.</exception>
    /// <exception cref="LinkException">It never read back right, or the board has gone.</exception>
    public void Deliver(string what, Func<bool> sendAndCompare)
    {
        string? earlierRefusal = null;
        for (int delivery = 1; delivery <= MostDeliveries; delivery++)
        {
            try
            {
                if (sendAndCompare())
                {
                    return;
                }
            }
            catch (RefusedException refusal) when (delivery < MostDeliveries && (RefusedSyntax || refusal.Message != earlierRefusal))
            {
                earlierRefusal = refusal.Message;
            }
            catch (LinkException lost) when (delivery < MostDeliveries && lost.InnerException is null)
            {
                if (AskIdentity() is null)
                {
                    throw;
                }

                TakeErrors();
            }
        }

        throw new LinkException(
            $"{what} was sent {MostDeliveries} times and never read back right from {_channel.Port}. Check the wires and their ground.");
    }

    public int AskNumber(string query, TimeSpan work = default) => Ask(query, Number, work);

    /// <summary>A reply of exactly <paramref name="count"/> numbers.</summary>
    public int[] AskNumbers(string query, int count, TimeSpan work = default) =>
        Ask(query, reply => Numbers(reply) is var numbers && numbers.Length == count ? numbers : throw new FormatException(), work);

    public static int Number(string text) => int.Parse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);

    public static int[] Numbers(string text) => Array.ConvertAll(text.Split(','), Number);

    public void Dispose() => _channel.Dispose();

    private static bool IsError(Match reply) => reply.Groups["number"].Value != "0";

    // Boot lines come at another baud rate, as noise with no line end, so the identity may not start its line.
    private static string? IdentityIn(string line) =>
        line.LastIndexOf(Maker, StringComparison.Ordinal) is >= 0 and int start && line[start..].All(LineChannel.IsText)
            ? line[start..]
            : null;

    // A serial line may still hold half a command from an earlier client, and replies that it never read.
    private string Identify()
    {
        try
        {
            if (AskIdentity() is string identity)
            {
                return identity;
            }
        }
        catch (LinkException) when (_channel.LastHeard.Length > 0)
        {
            throw new LinkException($"{_channel.Port} said \"{_channel.LastHeard}\" and closed the link.");
        }

        throw new LinkException(_channel.LastHeard.Length == 0
            ? $"{_channel.Port} is silent: no answer to *IDN? in {_timeout.TotalSeconds:0.#} s. {_channel.Advice}"
            : $"{_channel.Port} is not a NanoUpsampler: it answers *IDN? with \"{_channel.LastHeard}\". {_channel.Advice}");
    }

    // A board that is booting hears nothing, so it is asked again. One that has made any sound gets time to boot.
    private string? AskIdentity()
    {
        var clock = Stopwatch.StartNew();
        while (TimeLeft() > TimeSpan.Zero && !_channel.IsFlooded)
        {
            _channel.WriteLine(CancelAndIdentify);
            TimeSpan patience = _channel.BootTime > TimeSpan.Zero && TimeLeft() > AskAgainAfter ? AskAgainAfter : TimeLeft();
            if (ReadUntil(line => IdentityIn(line) is not null, patience, mayBeLong: false) is string answer)
            {
                return IdentityIn(answer);
            }
        }

        return null;

        TimeSpan TimeLeft() => _timeout + (_channel.LastHeard.Length > 0 ? _channel.BootTime : TimeSpan.Zero) - clock.Elapsed;
    }

    public List<string> TakeErrors()
    {
        var errors = new List<string>();
        while (Exchange("SYST:ERR?", _timeout) is var reply && IsError(reply))
        {
            errors.Add(errors.Count < ErrorQueueLength
                ? reply.Value
                : throw new LinkException(
                    $"The board at {_channel.Port} keeps reporting errors, such as {reply.Value}. Its receive line may be noisy."));
        }

        return errors;
    }

    // More identities may come: the first may have been an earlier client's, and the question may have been repeated.
    private Match Exchange(string line, TimeSpan patience)
    {
        _channel.WriteLine(line);
        string reply = ReadUntil(heard => heard != Identity, patience, mayBeLong: true)
            ?? throw new LinkException(
                $"The link to {_channel.Port} was lost: no whole reply to {Header(line)} in {patience.TotalSeconds:0.#} s.");
        return ReplyForm().Match(reply) is { Success: true } match ? match : throw Garbled(line);
    }

    public string? ReadUntil(Func<string, bool> isWanted, TimeSpan patience, bool mayBeLong)
    {
        var clock = Stopwatch.StartNew();
        while (_channel.ReadLine(patience - clock.Elapsed, mayBeLong) is string line)
        {
            if (isWanted(line))
            {
                return line;
            }

            if (clock.Elapsed > patience)
            {
                break;
            }
        }

        return null;
    }

    private LinkException Garbled(string line) =>
        new($"The reply from {_channel.Port} to {Header(line)} is garbled: \"{_channel.LastHeard}\".");

    private static string Header(string line) => line.Split(' ', ';')[0];

    [GeneratedRegex("""\A(?:(?<data>[ !#-~]+);)?(?<number>-?[0-9]+),"(?<text>[ -~]*)"\z""")]
    private static partial Regex ReplyForm();
}
