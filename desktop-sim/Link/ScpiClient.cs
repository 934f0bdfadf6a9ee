using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Link;

/// <summary>
/// Talks to the firmware's console, one line at a time. Each line ends by asking for an error, so each gets exactly
/// one reply, a refusal comes with its reason, and the board's receive ring never overflows.
/// </summary>
/// <remarks>
/// The line has no parity. A garbled byte may change a number unnoticed, get a command refused, or leave it with no reply.
/// So an answer or a refusal counts only once it has come twice, and what is sent is read back.
/// </remarks>
internal sealed partial class ScpiClient : IDisposable
{
    /// <summary>The console's 256 characters, less the question that is added.</summary>
    public const int LongestCommand = 256 - 11;

    private const string AskForError = ";:SYST:ERR?";
    private const int ErrorQueueLength = 16;
    private const int MostTries = 5;

    private bool _mayHoldErrors;

    public ScpiClient(LineChannel channel, TimeSpan timeout)
    {
        (Channel, Timeout) = (channel, timeout);
        Identity = Agreed("*IDN?", () => Greeting.Identify(channel, timeout));
        EarlierErrors = TakeErrors();
    }

    public string Identity { get; }

    /// <summary>For a caller that keeps more than one query on its way.</summary>
    public LineChannel Channel { get; }

    /// <summary>The longest silence from a board that has nothing to build.</summary>
    public TimeSpan Timeout { get; }

    /// <summary>What was in the board's error queue, which is now empty. Show them: nobody else can any more.</summary>
    public IReadOnlyList<string> EarlierErrors { get; }

    /// <summary>The SCPI number of the error that the last line got, or 0.</summary>
    public int RefusalNumber { get; private set; }

    // Of a line's syntax, as a garbled byte can cause, and not of what it asked for.
    private bool RefusedSyntax => RefusalNumber is <= -100 and > -200;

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

    /// <summary>Sends commands until the board takes them. They must bear repeating, and have no value to change unnoticed.</summary>
    public void Tell(string commands, TimeSpan work = default) => Deliver(Header(commands), () =>
    {
        TellOnce(commands, work);
        return true;
    });

    /// <summary>Asks until two answers agree, so the answer must be one that stands still.</summary>
    /// <param name="commands">One line of them.</param>
    /// <param name="parse">Throws a <see cref="FormatException"/> for a reply that makes no sense.</param>
    /// <param name="work">How long the board may be busy with them.</param>
    /// <param name="expected">An error that is an answer like any other. Its result is made from the reason that the board gives.</param>
    /// <param name="isForeseen">True of an answer that the caller knows to be right, which then needs no second.</param>
    /// <exception cref="RefusedException">The board refused one.</exception>
    /// <exception cref="LinkException">No sound reply came.</exception>
    public T Ask<T>(
        string commands,
        Func<string, T> parse,
        TimeSpan work = default,
        (int Error, Func<string, T> Result)? expected = null,
        Func<T, bool>? isForeseen = null) =>
        Agreed(Header(commands), () => AskOnce(commands, parse, work, expected), isForeseen);

    public int AskNumber(string query) => Ask(query, Number);

    /// <summary>A reply of exactly <paramref name="count"/> numbers.</summary>
    public int[] AskNumbers(string query, int count) => Ask(query, reply => Numbers(reply, count));

    /// <summary>The same, for numbers that ought to be <paramref name="foreseen"/>. Others must come twice.</summary>
    public int[] AskNumbers(string query, int[] foreseen, TimeSpan work = default) =>
        Ask(query, reply => Numbers(reply, foreseen.Length), work, isForeseen: numbers => numbers.SequenceEqual(foreseen));

    /// <summary>For counts and measurements, which move. The middle of three answers lies between two that are sound.</summary>
    /// <returns>One number for each query.</returns>
    public int[] AskMoving(string queries, TimeSpan work = default)
    {
        int count = queries.Count('?');
        int[] Next() => Ask(queries, reply => Numbers(reply.Replace(';', ','), count), work, isForeseen: _ => true);
        var (first, second) = (Next(), Next());
        return first.SequenceEqual(second)
            ? first
            : [.. first.Zip(second, Next()).Select(each => new[] { each.First, each.Second, each.Third }.Order().ElementAt(1))];
    }

