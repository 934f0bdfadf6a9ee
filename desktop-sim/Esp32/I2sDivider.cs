namespace NanoUpsampler.Esp32;

/// <summary>The divider from 160 MHz to an I2S master clock of 256 times the frame rate, as ESP-IDF chooses it.</summary>
internal readonly record struct I2sDivider(long Numerator, long Denominator)
{
    private const long SourceHz = 160_000_000;
    private const int ClocksPerFrame = 256;
    private const int LargestDenominator = 63;

    public double FrameRateHz => (double)SourceHz * Denominator / (ClocksPerFrame * Numerator);

    public static I2sDivider For(int frameRateHz)
    {
        long wanted = (long)frameRateHz * ClocksPerFrame;
        var (whole, rest) = Math.DivRem(SourceHz, Math.Max(wanted, 1));
        if (whole is < 2 or > 255)
        {
            throw new ArgumentException($"No I2S divider gives {frameRateHz} Hz.", nameof(frameRateHz));
        }

        if (rest >= wanted - (wanted / LargestDenominator * 2))
        {
            return new(whole + 1, 1);
        }

        var (numerator, denominator) = Enumerable.Range(2, LargestDenominator - 1)
            .Select(a => (B: ((a * rest) + (wanted / 2)) / wanted, A: (long)a))
            .MinBy(fraction => Math.Abs((wanted * fraction.B) - (rest * fraction.A)));
        return new((whole * denominator) + numerator, denominator);
    }

    public long NanosecondsFor(long frames) =>
        (long)((Int128)frames * ClocksPerFrame * Numerator * 1_000_000_000 / (SourceHz * Denominator));
}
