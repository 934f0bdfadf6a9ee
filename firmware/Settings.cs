namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// What the board starts with, and what *RST goes back to. Change the values here, or at run time from the console. They are the
    /// simulator's defaults too.
    /// </summary>
#if DESKTOP
    internal sealed partial record Settings
#else
    internal sealed class Settings
#endif
    {
        /// <summary>A name from <see cref="Kernels.Names"/>.</summary>
        public string Kernel = "min-norm";

        /// <summary>Outputs for each input, from 1 to 64.</summary>
        public int Factor = 5;

        /// <summary>Inputs a second, from 1 up to what the board measures that it can hold.</summary>
        public int RateHz = 200;

        /// <summary>An ADC code, <see cref="Scaling.AutoBias"/> or <see cref="Scaling.MidBias"/>.</summary>
        public int Bias = Scaling.AutoBias;

        /// <summary>In millionths, or <see cref="Scaling.FitGain"/>.</summary>
        public int GainPpm = Scaling.UnitGain;

        /// <summary>16 bits to an external DAC, in place of the on-chip one's 8. It needs the I2S build.</summary>
        public bool UsesI2s = false;

        /// <summary>Each input is the median of this many ADC readings: 1, 3 or 5. More than 1 takes out a noisy ADC's spikes.</summary>
        public int Median = 1;

        /// <summary>The name under which a board plays the table that was compiled or loaded into it.</summary>
        public const string UserKernel = "user";

        public const int AdcBits = 12;
        public const int TopAdcCode = (1 << AdcBits) - 1;
        public const int MaxRateHz = RateLimits.MaxRateHz;
        public const int MaxMedian = 5;

        public bool PlaysUserTable => Kernel == UserKernel;

        public Scaling Scaling => new(AdcBits, UsesI2s ? 16 : 8, Bias, GainPpm);

        public void CopyFrom(Settings other)
        {
            Kernel = other.Kernel;
            Factor = other.Factor;
            RateHz = other.RateHz;
            Bias = other.Bias;
            GainPpm = other.GainPpm;
            UsesI2s = other.UsesI2s;
            Median = other.Median;
        }

        public Settings Copy()
        {
            var copy = new Settings();
            copy.CopyFrom(this);
            return copy;
        }

        public bool DiffersOnlyInRate(Settings other) =>
            Factor == other.Factor && Bias == other.Bias && GainPpm == other.GainPpm && UsesI2s == other.UsesI2s
            && Median == other.Median && Kernel == other.Kernel;
    }
}
