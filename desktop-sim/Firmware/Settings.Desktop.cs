namespace NanoUpsampler.Firmware
{
    // On the desktop the settings are a record, so that they can be compared and copied with changes.
    internal sealed partial record Settings
    {
        /// <summary>The values in Settings.cs.</summary>
        public Settings()
        {
        }

        /// <summary>CONFigure's six, and no median. Nothing comes from Settings.cs.</summary>
        public Settings(string Kernel, int Factor, bool UsesI2s, int Bias, int GainPpm, int RateHz) =>
            (this.Kernel, this.Factor, this.UsesI2s, this.Bias, this.GainPpm, this.RateHz, Median) =
                (Kernel, Factor, UsesI2s, Bias, GainPpm, RateHz, 1);

        public string OutputText => UsesI2s ? "i2s" : "dac";

        public string BiasText => TextOfBias(Bias);

        public string GainText => GainPpm == Scaling.FitGain ? "fit" : $"{GainPpm / (decimal)Scaling.UnitGain}";

        public static string TextOfBias(int bias) => bias switch
        {
            Scaling.AutoBias => "auto",
            Scaling.MidBias => "mid",
            _ => $"{bias}",
        };

        /// <summary>All that has a say in the codes which an input gives.</summary>
        public string DescribeArithmetic() => $"{Kernel}, factor {Factor}, bias {BiasText}, gain {GainText}, output {OutputText}";

        public override string ToString() => $"{DescribeArithmetic()}, rate {RateHz} Hz{(Median == 1 ? "" : $", median {Median}")}";
    }
}
