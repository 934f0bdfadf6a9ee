using System.Buffers.Binary;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Link.Flashing;

/// <summary>
/// Asks the loader in the chip's ROM what the flash holds, which nanoff cannot. It never writes.
/// The protocol is the "Serial Protocol" of Espressif's esptool manual.
/// </summary>
internal sealed class RomLoader(IWire wire, CancellationToken interrupt)
{
    public const int BaudRate = 115_200;

    private const int SyncTries = 5;
    private const int HeaderBytes = 8;
    private const int StatusBytes = 4;
    private const int LongestReply = 64;

    // SLIP, which frames each packet.
    private const byte End = 0xC0;
    private const byte Escape = 0xDB;
    private const byte EscapedEnd = 0xDC;
    private const byte EscapedEscape = 0xDD;

    private static readonly TimeSpan SyncPatience = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ReplyPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan DigestPatience = TimeSpan.FromSeconds(30);

    private enum Command : byte
    {
        Sync = 0x08,
        SetFlashSizes = 0x0B,
        AttachFlash = 0x0D,
        FlashMd5 = 0x13,
    }

    /// <returns>False if the chip is not in its loader.</returns>
    public bool Connect(int flashMegabytes)
    {
        // The loader finds the baud rate from this pattern, and may miss the first.
        byte[] pattern = [0x07, 0x07, 0x12, 0x20, .. Enumerable.Repeat((byte)0x55, 32)];

        // An unused number, the bytes in the flash, a block, a sector and a page, and the mask of the status register.
        byte[] sizes = Words(0, flashMegabytes << 20, 65536, 4096, 256, 0xFFFF);
        return Enumerable.Range(0, SyncTries).Any(_ => Ask(Command.Sync, pattern, SyncPatience) is not null)
            && Ask(Command.AttachFlash, Words(0, 0), ReplyPatience) is not null
            && Ask(Command.SetFlashSizes, sizes, ReplyPatience) is not null;
    }

    /// <exception cref="LinkException">The loader does not say.</exception>
    [SuppressMessage("Security", "CA5351", Justification = "It is the only digest that the loader has, and guards against no attacker.")]
    public bool Holds(FlashPart part) =>
        Ask(Command.FlashMd5, Words(part.Address, part.Bytes.Length, 0, 0), DigestPatience) is byte[] digest
            ? Encoding.ASCII.GetString(digest).Equals(Convert.ToHexString(MD5.HashData(part.Bytes)), StringComparison.OrdinalIgnoreCase)
            : throw new LinkException("The chip's loader gave no digest of the flash.");

    private static byte[] Words(params int[] words)
    {
        byte[] bytes = new byte[words.Length * sizeof(int)];
        for (int index = 0; index < words.Length; index++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(index * sizeof(int)), words[index]);
        }

        return bytes;
    }

    private static byte[] Escaped(byte next) => next switch
    {
        End => [Escape, EscapedEnd],
        Escape => [Escape, EscapedEscape],
        _ => [next],
    };

    /// <returns>The reply's data; null if none came, or it reports a failure.</returns>
    private byte[]? Ask(Command command, byte[] data, TimeSpan patience)
    {
        byte[] request = [0, (byte)command, (byte)data.Length, 0, .. Words(0), .. data];
        wire.Write([End, .. request.SelectMany(Escaped), End]);
        byte[]? reply = Packets(patience)
            .FirstOrDefault(packet => packet.Length >= HeaderBytes + StatusBytes && packet[0] == 1 && packet[1] == (byte)command);
        return reply?[^StatusBytes] == 0 ? reply[HeaderBytes..^StatusBytes] : null;
    }

    private IEnumerable<byte[]> Packets(TimeSpan patience)
    {
        var clock = Stopwatch.StartNew();
        var packet = new List<byte>();
        byte[] buffer = new byte[4096];
        for (bool isLastTry = false; !isLastTry;)
        {
            interrupt.ThrowIfCancellationRequested();
            isLastTry = clock.Elapsed > patience;
            int count = wire.Read(buffer);

            // An escaped byte keeps its place but not its value, since no part of a reply that matters here can hold one.
            foreach (byte next in buffer[..count].Where(next => next != Escape))
            {
                if (next == End)
                {
                    yield return [.. packet];
                    packet.Clear();
                }
                else if (packet.Count < LongestReply)
                {
                    packet.Add(next);
                }
            }
        }
    }
}
