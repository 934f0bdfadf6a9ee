using System.Numerics;

namespace NanoUpsampler.Link.Watching;

/// <summary>The stream's checksums: polynomials in one multiplier, modulo 2^30.</summary>
internal static class Checksum
{
    public const int Mask = (1 << 30) - 1;

    private const int Multiplier = 1021;

    public static int Add(int sum, int number) => ((sum * Multiplier) + number) & Mask;

    /// <param name="sum">The checksum before these outputs.</param>
    /// <param name="codes">Unsigned.</param>
    /// <param name="usesI2s">Whether they went out as frames.</param>
    public static int AddOutputs(int sum, ReadOnlySpan<int> codes, bool usesI2s)
    {
        foreach (int code in codes)
        {
            sum = Add(sum, Term(code, usesI2s));
        }

        return sum;
    }

    /// <summary>Finds the smallest change of one code that moves the checksum of all of them by <paramref name="difference"/>.</summary>
    /// <returns>Null if there is none.</returns>
    public static (int Index, int Code)? Explain(int difference, int[] codes, bool usesI2s)
    {
        // The last code's weight is 1, and each earlier one's is the multiplier times more. So divide by that, going back.
        int inverse = (int)BigInteger.ModPow(Multiplier, Mask / 2, Mask + 1);
        (int Index, int Code)? best = null;
        for (int index = codes.Length - 1; index >= 0; index--, difference *= inverse)
        {
            var (high, low) = Math.DivRem((Term(codes[index], usesI2s) + difference) & Mask, Multiplier);
            int code = usesI2s ? ((high << 8) | low) ^ 0x8000 : low;
            bool isCode = low <= byte.MaxValue && high <= (usesI2s ? byte.MaxValue : 0);
            if (isCode && (best is not var (bestIndex, bestCode) || Math.Abs(code - codes[index]) < Math.Abs(bestCode - codes[bestIndex])))
            {
                best = (index, code);
            }
        }

        return best;
    }

    // A frame counts as its two bytes, in two's complement.
    private static int Term(int code, bool usesI2s) => usesI2s ? (Multiplier * ((code >> 8) ^ 0x80)) + (code & 0xFF) : code;
}
