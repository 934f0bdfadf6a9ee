namespace NanoUpsampler.Link.Flashing;

/// <summary>Bytes that belong at an address in the chip's flash.</summary>
internal sealed record FlashPart(int Address, byte[] Bytes)
{
    private const int SectorBytes = 4096;

    /// <summary>Erased flash for the whole sectors between two addresses, in parts that nanoff can write.</summary>
    public static IEnumerable<FlashPart> Blanks(int start, int end)
    {
        for (int address = RoundUp(start, SectorBytes); address < end;)
        {
            int next = Math.Min(RoundUp(address + 1, Nanoff.MostBlankBytes), end);
            yield return new FlashPart(address, [.. Enumerable.Repeat((byte)0xFF, next - address)]);
            address = next;
        }
    }

    private static int RoundUp(int address, int unit) => (address + unit - 1) / unit * unit;
}
