using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>The loader in an ESP32's ROM, by the "Serial Protocol" of Espressif's esptool manual, with no command that writes.</summary>
internal sealed class StandInLoader(Func<byte[]> readFlash)
{
    private string _received = "";
    private int _syncs;
    private bool _isAttached;

    public byte[] Answer(byte[] bytes)
    {
        string[] frames = (_received + Encoding.Latin1.GetString(bytes)).Split('\u00C0');
        _received = frames[^1];
        return
        [
            .. frames[..^1]
                .Select(frame => frame.Replace("\u00DB\u00DC", "\u00C0", StringComparison.Ordinal))
                .Select(frame => Encoding.Latin1.GetBytes(frame.Replace("\u00DB\u00DD", "\u00DB", StringComparison.Ordinal)))
                .Where(request => request is [0, _, var length, 0, _, _, _, _, .. var data] && data.Length == length)
                .SelectMany(request => Serve(request[1], request[8..])),
        ];
    }

    private static byte[] Reply(byte command, byte[] data, byte status = 0) =>
        [0xC0, 1, command, (byte)(data.Length + 4), 0, 0xDB, 0xDC, 0, 0, 0, .. data, status, 0, 0, 0, 0xC0];

    [SuppressMessage("Security", "CA5351", Justification = "The loader's own digest.")]
    private byte[] Serve(byte command, byte[] data)
    {
        switch (command)
        {
            case 0x08 when data is [0x07, 0x07, 0x12, 0x20, ..] && data.Length == 36:
                // The first only sets the baud rate, and each later one is answered eight times.
                return _syncs++ == 0 ? [] : [.. Enumerable.Repeat(Reply(command, []), 8).SelectMany(reply => reply)];
            case 0x0D when data.Length == 8:
                _isAttached = true;
                return Reply(command, []);
            case 0x0B when data.Length == 24:
                return Reply(command, []);
            case 0x13 when _isAttached && data.Length == 16:
                byte[] digest = MD5.HashData(readFlash().AsSpan(BitConverter.ToInt32(data), BitConverter.ToInt32(data, 4)));
                return Reply(command, Encoding.ASCII.GetBytes(Convert.ToHexStringLower(digest)));
            default:
                return Reply(command, [], status: 1);
        }
    }
}
