using System.Net;
using System.Net.Sockets;
using System.Text;

namespace NanoUpsampler.Tests.Link;

/// <summary>A console client that shares no code with the device command.</summary>
internal sealed class RawClient : IDisposable
{
    private readonly StreamReader _reader;

    public RawClient(int port)
    {
        Socket.Connect(IPAddress.Loopback, port);
        _reader = new StreamReader(new NetworkStream(Socket, ownsSocket: false), Encoding.Latin1);
    }

    public Socket Socket { get; } =
        new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { ReceiveTimeout = 60_000, NoDelay = true };

    public void Send(string text) => Socket.Send(Encoding.Latin1.GetBytes(text));

    public string? ReadLine() => _reader.ReadLine();

    public string ReadToEnd() => _reader.ReadToEnd();

    public string Ask(string line)
    {
        Send(line + "\n");
        return ReadLine() ?? throw new EndOfStreamException();
    }

    public void Dispose()
    {
        _reader.Dispose();
        Socket.Dispose();
    }
}
