namespace NanoUpsampler
{
    /// <summary>Judges a loopback. What differs between its two sweeps is the wiring's doing, and what repeats is a converter's.</summary>
    internal static class LoopbackFaults
    {
        private const int DacCodes = LoopbackSweep.DacCodes;
        private const int Scale = LoopbackSweep.LevelScale;

        // Gaussian noise of 60 codes rms has this many spikes. A sound chip's noise is 2 to 20 codes, with up to a fifth in spikes.
        private const int MostSpikesPerThousand = 600;
        private const int MostDisagreements = DacCodes / 8;

        // In ADC codes. A sound chip spans nearly all 4096.
        private const int LeastSpan = 2400;
        private const int QuietSpan = 200;

        // In DAC codes. A sound ADC is saturated at 10 to 40 of them.
        private const int LeastRange = 160;

        // In ADC codes, from one DAC code to the next. A real chip's steps are 1 to 44, and at most 30 more than those around them.
        private const int LargestFall = 32;
        private const int LargestJump = 48;
        private const int StepsAround = 4;

        // So many steps must together rise by one.
        private const int FlatSteps = 5;

        // One of the DAC's lowest bits, if it is dead, makes a quarter or a half of the steps rise by less than this.
        private const int LeastStep = 4;
        private const int MostSmallSteps = 32;

        /// <returns>Null if the readings follow the DAC, or else what the cause may be.</returns>
        public static string OfWiring(LoopbackSweep sweep)
        {
            int lowest = int.MaxValue;
            int highest = 0;
            for (int dacCode = 0; dacCode < DacCodes; dacCode++)
            {
                lowest = LoopbackSweep.Clamp(sweep.Level(dacCode), 0, lowest);
                highest = LoopbackSweep.Clamp(sweep.Level(dacCode), highest, int.MaxValue);
            }

            int span = (highest - lowest) / Scale;
            int middle = sweep.Level(DacCodes / 2) / Scale;
            return sweep.Meter.SpikesPerThousand > MostSpikesPerThousand || (sweep.Disagreements > MostDisagreements && span > QuietSpan)
                ? "The ADC reads more than the DAC's ramp: a generator is still connected, there is no jumper, or it is loose."
                : span <= QuietSpan
                    ? $"The ADC stays at {middle} whatever the DAC does: there is no jumper, a pin is stuck, or a generator holds it."
                : span < LeastSpan
                    ? $"The ADC follows the DAC over only {span} codes: a generator or a load is on it, or the chip is faulty."
                : null;
        }

        /// <returns>Null if the levels rise as those of sound converters do, or else where they do not.</returns>
        public static string OfConverters(LoopbackSweep sweep)
        {
            // Lower bits are finer than the DAC's step, and a quiet sweep need not move them.
            int deadBits = sweep.Meter.UnchangedBits & -LoopbackSweep.AdcCodesPerDacCode;
            if (deadBits != 0)
            {
                return $"The ADC is faulty: the bit of its readings that is worth {deadBits & -deadBits} codes never changes.";
            }

            // A step's own noise is a fifth of a reading's.
            int slack = sweep.NoiseLevel / 2;
            int smallSteps = 0;
            for (int dacCode = 1; dacCode < DacCodes; dacCode++)
            {
                int step = Rise(sweep, dacCode - 1, 1);
                int before = Rise(sweep, dacCode - 1 - StepsAround, StepsAround);
                int usual = LoopbackSweep.Clamp(Rise(sweep, dacCode, StepsAround), before, int.MaxValue) / StepsAround;
                if (step < (-LargestFall * Scale) - slack || step > usual + (LargestJump * Scale) + slack)
                {
                    return WrongBetween(sweep, dacCode - 1, dacCode);
                }

                smallSteps += dacCode > sweep.FirstCode && dacCode <= sweep.LastCode && step < (LeastStep * Scale) - (slack / 2) ? 1 : 0;
            }

            for (int dacCode = sweep.FirstCode; dacCode + FlatSteps <= sweep.LastCode; dacCode++)
            {
                if (Rise(sweep, dacCode, FlatSteps) < LoopbackSweep.AdcCodesPerDacCode * Scale)
                {
                    return WrongBetween(sweep, dacCode, dacCode + FlatSteps);
                }
            }

            return smallSteps > MostSmallSteps
                ? $"The DAC is faulty, or else the ADC: in a second sweep too, {smallSteps} of the DAC's steps do not show."
                : sweep.LastCode - sweep.FirstCode < LeastRange
                    ? $"The ADC or the DAC is faulty: the ADC is saturated but for DAC codes {sweep.FirstCode} to {sweep.LastCode}."
                : null;
        }

        private static int Rise(LoopbackSweep sweep, int from, int steps) => sweep.Level(from + steps) - sweep.Level(from);

        // A loopback cannot show which of the two is wrong, and a DAC's code is the likelier to stick.
        private static string WrongBetween(LoopbackSweep sweep, int lower, int upper) =>
            $"The DAC is faulty, or else the ADC: in a second sweep too, DAC code {lower} reads {sweep.Level(lower) / Scale} "
            + $"and code {upper} reads {sweep.Level(upper) / Scale}. A sound step is about 16.";
    }
}
