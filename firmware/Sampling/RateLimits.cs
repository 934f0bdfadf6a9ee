namespace NanoUpsampler.Firmware
{
    /// <summary>The ADC rates that one kernel, factor and output can hold.</summary>
    internal sealed class RateLimits
    {
        public const int MaxRateHz = 1_000_000;
        public const string TooHigh = "the highest rate that the board can hold is ";
        public const string NotLocked = "the I2S clock cannot stay locked at that rate; the nearest rate that can is ";

        /// <summary>0 if no rate works.</summary>
        public readonly int HighestHz;

        private const int MarginPercent = 3;
        private const string NoRateWorks =
            "No rate works with this kernel, factor and output: the board cannot hold the lowest that the output allows.";

        private readonly int[] _onlyRates;
        private readonly int _usable;

        /// <param name="inputMicroseconds">The least time in which one input and its outputs can be served.</param>
        /// <param name="onlyRates">In rising order; null if any rate will do.</param>
        public RateLimits(int inputMicroseconds, int[] onlyRates = null)
        {
            HighestHz = RateOf(inputMicroseconds);
            _onlyRates = onlyRates;
            if (onlyRates != null)
            {
                while (_usable < onlyRates.Length && onlyRates[_usable] <= HighestHz)
                {
                    _usable++;
                }

                HighestHz = _usable == 0 ? 0 : onlyRates[_usable - 1];
            }
        }

        /// <summary>A measured time, with a margin for what the measurement missed.</summary>
        public static int WithMargin(int microseconds) => microseconds + (((microseconds * MarginPercent) + 99) / 100);

        public static int RateOf(int inputMicroseconds) => inputMicroseconds <= 0 ? MaxRateHz : 1_000_000 / inputMicroseconds;

        /// <summary>The rate itself if it works, or else the nearest that does.</summary>
        public int Nearest(int rateHz)
        {
            if (rateHz >= HighestHz || _onlyRates == null)
            {
                return rateHz < HighestHz ? rateHz : HighestHz;
            }

            int[] rates = _onlyRates;
            int below = 0;
            int above = _usable - 1;
            while (above - below > 1)
            {
                int middle = (below + above) >> 1;
                if (rates[middle] <= rateHz)
                {
                    below = middle;
                }
                else
                {
                    above = middle;
                }
            }

            return rateHz - rates[below] <= rates[above] - rateHz ? rates[below] : rates[above];
        }

        /// <summary>The highest rate that works and is at most this; 0 if there is none.</summary>
        public int NotAbove(int rateHz)
        {
            if (_onlyRates == null)
            {
                return rateHz < HighestHz ? rateHz : HighestHz;
            }

            int count = _usable;
            while (count > 0 && _onlyRates[count - 1] > rateHz)
            {
                count--;
            }

            return count == 0 ? 0 : _onlyRates[count - 1];
        }

        /// <summary>As <see cref="Nearest"/>, but if no rate works it is one for which <see cref="Refusal"/> says so.</summary>
        public int NearestToTry(int rateHz) => HighestHz == 0 ? rateHz : Nearest(rateHz);

        /// <returns>Why the rate does not work, or null if it does.</returns>
        public string Refusal(int rateHz)
        {
            RefusedException.UnlessWithin("The rate", rateHz < MaxRateHz ? rateHz : MaxRateHz, 1, MaxRateHz);
            int nearest = Nearest(rateHz);
            return nearest == rateHz ? null
                : HighestHz == 0 ? NoRateWorks
                : $"{rateHz} Hz is refused: {(rateHz > HighestHz ? TooHigh : NotLocked)}{nearest} Hz.";
        }
    }
}