    /// <summary>Does something until it reads back as it was sent.</summary>
    /// <param name="what">Starts the sentence that says that it never did.</param>
    /// <param name="sendAndCompare">Starts from the beginning each time, and returns whether the board has it right.</param>
    /// <exception cref="RefusedException">The board refused it twice for the same reason, or on the last try.</exception>
    /// <exception cref="LinkException">It never read back right, or the board has gone.</exception>
    public void Deliver(string what, Func<bool> sendAndCompare)
    {
        const string Advice = "Check the wires and their ground.";
        var refusals = new HashSet<string>();
        string? lastGarble = null;
        for (int tries = 1; tries <= MostTries; tries++)
        {
            try
            {
                if (sendAndCompare())
                {
                    return;
                }
            }
            catch (RefusedException refusal) when (tries < MostTries && (RefusedSyntax || refusals.Add(refusal.Message)))
            {
                // It may have been of a command that was never sent.
            }
            catch (GarbledException garbled) when (!garbled.IsFinal)
            {
                // Commands run in order, so the identity comes after whatever is left of the reply.
                lastGarble = Greeting.AskIdentity(Channel, Timeout) is null ? throw new LinkException(garbled.Message) : garbled.Message;
                _mayHoldErrors = true;
            }
        }

        string failure = lastGarble ?? $"{what} was sent {MostTries} times and never read back right from {Channel.Port}.";
        throw new GarbledException($"{failure} {Advice}") { IsFinal = true };
    }

    /// <summary>A step of what <see cref="Deliver"/> repeats as a whole.</summary>
    public void TellOnce(string commands, TimeSpan work = default) =>
        AskOnce(commands, reply => reply.Length == 0 ? reply : throw new FormatException(), work);

    /// <inheritdoc cref="TellOnce"/>
    public T AskOnce<T>(string commands, Func<string, T> parse, TimeSpan work, (int Error, Func<string, T> Result)? expected = null)
    {
        if (_mayHoldErrors)
        {
            EmptyErrorQueue([]);
        }

        Match reply = Exchange(commands + AskForError, Timeout + work);
        RefusalNumber = reply.Groups["number"].Success ? Number(reply.Groups["number"].Value) : 0;
        if (RefusalNumber != 0)
        {
            EmptyErrorQueue([]);
            string reason = reply.Groups["text"].Value.Split(';', 2)[^1].TrimEnd('.');
            return expected is var (error, result) && RefusalNumber == error
                ? result(reason)
                : throw new RefusedException($"The board refused (error {RefusalNumber}): {reason}.");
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

    public List<string> TakeErrors()
    {
        var errors = new List<string>();
        Deliver("SYST:ERR?", () =>
        {
            EmptyErrorQueue(errors);
            return true;
        });
        return errors;
    }

    public static int Number(string text) => int.Parse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);

    public static int[] Numbers(string text) => Array.ConvertAll(text.Split(','), Number);

    public void Dispose() => Channel.Dispose();

    private static int[] Numbers(string text, int count) =>
        Numbers(text) is var numbers && numbers.Length == count ? numbers : throw new FormatException();

    private T Agreed<T>(string query, Func<T> ask, Func<T, bool>? isForeseen = null)
    {
        var answers = new List<T>();
        Deliver(query, () =>
        {
            T answer = ask();
            bool isRepeat = answers.Exists(earlier => StructuralComparisons.StructuralEqualityComparer.Equals(earlier, answer));
            answers.Add(answer);
            return isRepeat || isForeseen?.Invoke(answer) == true;
        });
        return answers[^1];
    }

    private void EmptyErrorQueue(List<string> errors)
    {
        for (int taken = 0; Exchange("SYST:ERR?", Timeout) is var reply && reply.Groups["number"].Success; taken++)
        {
            errors.Add(taken < ErrorQueueLength
                ? reply.Value
                : throw new LinkException(
                    $"The board at {Channel.Port} keeps reporting errors, such as {reply.Value}. Its receive line may be noisy."));
        }

        _mayHoldErrors = false;
    }

    // More identities may come: the first may have been an earlier client's, and the question may have been repeated.
    private Match Exchange(string line, TimeSpan patience)
    {
        Channel.WriteLine(line);
        string reply = Channel.ReadUntil(heard => Greeting.IdentityIn(heard) is null, patience, mayBeLong: true)
            ?? throw new GarbledException(
                $"The link to {Channel.Port} was lost: no whole reply to {Header(line)} in {patience.TotalSeconds:0.#} s.");
        return ReplyForm().Match(reply) is { Success: true } match ? match : throw Garbled(line);
    }

    private GarbledException Garbled(string line) =>
        new($"The reply from {Channel.Port} to {Header(line)} is garbled: \"{Channel.LastHeard}\".");

    private static string Header(string line) => line.Split(' ', ';')[0];

    [GeneratedRegex("""\A(?:(?<data>[ !#-~]+);)?(?:0|(?<number>-[1-9][0-9]{2})),"(?<text>[ -~]*)"\z""")]
    private static partial Regex ReplyForm();
}
