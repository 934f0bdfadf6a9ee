using NanoUpsampler.Link;
using NanoUpsampler.Link.Wires;
using NanoUpsampler.Tests.Board;

namespace NanoUpsampler.Tests.Link;

/// <summary>A wire to a <see cref="Rig"/>, which runs while its client waits. So the client is slow only if a test says so.</summary>
internal sealed class RigWire(Rig rig) : IWire
{
    private readonly Queue<byte> _received = new();

    public string Advice => "";

    public TimeSpan BootTime => TimeSpan.Zero;

    /// <summary>The virtual time that each read lets pass. A USB adapter holds bytes back for about this long.</summary>
    public double LatencySeconds { get; set; } = 0.016;

    /// <summary>What arrives of each byte that the board sends.</summary>
    public Func<byte, byte[]> FromBoard { get; set; } = value => [value];

    public Func<byte, byte[]> ToBoard { get; set; } = value => [value];

    /// <summary>With a timeout that a loaded machine cannot run into.</summary>
    public RemoteBoard Connect(double timeoutSeconds = 60) =>
        new(new ScpiClient(new LineChannel(this, "the rig", CancellationToken.None), TimeSpan.FromSeconds(timeoutSeconds)));

    public void Write(byte[] bytes) => rig.Chip.Uart.Send([.. bytes.SelectMany(ToBoard)]);

    public int Read(byte[] buffer)
    {
        foreach (byte value in rig.Run(LatencySeconds).Chip.Uart.Receive().SelectMany(FromBoard))
        {
            _received.Enqueue(value);
        }

        int count = 0;
        while (count < buffer.Length && _received.TryDequeue(out buffer[count]))
        {
            count++;
        }

        return count;
    }

    public void Dispose()
    {
    }
}
