namespace NanoUpsampler.Firmware
{
    /// <summary>What the board starts with, and what *RST goes back to. Change the values here, or at run time from the console.</summary>
    internal sealed class Settings
    {
        public const int AdcBits = 12;

        /// <summary>A name from <see cref="Kernels.Names"/>.</summary>
        public string Kernel = "min-norm";

        /// <summary>Outputs for each input, from 1 to 64.</summary>
        public int Factor = 5;

        /// <summary>ADC readings a second, from 1 up to what the board measures that it can hold.</summary>
        public int RateHz = 200;

        /// <summary>An ADC code, <see cref="Scaling.AutoBias"/> or <see cref="Scaling.MidBias"/>.</summary>
        public int Bias = Scaling.AutoBias;

        /// <summary>In millionths, or <see cref="Scaling.FitGain"/>.</summary>
        public int GainPpm = Scaling.UnitGain;

        /// <summary>16 bits to an external DAC, in place of the on-chip one's 8. It needs the I2S build.</summary>
        public bool UsesI2s = false;

        public void CopyFrom(Settings other)
        {
            Kernel = other.Kernel;
            Factor = other.Factor;
            RateHz = other.RateHz;
            Bias = other.Bias;
            GainPpm = other.GainPpm;
            UsesI2s = other.UsesI2s;
        }

        public Settings Copy()
        {
            var copy = new Settings();
            copy.CopyFrom(this);
            return copy;
        }

        public bool DiffersOnlyInRate(Settings other) =>
            Factor == other.Factor && Bias == other.Bias && GainPpm == other.GainPpm && UsesI2s == other.UsesI2s && Kernel == other.Kernel;
    }
}
