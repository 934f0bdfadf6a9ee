namespace NanoUpsampler
{
    /// <summary>Reads a steady voltage through an ADC's noise and spikes, and keeps count of both.</summary>
    internal sealed class LevelMeter
    {
        /// <summary>Levels are in sixteenths of an ADC code.</summary>
        public const int LevelScale = 16;

        /// <summary>A reading is a spike if it is more than this many codes off, which is two steps of an 8-bit DAC.</summary>
        public const int SpikeCodes = 32;

        private const int Readings = 48;
        private const int Quarter = Readings / 4;

        // These are thrown away while the pin's capacitor charges. Their conversions alone, at 37 µs, last 12 time constants of
        // 1 kΩ and 100 nF. A sleep would take a whole tick of 10 ms.
        private const int SettlingReadings = 32;

        // Among 48 readings with Gaussian noise, the middle 24 span 1.276 standard deviations.
        private const int SpreadPerThousandSigma = 1276;

        private const int LargestMedian = 5;

        private readonly LoopbackSweep.AdcReader _read;
        private readonly int[] _readings = new int[Readings];
        private readonly int[] _sorted = new int[Readings];

        // For medians of 1, 3 and 5, at half their size.
        private readonly long[] _squaredErrors = new long[(LargestMedian / 2) + 1];
        private int _spreadSum;
        private int _spreads;
        private int _spikes;
        private int _levelsCounted;
        private int _bitsSeenHigh;
        private int _bitsSeenLow;

        // A rail hides the noise.
        private bool _isAtRail;

        public LevelMeter(LoopbackSweep.AdcReader read) => _read = read;

        /// <summary>The rms noise in thousandths of a code, from the middle half of the readings. Spikes hardly count.</summary>
        public int NoiseThousandths => _spreads == 0 ? 0 : (int)(_spreadSum * 1_000_000L / (_spreads * SpreadPerThousandSigma));

        /// <summary>The share of the readings that were spikes.</summary>
        public int SpikesPerThousand => _levelsCounted == 0 ? 0 : _spikes * 1000 / (_levelsCounted * Readings);

        /// <summary>A mask of the bits that were the same in every level's middle reading.</summary>
        public int UnchangedBits => ~(_bitsSeenHigh & _bitsSeenLow) & AdcCorrection.TopCode;

        /// <summary>The whole rms error, in thousandths of a code, of the median of 1, 3 or 5 successive readings.</summary>
        public int RmsThousandths(int median)
        {
            long square = _levelsCounted == 0 ? 0 : _squaredErrors[median / 2] * 1_000_000 / (_levelsCounted * (Readings / median));
            long root = square;
            while (root > 0 && root > square / root)
            {
                root = (root + (square / root)) / 2;
            }

            return (int)root;
        }

        /// <returns>The mean of the middle half of the readings, less any spikes among them.</returns>
        public int ReadLevel()
        {
            for (int count = 0; count < SettlingReadings; count++)
            {
                _read();
            }

            for (int count = 0; count < Readings; count++)
            {
                _readings[count] = _read();
            }

            int median = Median(_readings, 0, Readings);
            _bitsSeenHigh |= median;
            _bitsSeenLow |= ~median;
            int sum = 0;
            int kept = 0;
            for (int index = Quarter; index < 3 * Quarter; index++)
            {
                if (FixedPoint.Abs(_sorted[index] - median) <= SpikeCodes)
                {
                    sum += _sorted[index];
                    kept++;
                }
            }

            _isAtRail = _sorted[Quarter] == 0 || _sorted[(3 * Quarter) - 1] == AdcCorrection.TopCode;
            if (!_isAtRail)
            {
                _spreadSum += _sorted[(3 * Quarter) - 1] - _sorted[Quarter];
                _spreads++;
            }

            return ((sum * LevelScale) + (kept / 2)) / kept;
        }

        /// <summary>Counts how far the last <see cref="ReadLevel"/>'s readings were from this level.</summary>
        public void CountErrors(int level)
        {
            if (_isAtRail)
            {
                return;
            }

            int code = (level + (LevelScale / 2)) / LevelScale;
            _levelsCounted++;
            for (int size = 1; size <= LargestMedian; size += 2)
            {
                int sum = 0;
                for (int start = 0; start + size <= Readings; start += size)
                {
                    int error = (size == 1 ? _readings[start] : Median(_readings, start, size)) - code;
                    sum += error * error;
                    _spikes += size == 1 && (error > SpikeCodes || error < -SpikeCodes) ? 1 : 0;
                }

                // 48 squares of 12 bits stay below 2^30.
                _squaredErrors[size / 2] += sum;
            }
        }

        /// <summary>The median of up to 48 values. It leaves them in order in <see cref="_sorted"/>.</summary>
        public int Median(int[] values, int start, int count)
        {
            int[] sorted = _sorted;
            for (int index = 0; index < count; index++)
            {
                int value = values[start + index];
                int place = index;
                for (; place > 0 && sorted[place - 1] > value; place--)
                {
                    sorted[place] = sorted[place - 1];
                }

                sorted[place] = value;
            }

            return sorted[count / 2];
        }
    }
}
