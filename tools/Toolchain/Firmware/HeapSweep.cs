namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>The least heap in which a program works, and the larger ones in which it fails even so.</summary>
internal sealed record HeapSweep(int LeastBytes, IReadOnlyList<int> Failures)
{
    public const int MostBytes = 128 * 1024;
    public const int StepBytes = 256;

    // A program that is short of one block fails at scattered sizes. One that fails at so many in a row is short of memory.
    private const int FailuresInARow = 16;

    public int Sizes => ((MostBytes - LeastBytes) / StepBytes) + 1;

    /// <summary>Tries each size, from the largest down.</summary>
    public static HeapSweep Run(Func<int, bool> worksIn)
    {
        int least = MostBytes + StepBytes;
        List<int> failures = [];
        for (int bytes = MostBytes; least - bytes <= FailuresInARow * StepBytes; bytes -= StepBytes)
        {
            if (bytes == 0)
            {
                throw new CheckFailedException("The program works with next to no heap, so this nanoCLR ignores NANOCLR_HEAP.");
            }

            if (worksIn(bytes))
            {
                least = bytes;
            }
            else
            {
                failures.Add(bytes);
            }
        }

        return new HeapSweep(least, [.. failures.Where(bytes => bytes > least)]);
    }
}
