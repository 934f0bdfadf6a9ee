using System.Text;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Link;

/// <summary>Lines of text over a wire. Whatever the far end does, a read ends in bounded time and memory.</summary>
internal sealed class LineChannel(IWire wire, string port, CancellationToken interrupt) : IDisposable
{
    // Several times the longest reply, which is the largest table.
    private const int LongestLine = 1 << 16;
    private const int ExcerptCharacters = 60;

    // Far slower than the busiest board writes.
    private static readonly TimeSpan SlowestByte = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan RestTime = TimeSpan.FromMilliseconds(40);

    private readonly byte[] _buffer = new byte[4096];
    private string _unread = "";
    private string _lastLine = "";

    public string Port => port;

    /// <summary>What every wait is measured by.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>From no start in particular.</summary>
    public TimeSpan Now => Time.GetElapsedTime(0);

    public string Advice => wire.Advice;

    public TimeSpan BootTime => wire.BootTime;

    /// <summary>More came with no line end than any reply holds, so no line will be read again.</summary>
    public bool IsFlooded => _unread.Length > LongestLine;

    /// <summary>The start of the last thing that came, safe to print; empty if nothing has.</summary>
    public string LastHeard => Excerpt(_unread.Length > 0 ? _unread : _lastLine);

    /// <summary>What has come since the last line that was read.</summary>
    public string Unfinished => _unread;

    public static bool IsText(char character) => character is >= ' ' and <= '~';

    public static string Printable(string text) => string.Concat(text.Select(character => IsText(character) ? character : '?'));

    public static string Excerpt(string text) => Printable(text.Length > ExcerptCharacters ? $"{text[..ExcerptCharacters]}..." : text);

    public void WriteLine(string line)
    {
        try
        {
            wire.Write(Encoding.ASCII.GetBytes(line + "\n"));
        }
        catch (IOException failure)
        {
            throw Lost(failure);
        }
    }

    /// <param name="patience">The longest silence.</param>
    /// <param name="mayBeLong">Whether a line that keeps coming earns more time.</param>
    /// <returns>Null if no whole line came.</returns>
    public string? ReadLine(TimeSpan patience, bool mayBeLong)
    {
        TimeSpan deadline = Now + patience;
        int end;
        while ((end = _unread.IndexOf('\n', StringComparison.Ordinal)) < 0)
        {
            interrupt.ThrowIfCancellationRequested();

            // Judged before the read, so that a reply that came while this process was held up still counts.
            bool isLastTry = Now > deadline;
            int count = Receive();
            if (IsFlooded || (isLastTry && !_unread.Contains('\n', StringComparison.Ordinal)))
            {
                return null;
            }

            if (mayBeLong && count > 0)
            {
                deadline = new[] { deadline + (count * SlowestByte), Now + patience }.Min();
            }
        }

        (string line, _unread) = (_unread[..end].TrimEnd('\r'), _unread[(end + 1)..]);
        _lastLine = line.Length > 0 ? line : _lastLine;
        return line;
    }

    /// <summary>Skips the lines that are not wanted.</summary>
    /// <returns>Null if none came that is.</returns>
    public string? ReadUntil(Func<string, bool> isWanted, TimeSpan patience, bool mayBeLong)
    {
        TimeSpan deadline = Now + patience;
        while (ReadLine(deadline - Now, mayBeLong) is string line)
        {
            if (isWanted(line))
            {
                return line;
            }

            if (Now > deadline)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>Lets a moment pass, between two queries that are asked again and again.</summary>
    public void Rest()
    {
        for (TimeSpan end = Now + RestTime; Now < end && !IsFlooded; Receive())
        {
            interrupt.ThrowIfCancellationRequested();
        }
    }

    public void Dispose() => wire.Dispose();

    private int Receive()
    {
        try
        {
            int count = wire.Read(_buffer);
            _unread += Encoding.Latin1.GetString(_buffer, 0, count);
            return count;
        }
        catch (IOException failure)
        {
            throw Lost(failure);
        }
    }

    private LinkException Lost(IOException failure) =>
        new($"The link to {port} was lost: it was closed or unplugged at the far end.", failure);
}
