using System.Net;
using System.Net.Sockets;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board.Serving;

/// <summary>A loopback TCP port that gives a UART to one client at a time, in the order in which they came.</summary>
internal sealed class ConsoleServer : IDisposable
{
    private const int MostWaiting = 64;

    // Long enough for a client that is about to close, and short enough that the next is told before it gives up.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly Socket _listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly Queue<(Socket Client, long Since)> _waiting = new();
    private ClientSession? _session;

    /// <param name="port">0 for any that is free.</param>
    /// <exception cref="RefusedException">The port is taken or forbidden.</exception>
    public ConsoleServer(int port)
    {
        try
        {
            _listener.Bind(new IPEndPoint(IPAddress.Loopback, port));
            _listener.Listen();
            _listener.Blocking = false;
        }
        catch (SocketException failure)
        {
            _listener.Dispose();
            string cause = failure.SocketErrorCode == SocketError.AddressAlreadyInUse ? "it is in use" : failure.Message;
            throw new RefusedException($"Cannot listen on port {port}: {cause}. Choose another, or 0 for any that is free.");
        }
    }

    public IPEndPoint Address => (IPEndPoint)_listener.LocalEndPoint!;

    /// <summary>What a client's wait for its turn is measured by.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    public bool HasClient => _session is not null;

    /// <summary>A client waits for the board to work through what another has sent, so there is no time to lose.</summary>
    public bool IsHandingOver => _session is { IsLeaving: true } or { HasBacklog: true } && _waiting.Count > 0;

    /// <summary>Does what can be done without blocking.</summary>
    public void Pump(Uart uart)
    {
        Accept();
        if (_session is null && _waiting.TryDequeue(out var next))
        {
            _session = new ClientSession(next.Client, uart);
        }

        if (_session?.Pump() is false)
        {
            _session.Dispose();
            _session = null;
        }

        while (_session is { IsLeaving: false } && _waiting.TryPeek(out next) && Time.GetElapsedTime(next.Since) > LongestWait)
        {
            using Socket client = _waiting.Dequeue().Client;
            client.Send("The board is in use by another client.\n"u8, SocketFlags.None, out _);
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        _session?.Dispose();
        foreach (var (client, _) in _waiting)
        {
            client.Dispose();
        }
    }

    private void Accept()
    {
        Socket? client = null;
        try
        {
            if (_waiting.Count < MostWaiting && _listener.Poll(0, SelectMode.SelectRead))
            {
                client = _listener.Accept();
                (client.Blocking, client.NoDelay) = (false, true);
                _waiting.Enqueue((client, Time.GetTimestamp()));
            }
        }
        catch (SocketException)
        {
            // It gave up before it was accepted.
            client?.Dispose();
        }
    }
}
