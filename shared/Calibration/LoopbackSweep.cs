namespace NanoUpsampler
{
    /// <summary>
    /// What a 12-bit ADC reads at each code of an 8-bit DAC that is wired to it. The DAC is the standard: the correction
    /// turns the reading for DAC code d into 16 d, which an upsampler at unit gain turns back into d.
    /// </summary>
    internal sealed class LoopbackSweep
    {
        public const int DacCodes = 256;
        public const int AdcCodesPerDacCode = (AdcCorrection.TopCode + 1) / DacCodes;

        /// <summary>Levels are in sixteenths of an ADC code.</summary>
        public const int LevelScale = 16;

        /// <summary>The mean reading at each DAC code, times <see cref="LevelScale"/>.</summary>
        public readonly ushort[] Levels = new ushort[DacCodes];

        /// <summary>The ADC's rms noise in thousandths of a code, where it is not at a rail. Stray readings do not count.</summary>
        public readonly int NoiseThousandths;

        private const int ReadingsPerCode = 48;
        private const int Quarter = ReadingsPerCode / 4;

        // Among 48 readings with Gaussian noise, the middle 24 span 1.276 standard deviations.
        private const int SpreadPerThousandSigma = 1276;

        // Codes are visited this far apart, so that drift or a slow signal cannot pass for the DAC's ramp. It is odd, so all are.
        private const int Stride = 157;

        // In ADC codes. A sound chip has noise of 2 to 20, spans nearly all 4096, and rises 13 to 30 for each DAC code.
        private const int MostNoise = 60;
        private const int LeastSpan = 2400;
        private const int LargestRise = 200;
        private const int LargestFall = 48;
        private const int QuietSpan = 200;
        private const int SaturatedWithin = 2;

        // A correction holds if no more than a few DAC codes are off by more than one and a half of their steps.
        private const int LargestError = 24;
        private const int MostCodesOff = 8;

        // Beyond the ends of what was measured, the curve goes on with the slope of its last this many DAC codes.
        private const int EndSlopeCodes = 8;

        // The DAC codes between which the ADC is not saturated. A level beyond them says nothing of the voltage.
        private readonly int _first;
        private readonly int _last = DacCodes - 1;

        /// <summary>Sweeps. It takes 12,288 readings.</summary>
        public LoopbackSweep(DacWriter write, AdcReader read)
        {
            int[] sorted = new int[ReadingsPerCode];
            int spreadSum = 0;
            int spreads = 0;
            for (int step = 0; step < DacCodes; step++)
            {
                int dacCode = step * Stride % DacCodes;
                write(dacCode);
                Levels[dacCode] = (ushort)ReadLevel(read, sorted);
                int lowerQuartile = sorted[Quarter];
                int upperQuartile = sorted[(3 * Quarter) - 1];
                if (lowerQuartile > 0 && upperQuartile < AdcCorrection.TopCode)
                {
                    spreadSum += upperQuartile - lowerQuartile;
                    spreads++;
                }
            }

            NoiseThousandths = spreads == 0 ? 0 : (int)(spreadSum * 1_000_000L / (spreads * SpreadPerThousandSigma));
            RemoveStrays(Levels);

            // Noise at a rail goes only one way, which lifts the level off it.
            int saturatedWithin = (SaturatedWithin + (NoiseThousandths / 1000)) * LevelScale;
            while (_first < _last && Levels[_first] <= Levels[0] + saturatedWithin)
            {
                _first++;
            }

            while (_last > _first && Levels[_last] >= Levels[DacCodes - 1] - saturatedWithin)
            {
                _last--;
            }
        }

        public delegate void DacWriter(int code);

        public delegate int AdcReader();

        /// <returns>Null if the readings follow the DAC, or else what the cause may be.</returns>
        public string WiringFault()
        {
            int lowest = Levels[1];
            int highest = lowest;
            bool isUneven = false;
            for (int dacCode = 2; dacCode < DacCodes - 1; dacCode++)
            {
                int level = Levels[dacCode];
                isUneven |= level < highest - (LargestFall * LevelScale) || level > Levels[dacCode - 1] + (LargestRise * LevelScale);
                lowest = Clamp(level, 0, lowest);
                highest = Clamp(level, highest, int.MaxValue);
            }

            int span = (highest - lowest) / LevelScale;
            int middle = Levels[DacCodes / 2] / LevelScale;
            return NoiseThousandths > MostNoise * 1000 || (isUneven && span > QuietSpan)
                ? "The ADC reads more than the DAC's ramp: a generator is still connected, there is no jumper, or a converter is faulty."
                : span <= QuietSpan
                    ? $"The ADC stays at {middle} whatever the DAC does: there is no jumper, a pin is stuck, or a generator holds it."
                : span < LeastSpan ? $"The ADC follows the DAC over only {span} codes: a generator or a load is still connected."
                : null;
        }

        /// <summary>Inverts the curve. Call it only if there is no <see cref="WiringFault"/>.</summary>
        public AdcCorrection BuildCorrection()
        {
            int[] knots = new int[AdcCorrection.KnotCount];
            int above = _first;
            int knot = 0;
            for (int index = 0; index < knots.Length; index++)
            {
                int level = index * AdcCorrection.KnotSpacing * LevelScale;
                while (above <= _last && Levels[above] < level)
                {
                    above++;
                }

                int code = above == _first ? OnLine(_first, _first + EndSlopeCodes, level)
                    : above > _last ? OnLine(_last - EndSlopeCodes, _last, level)
                    : OnLine(above - 1, above, level);
                knots[index] = knot = Clamp(code, knot, AdcCorrection.TopCode);
            }

            return new AdcCorrection(knots);
        }

        /// <summary>Tries a correction that was built from another sweep.</summary>
        /// <returns>Null if it holds on this one, or else what the cause may be.</returns>
        public string FaultOf(AdcCorrection correction)
        {
            int codesOff = 0;
            for (int dacCode = _first; dacCode <= _last; dacCode++)
            {
                codesOff += Error(dacCode, correction) > LargestError ? 1 : 0;
            }

            return WiringFault()
                ?? (codesOff > MostCodesOff ? "The correction fails a second sweep: the jumper is loose, or a converter is faulty." : null);
        }

        /// <summary>How far a reading is from 16 times the DAC's code at most, in ADC codes, where the ADC is not saturated.</summary>
        /// <param name="correction">Null for the raw readings.</param>
        public int WorstError(AdcCorrection correction)
        {
            int worst = 0;
            for (int dacCode = _first; dacCode <= _last; dacCode++)
            {
                worst = Clamp(Error(dacCode, correction), worst, int.MaxValue);
            }

            return worst;
        }

        private static int Clamp(int value, int lowest, int highest) => value < lowest ? lowest : value > highest ? highest : value;

        // The mean of the middle half, which a quarter of the readings cannot move however wild they are.
        private static int ReadLevel(AdcReader read, int[] sorted)
        {
            for (int count = 0; count < ReadingsPerCode; count++)
            {
                int reading = read();
                int place = count;
                for (; place > 0 && sorted[place - 1] > reading; place--)
                {
                    sorted[place] = sorted[place - 1];
                }

                sorted[place] = reading;
            }

            int sum = 0;
            for (int index = Quarter; index < 3 * Quarter; index++)
            {
                sum += sorted[index];
            }

            return ((sum * LevelScale) + Quarter) / (2 * Quarter);
        }

        // A median of three leaves a rising curve as it is, and takes out a level that a burst of noise has spoilt.
        private static void RemoveStrays(ushort[] levels)
        {
            int before = levels[0];
            for (int dacCode = 1; dacCode < DacCodes - 1; dacCode++)
            {
                int level = levels[dacCode];
                int after = levels[dacCode + 1];
                levels[dacCode] = (ushort)(before < after ? Clamp(level, before, after) : Clamp(level, after, before));
                before = level;
            }

            levels[0] = (ushort)Clamp(levels[0], 0, levels[1]);
            levels[DacCodes - 1] = (ushort)Clamp(levels[DacCodes - 1], levels[DacCodes - 2], int.MaxValue);
        }

        // The corrected code for a level, on the straight line through the curve at two DAC codes. Products stay below 2^29.
        private int OnLine(int lower, int upper, int level)
        {
            int rise = Clamp(Levels[upper] - Levels[lower], 1, int.MaxValue);
            int scaled = AdcCodesPerDacCode * ((lower * rise) + ((upper - lower) * (level - Levels[lower])));
            return (scaled + (rise / 2)) / rise;
        }

        private int Error(int dacCode, AdcCorrection correction)
        {
            int code = (Levels[dacCode] + (LevelScale / 2)) / LevelScale;
            int error = (correction == null ? code : correction.Apply(code)) - (AdcCodesPerDacCode * dacCode);
            return error < 0 ? -error : error;
        }
    }
}
