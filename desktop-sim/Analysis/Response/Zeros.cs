using System.Numerics;
using MathNet.Numerics;

namespace NanoUpsampler.Analysis;

internal static class Zeros
{
    /// <summary>The time to find them grows with the cube of a table's length.</summary>
    public const int LongestTable = 200;

    /// <summary>The zeros of the table's transfer function, but for any at 0 and infinity.</summary>
    public static Complex[] Of(KernelTable table)
    {
        double[] powers = [.. table.Impulse().AsSpan().Trim(0).ToArray().Reverse().Select(weight => (double)weight)];
        return powers.Length < 2 ? [] : FindRoots.Polynomial(powers);
    }
}
