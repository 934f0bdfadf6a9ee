namespace NanoUpsampler.Link.Watching;

/// <summary>One answer to STReam:DATA?, known to have come whole. docs/watch.md has the format. Its numbers wrap at 2^30.</summary>
/// <param name="Text">The line as it came.</param>
/// <param name="FirstInput">How many readings came before these.</param>
/// <param name="LeadInputs">How many readings a full lead-in has. A short block is all lead-in.</param>
/// <param name="LeadChecksum">The outputs' checksum at the end of the lead-in.</param>
/// <param name="LeadBiasSums">The bias tracker's state there.</param>
/// <param name="EndChecksum">The outputs' checksum at the end of the block.</param>
/// <param name="Late">Since the stream started.</param>
/// <param name="Clipped">The same.</param>
/// <param name="AdcCodes">As the ADC gave them.</param>
internal sealed record StreamLine(
    string Text,
    int FirstInput,
    int LeadInputs,
    int LeadChecksum,
    long LeadBiasSums,
    int EndChecksum,
    int Late,
    int Clipped,
    int[] AdcCodes)
{
    private const string Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    private const int NumberDigits = 5;
    private const int CodeDigits = 2;
    private const int HeaderDigits = 10 * NumberDigits;

    /// <returns>Null if it is garbled, or something else.</returns>
    public static StreamLine? Parse(string text)
    {
        if (text.Length < HeaderDigits || text.Length % CodeDigits != 0 || !text.All(Digits.Contains))
        {
            return null;
        }

        int[] header = Numbers(text.AsSpan(0, HeaderDigits), NumberDigits);
        int[] codes = Numbers(text.AsSpan(HeaderDigits), CodeDigits);
        bool isWhole = header[^2] == codes.Length && header[^1] == codes.Concat(header[..^1]).Aggregate(0, Checksum.Add);
        return isWhole && header is [var first, var lead, var leadSum, var bias1, var bias2, var endSum, var late, var clipped, _, _]
            ? new(text, first, lead, leadSum, ((long)bias1 << 32) + bias2, endSum, late, clipped, codes)
            : null;
    }

    private static int[] Numbers(ReadOnlySpan<char> text, int digitsEach)
    {
        int[] numbers = new int[text.Length / digitsEach];
        for (int at = 0; at < text.Length; at++)
        {
            numbers[at / digitsEach] = (numbers[at / digitsEach] * Digits.Length) + Digits.IndexOf(text[at], StringComparison.Ordinal);
        }

        return numbers;
    }
}
