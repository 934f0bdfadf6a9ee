using NanoUpsampler.Tests.Board;

namespace NanoUpsampler.Tests.Link;

/// <summary>A wire to a <see cref="Rig"/>, which runs while its client waits. So the client is slow only if a test says so.</summary>
internal sealed class RigWire(Rig rig) : SimulatedWire
{
    /// <summary>The virtual time that each read lets pass. A USB adapter holds bytes back for about this long.</summary>
    public double LatencySeconds { get; set; } = 0.016;

    /// <summary>How much faster the client's clock runs than the board's, so that a timeout takes less simulating.</summary>
    public double Haste { get; init; } = 1;

    /// <summary>What arrives of each byte that the board sends.</summary>
    public Func<byte, byte[]> FromBoard { get; set; } = value => [value];

    public Func<byte, byte[]> ToBoard { get; set; } = value => [value];

    public override void Write(byte[] bytes) => rig.Chip.Uart.Send([.. bytes.SelectMany(ToBoard)]);

    protected override IEnumerable<byte> Wait()
    {
        Now += TimeSpan.FromSeconds(LatencySeconds * Haste);
        return rig.Run(LatencySeconds).Chip.Uart.Receive().SelectMany(FromBoard);
    }
}
