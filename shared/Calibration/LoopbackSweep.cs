namespace NanoUpsampler
{
    /// <summary>
    /// What a 12-bit ADC reads at each code of an 8-bit DAC that is wired to it, twice over. The DAC is the standard: the correction
    /// turns the reading for DAC code d into 16 d, which an upsampler at unit gain turns back into d.
    /// </summary>
    internal sealed class LoopbackSweep
    {
        public const int DacCodes = 256;
        public const int AdcCodesPerDacCode = (AdcCorrection.TopCode + 1) / DacCodes;
        public const int LevelScale = LevelMeter.LevelScale;

        /// <summary>The level at each DAC code in the sweep that the correction is built from.</summary>
        public readonly int[] FirstLevels = new int[DacCodes];

        /// <summary>The same in the sweep that tries it.</summary>
        public readonly ushort[] SecondLevels = new ushort[DacCodes];

        public readonly LevelMeter Meter;

        /// <summary>The DAC codes between which the ADC is not saturated. A level beyond them says nothing of the voltage.</summary>
        public readonly int FirstCode = 1;

        public readonly int LastCode = DacCodes - 2;

        // Codes are visited this far apart, so that drift or a slow signal cannot pass for the DAC's ramp. They are odd, so every code
        // is visited. The orders differ, so that a burst that comes round again does not hit one code twice.
        private const int FirstStride = 157;
        private const int SecondStride = 99;

        // In ADC codes: how far the sweeps may differ, how far from a rail an ADC may saturate, and how flat it is then.
        private const int AgreeWithin = 24;
        private const int RailWithin = 48;
        private const int SaturatedWithin = 2;

        private const int Neighbours = 5;

        // Beyond the ends of what was measured, the curve goes on with the slope of its last this many DAC codes.
        private const int EndSlopeCodes = 8;

        private readonly int _agreeWithin;

        /// <summary>Sweeps twice, which takes about 41,000 readings.</summary>
        public LoopbackSweep(DacWriter write, AdcReader read)
        {
            Meter = new LevelMeter(read);
            for (int step = 0; step < DacCodes; step++)
            {
                int dacCode = step * FirstStride % DacCodes;
                write(dacCode);
                FirstLevels[dacCode] = Meter.ReadLevel();
            }

            _agreeWithin = (AgreeWithin * LevelScale) + (NoiseLevel / 2);
            for (int step = 0; step < DacCodes; step++)
            {
                int dacCode = ((step * SecondStride) + 1) % DacCodes;
                write(dacCode);
                Meter.CountErrors(ReadAgain(dacCode));
            }

            // Two bursts can fall on one code, so a level that stands out gets a last chance.
            for (int dacCode = 0; dacCode < DacCodes; dacCode++)
            {
                if (OffNeighbours(dacCode, FirstLevels[dacCode]) > _agreeWithin)
                {
                    write(dacCode);
                    ReadAgain(dacCode);
                }
            }

            // Noise at a rail goes only one way, which lifts the level off it.
            int margin = (SaturatedWithin * LevelScale) + NoiseLevel;
            int floor = Clamp(Level(0), 0, RailWithin * LevelScale) + margin;
            int ceiling = Clamp(Level(DacCodes - 1), (AdcCorrection.TopCode - RailWithin) * LevelScale, int.MaxValue) - margin;
            while (FirstCode < LastCode && (FirstLevels[FirstCode] <= floor || SecondLevels[FirstCode] <= floor))
            {
                FirstCode++;
            }

            while (LastCode > FirstCode && (FirstLevels[LastCode] >= ceiling || SecondLevels[LastCode] >= ceiling))
            {
                LastCode--;
            }
        }

        public delegate void DacWriter(int code);

        public delegate int AdcReader();

        /// <summary>How often a level differed from the first sweep's.</summary>
        public int Disagreements { get; private set; }

        /// <summary>The rms noise without its spikes, on the scale of a level.</summary>
        public int NoiseLevel => Meter.NoiseThousandths * LevelScale / 1000;

        public static int Clamp(int value, int lowest, int highest) => value < lowest ? lowest : value > highest ? highest : value;

        /// <summary>The mean of the two sweeps. Beyond the DAC's first or last code, it is that code's.</summary>
        public int Level(int dacCode)
        {
            int code = Clamp(dacCode, 0, DacCodes - 1);
            return (FirstLevels[code] + SecondLevels[code]) / 2;
        }

        /// <summary>Inverts the first sweep's curve. Call it only if <see cref="LoopbackFaults"/> finds none.</summary>
        public AdcCorrection BuildCorrection()
        {
            int[] knots = new int[AdcCorrection.KnotCount];
            int above = FirstCode;
            int knot = 0;
            for (int index = 0; index < knots.Length; index++)
            {
                int level = index * AdcCorrection.KnotSpacing * LevelScale;
                while (above <= LastCode && FirstLevels[above] < level)
                {
                    above++;
                }

                int code = above == FirstCode ? OnLine(FirstCode, FirstCode + EndSlopeCodes, level)
                    : above > LastCode ? OnLine(LastCode - EndSlopeCodes, LastCode, level)
                    : OnLine(above - 1, above, level);
                knots[index] = knot = Clamp(code, knot, AdcCorrection.TopCode);
            }

            return new AdcCorrection(knots);
        }

        /// <summary>The most that the second sweep is off 16 times the DAC's code, where the ADC is not saturated.</summary>
        /// <param name="correction">Null for the raw readings.</param>
        public int WorstError(AdcCorrection correction)
        {
            int worst = 0;
            for (int dacCode = FirstCode; dacCode <= LastCode; dacCode++)
            {
                int code = (SecondLevels[dacCode] + (LevelScale / 2)) / LevelScale;
                int error = (correction == null ? code : correction.Apply(code)) - (AdcCodesPerDacCode * dacCode);
                worst = Clamp((int)FixedPoint.Abs(error), worst, int.MaxValue);
            }

            return worst;
        }

        // Where two levels differ, a burst of noise has spoilt one, and the one that is more like its neighbours stands for both.
        private int ReadAgain(int dacCode)
        {
            int first = FirstLevels[dacCode];
            int level = Meter.ReadLevel();
            if (FixedPoint.Abs(level - first) > _agreeWithin)
            {
                Disagreements++;
                FirstLevels[dacCode] = level = OffNeighbours(dacCode, level) < OffNeighbours(dacCode, first) ? level : first;
            }

            SecondLevels[dacCode] = (ushort)level;
            return level;
        }

        private long OffNeighbours(int dacCode, int level) =>
            FixedPoint.Abs(level - Meter.Median(FirstLevels, Clamp(dacCode - (Neighbours / 2), 0, DacCodes - Neighbours), Neighbours));

        // The corrected code for a level, on the straight line through the curve at two DAC codes. Products stay below 2^29.
        private int OnLine(int lower, int upper, int level)
        {
            int rise = Clamp(FirstLevels[upper] - FirstLevels[lower], 1, int.MaxValue);
            int scaled = AdcCodesPerDacCode * ((lower * rise) + ((upper - lower) * (level - FirstLevels[lower])));
            return (scaled + (rise / 2)) / rise;
        }
    }
}
