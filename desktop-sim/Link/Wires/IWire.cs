namespace NanoUpsampler.Link.Wires;

/// <summary>Bytes to and from a board. Once the link is lost, both calls throw an <see cref="IOException"/>.</summary>
internal interface IWire : IDisposable
{
    /// <summary>The longest that a read waits, so that its caller can notice Ctrl-C.</summary>
    const int ReadMilliseconds = 50;

    /// <summary>What to check when nothing sensible comes back.</summary>
    string Advice { get; }

    /// <summary>How long a board may take to answer, if opening the wire has reset it.</summary>
    TimeSpan BootTime { get; }

    /// <param name="port">A serial port's name, or tcp:HOST:PORT.</param>
    /// <param name="timeout">For connecting, and for each write.</param>
    /// <param name="interrupt">Gives up connecting.</param>
    static IWire Open(string port, TimeSpan timeout, CancellationToken interrupt) =>
        port.StartsWith(TcpWire.Prefix, StringComparison.OrdinalIgnoreCase)
            ? TcpWire.Connect(port, timeout, interrupt)
            : SerialWire.Open(port, timeout, SerialWire.ConsoleBaudRate, " A virtual board is at tcp:HOST:PORT.");

    void Write(byte[] bytes);

    /// <returns>The count of bytes read; 0 if none came in time.</returns>
    int Read(byte[] buffer);
}
