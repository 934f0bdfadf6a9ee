namespace NanoUpsampler
{
    /// <summary>
    /// The polynomial through the nearest base points. An even number of them surrounds the output.
    /// An odd number is centred on the nearest input, which keeps the phase linear.
    /// </summary>
    internal static class LagrangeKernel
    {
        public const int FewestPoints = 2;
        public const int MostPoints = 8;

        public static long[] Build(int points, int factor)
        {
            bool odd = points % 2 == 1;
            int centre = factor == 1 ? 0 : (points * factor / 2) - (odd ? 0 : 1);
            long[] impulse = new long[(2 * centre) + 1];
            for (int n = 0; n <= centre; n++)
            {
                // Base points are counted from the impulse, which lies n / factor inputs before the output.
                int anchor = odd ? ((2 * n) + factor) / (2 * factor) : n / factor;
                int first = anchor - ((points - 1) / 2);
                long weight = Basis(first, points, n, factor);
                if (odd && 2 * n % (2 * factor) == factor)
                {
                    // Half way, the response jumps. The mean of both sides keeps the table symmetric.
                    weight = (weight + Basis(first - 1, points, n, factor)) / 2;
                }

                impulse[centre - n] = impulse[centre + n] = weight;
            }

            return impulse;
        }

        // The polynomial that is 1 at point 0 and 0 at the others. The divisor is at most 7! × 64^7, below 2^55.
        private static long Basis(int first, int points, int n, int factor)
        {
            if (first > 0)
            {
                return 0;
            }

            long dividend = 1;
            long divisor = 1;
            for (int point = first; point < first + points; point++)
            {
                if (point != 0)
                {
                    dividend *= point < 0 ? n - (point * factor) : (point * factor) - n;
                    divisor *= FixedPoint.Abs(point * factor);
                }
            }

            return FixedPoint.Ratio(dividend, divisor);
        }
    }
}
