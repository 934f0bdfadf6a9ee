using System.Net.Sockets;
using System.Runtime.InteropServices;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board.Serving;

/// <summary>
/// One client's turn at the UART. It lasts until the firmware has obeyed and answered all that the client sent,
/// so the next client inherits no half line and no reply. Nothing here blocks.
/// </summary>
internal sealed class ClientSession(Socket socket, Uart uart) : IDisposable
{
    // Past this, the rest waits in the client's own socket.
    private const int MostBytesOnTheWire = 1 << 16;

    // Clients such as lxi-tools take whatever one read gives them for the whole reply, so a line waits for its end.
    // After half a second of the board's time it goes out as it is, or a long one would be taken for silence.
    private const int MostPumpsForALine = 250;

    private readonly byte[] _received = new byte[4096];
    private readonly List<byte> _replies = [];
    private bool _closingQuerySent;
    private int _pumpsWaited;

    /// <summary>The client will send no more. It may still be listening.</summary>
    public bool IsLeaving { get; private set; }

    /// <summary>It has sent so much that, if it has left, that cannot be seen yet.</summary>
    public bool HasBacklog => uart.BytesOnTheWire >= MostBytesOnTheWire / 2;

    // Cancels a half line, and asks what no client would. Commands run in order, so its answer is the session's last.
    private static ReadOnlySpan<byte> ClosingQuery => "\u0003*OPC?;SYST:VERS?;VERS?;*OPC?\n"u8;

    private static ReadOnlySpan<byte> ClosingAnswer => "1;1999.0;1999.0;1\n"u8;

    /// <summary>Moves what is ready, in both directions.</summary>
    /// <returns>False when the session is over.</returns>
    public bool Pump()
    {
        while (!IsLeaving && uart.BytesOnTheWire < MostBytesOnTheWire && socket.Poll(0, SelectMode.SelectRead))
        {
            int count = socket.Receive(_received, SocketFlags.None, out SocketError error);
            uart.Send(_received.AsSpan(0, count));
            IsLeaving = count == 0 && error != SocketError.WouldBlock;
        }

        // Only into an empty ring, where it cannot be lost.
        if (IsLeaving && !_closingQuerySent && uart.BytesToRead == 0 && uart.BytesOnTheWire == 0)
        {
            uart.Send(ClosingQuery);
            _closingQuerySent = true;
        }

        return PassReplies();
    }

    public void Dispose() => socket.Dispose();

    private bool PassReplies()
    {
        _replies.AddRange(uart.Receive());
        ReadOnlySpan<byte> replies = CollectionsMarshal.AsSpan(_replies);
        bool isOver = _closingQuerySent && replies.EndsWith(ClosingAnswer);
        int count = replies.Length - (_closingQuerySent ? ClosingAnswer.Length : 0);
        _pumpsWaited = count > 0 ? _pumpsWaited + 1 : 0;
        if (count > 0 && !isOver && _pumpsWaited < MostPumpsForALine)
        {
            count = replies[..count].LastIndexOf((byte)'\n') + 1;
        }

        if (count > 0)
        {
            _pumpsWaited = 0;

            // As on a serial line, what a client has left no room for is lost.
            socket.Send(replies[..count], SocketFlags.None, out _);
            _replies.RemoveRange(0, count);
        }

        return !isOver;
    }
}
