namespace NanoUpsampler
{
    /// <summary>Q30 arithmetic for the table builders. With no floating point, every runtime builds the same bits.</summary>
    internal static class FixedPoint
    {
        public const int Bits = 30;
        public const long One = 1L << Bits;

        // Q28, so that π² times a Q30 term stays below 2^62.
        private const int AngleBits = 28;
        private const long PiSquared = 2649351758;

        // At an angle of π, the first term left out is below 2^-34.
        private const int SeriesTerms = 10;

        public static long Abs(long value) => value < 0 ? -value : value;

        /// <summary>The quotient to the nearest integer, halves away from zero. The divisor is positive.</summary>
        public static long DivideRounded(long dividend, long divisor) =>
            (dividend + (dividend < 0 ? -(divisor / 2) : divisor / 2)) / divisor;

        public static long Multiply(long left, long right) => DivideRounded(left * right, One);

        /// <summary>The quotient in Q30, by long division, for any positive divisor below 2^57.</summary>
        public static long Ratio(long dividend, long divisor)
        {
            const int DigitBits = 6;
            long quotient = 0;
            for (int bits = DigitBits; bits <= Bits; bits += DigitBits)
            {
                quotient = (quotient + (dividend / divisor)) << DigitBits;
                dividend = (dividend % divisor) << DigitBits;
            }

            return quotient + DivideRounded(dividend, divisor);
        }

        /// <summary>sin(x)/x, for x = π × numerator / denominator up to π.</summary>
        public static long Sinc(int numerator, int denominator) => Series(numerator, denominator, 1);

        /// <summary>cos(x), for x = π × numerator / denominator up to π.</summary>
        public static long Cosine(int numerator, int denominator) => Series(numerator, denominator, 0);

        // Taylor's series from its last term back. The two differ only in where the factorials start.
        private static long Series(long numerator, long denominator, int start)
        {
            long angleSquared = DivideRounded(PiSquared * numerator * numerator, denominator * denominator);
            long sum = One;
            for (int n = (2 * SeriesTerms) + start; n > start; n -= 2)
            {
                sum = One - DivideRounded(angleSquared * sum, (long)(n * (n - 1)) << AngleBits);
            }

            return sum;
        }
    }
}
