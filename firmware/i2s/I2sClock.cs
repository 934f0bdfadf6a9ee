namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The frame rates that the I2S clock makes exactly. It is 160 MHz / 256 over a divider N + b/a, and shares its crystal
    /// with the microsecond timer. At any other rate the two drift apart, until the buffers run dry or a write blocks.
    /// </summary>
    internal static class I2sClock
    {
        private const int UndividedHz = 625_000;
        private const int SmallestDivider = 2;
        private const int LargestDivider = 255;
        private const int LargestDenominator = 63;

        // More than there are, at factor 1.
        private const int MostRates = 400;

        /// <summary>The ADC rates whose frame rates lock at this factor, in rising order.</summary>
        public static int[] LockedRates(int factor)
        {
            // In lowest terms the divider's denominator is the frame rate over a divisor of 625,000, which is 2^3 × 5^7.
            int[] rates = new int[MostRates];
            int count = 0;
            for (int fives = 1; UndividedHz % fives == 0; fives *= 5)
            {
                for (int divisor = fives; UndividedHz % divisor == 0; divisor *= 2)
                {
                    for (int denominator = 1; denominator <= LargestDenominator; denominator++)
                    {
                        int frameRate = divisor * denominator;
                        count = frameRate % factor == 0 && Divides(frameRate) ? Insert(rates, count, frameRate / factor) : count;
                    }
                }
            }

            int[] found = new int[count];
            System.Array.Copy(rates, found, count);
            return found;
        }

        // ESP-IDF rounds a fraction of 61/63 or more up to the next whole divider.
        private static bool Divides(int frameRate) =>
            UndividedHz / frameRate is >= SmallestDivider and <= LargestDivider
            && UndividedHz % frameRate * LargestDenominator < (LargestDenominator - 2) * frameRate;

        private static int Insert(int[] rates, int count, int rate)
        {
            int at = count;
            while (at > 0 && rates[at - 1] > rate)
            {
                at--;
            }

            if (at > 0 && rates[at - 1] == rate)
            {
                return count;
            }

            System.Array.Copy(rates, at, rates, at + 1, count - at);
            rates[at] = rate;
            return count + 1;
        }
    }
}
