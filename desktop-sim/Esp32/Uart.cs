namespace NanoUpsampler.Esp32;

/// <summary>
/// A UART and its driver: bytes take their time on the wire, the receive ring drops what does not fit, and a full FIFO blocks the
/// writer.
/// </summary>
internal sealed class Uart(Clock clock)
{
    private const int FifoBytes = 128;
    private const int BitsPerByte = 10;

    private readonly Queue<(byte Value, long ArrivesAt)> _incoming = new();
    private readonly Queue<(byte Value, long ArrivesAt)> _outgoing = new();
    private readonly Queue<byte> _ring = new();
    private long _incomingEnd;
    private long _outgoingEnd;
    private long _byteNanoseconds = ByteTime(115_200);
    private int _ringBytes;

    /// <summary>With this many bytes in the ring, each receive posts a managed event.</summary>
    public int EventThreshold { get; set; }

    public long EventsPosted { get; private set; }

    public long BytesDropped { get; private set; }

    public long BlockedWrites { get; private set; }

    /// <summary>Bytes that the host has sent and that are still on their way.</summary>
    public int BytesOnTheWire => _incoming.Count;

    public int BytesToRead
    {
        get
        {
            Deliver();
            return _ring.Count;
        }
    }

    /// <summary>The host sends. The bytes arrive no faster than the baud rate.</summary>
    public void Send(ReadOnlySpan<byte> bytes)
    {
        _incomingEnd = Math.Max(_incomingEnd, clock.Now);
        foreach (byte value in bytes)
        {
            clock.Interruptions.ReceiveByte(_incomingEnd, _incomingEnd + _byteNanoseconds);
            _incoming.Enqueue((value, _incomingEnd += _byteNanoseconds));
        }
    }

    /// <summary>The host takes the bytes that have reached it.</summary>
    public byte[] Receive()
    {
        var arrived = new List<byte>();
        while (_outgoing.TryPeek(out var next) && next.ArrivesAt <= clock.Now)
        {
            arrived.Add(_outgoing.Dequeue().Value);
        }

        return [.. arrived];
    }

    public void Open(int baudRate, int ringBytes)
    {
        Deliver();
        (_byteNanoseconds, _ringBytes) = (ByteTime(baudRate), ringBytes);
    }

    public void Read(Span<byte> bytes)
    {
        if (bytes.Length > BytesToRead)
        {
            throw new TimeoutException("The driver would wait here for bytes that have not come.");
        }

        foreach (ref byte value in bytes)
        {
            value = _ring.Dequeue();
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        _outgoingEnd = Math.Max(_outgoingEnd, clock.Now);
        foreach (byte value in bytes)
        {
            _outgoing.Enqueue((value, _outgoingEnd += _byteNanoseconds));
        }

        long blocked = _outgoingEnd - clock.Now - (FifoBytes * _byteNanoseconds);
        BlockedWrites += blocked > 0 ? 1 : 0;
        clock.Wait(blocked);
    }

    private static long ByteTime(int baudRate) => BitsPerByte * 1_000_000_000L / baudRate;

    private void Deliver()
    {
        while (_incoming.TryPeek(out var next) && next.ArrivesAt <= clock.Now)
        {
            _incoming.Dequeue();
            if (_ring.Count < _ringBytes)
            {
                _ring.Enqueue(next.Value);
            }
            else
            {
                BytesDropped++;
            }

            EventsPosted += _ringBytes > 0 && _ring.Count >= EventThreshold ? 1 : 0;
        }
    }
}
