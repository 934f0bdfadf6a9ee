using System.Globalization;
using System.Net.Sockets;

namespace NanoUpsampler.Link.Wires;

/// <summary>A virtual board, or a real one behind a serial-to-network bridge.</summary>
internal sealed class TcpWire(NetworkStream stream) : IWire
{
    public const string Prefix = "tcp:";

    public string Advice => "Check that the port is the one that 'upsampler board' printed.";

    public TimeSpan BootTime => TimeSpan.Zero;

    public static TcpWire Connect(string address, TimeSpan timeout, CancellationToken interrupt)
    {
        var (host, port) = Parse(address);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = (int)timeout.TotalMilliseconds };
        try
        {
            // On a thread of its own, since neither a name lookup nor a blocking connect takes a timeout.
            Task connecting = Task.Factory.StartNew(
                () => socket.Connect(host, port), interrupt, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return connecting.Wait(timeout, interrupt)
                ? new TcpWire(new NetworkStream(socket, ownsSocket: true))
                : throw new TimeoutException($"no answer in {timeout.TotalSeconds:0.#} s");
        }
        catch (Exception failure) when (failure is AggregateException or TimeoutException or IOException)
        {
            socket.Dispose();
            string cause = failure.GetBaseException() switch
            {
                SocketException { SocketErrorCode: SocketError.ConnectionRefused } =>
                    $"the connection was refused. 'upsampler board --listen {port}' starts a virtual board",
                SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } =>
                    $"the host '{host}' was not found",
                var other => other.Message.TrimEnd('.'),
            };
            throw new LinkException($"Cannot connect to {address}: {cause}.", failure);
        }
    }

    public void Write(byte[] bytes) => stream.Write(bytes);

    public int Read(byte[] buffer) =>
        !stream.Socket.Poll(TimeSpan.FromMilliseconds(IWire.ReadMilliseconds), SelectMode.SelectRead) ? 0
        : stream.Read(buffer) is > 0 and int count ? count
        : throw new EndOfStreamException();

    public void Dispose() => stream.Dispose();

    private static (string Host, int Port) Parse(string address)
    {
        int colon = address.LastIndexOf(':');
        string host = address[Prefix.Length..Math.Max(colon, Prefix.Length)].Trim('[', ']');
        bool hasPort = ushort.TryParse(address.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port);
        return host.Length > 0 && hasPort && port > 0
            ? (host, port)
            : throw new LinkException($"'{address}' is not tcp:HOST:PORT with a port from 1 to 65535, such as tcp:127.0.0.1:5025.");
    }
}
