namespace NanoUpsampler
{
    /// <summary>
    /// How input codes become output codes. Each output is this, rounded and saturated:
    /// middle(out) + gain × (bias - middle(in) + Σ h × (code - bias)) × 2^(outBits - inBits).
    /// </summary>
    public sealed class Scaling
    {
        /// <summary>The narrowest code.</summary>
        public const int MinBits = 8;

        /// <summary>The widest code.</summary>
        public const int MaxBits = 16;

        /// <summary>As a bias: follow the input's mean, starting from the first sample.</summary>
        public const int AutoBias = -1;

        /// <summary>As a bias: the middle of the input's range.</summary>
        public const int MidBias = -2;

        /// <summary>A gain of 1, in millionths.</summary>
        public const int UnitGain = 1_000_000;

        /// <summary>The largest gain, in millionths.</summary>
        public const int MaxGain = 4 * UnitGain;

        /// <summary>As a gain: the largest at which no input can clip.</summary>
        public const int FitGain = -1;

        /// <summary>Checks and holds the settings.</summary>
        /// <param name="inBits">The width of the unsigned input codes.</param>
        /// <param name="outBits">The width of the unsigned output codes.</param>
        /// <param name="bias">The input code that the signal rides on, <see cref="AutoBias"/> or <see cref="MidBias"/>.</param>
        /// <param name="gainPpm">The gain in millionths, or <see cref="FitGain"/>.</param>
        /// <exception cref="RefusedException">One of them is out of range.</exception>
        public Scaling(int inBits, int outBits, int bias = AutoBias, int gainPpm = UnitGain)
        {
            RefusedException.UnlessWithin("The input's bits", inBits, MinBits, MaxBits);
            RefusedException.UnlessWithin("The output's bits", outBits, MinBits, MaxBits);
            InBits = inBits;
            OutBits = outBits;
            if (bias is not (AutoBias or MidBias))
            {
                RefusedException.UnlessWithin("The bias", bias, 0, InTop);
            }

            if (gainPpm != FitGain)
            {
                RefusedException.UnlessWithin("The gain, in millionths,", gainPpm, 1, MaxGain);
            }

            Bias = bias == MidBias ? InMiddle : bias;
            GainPpm = gainPpm;
        }

        /// <summary>The width of the input codes.</summary>
        public int InBits { get; }

        /// <summary>The width of the output codes.</summary>
        public int OutBits { get; }

        /// <summary>An input code, or <see cref="AutoBias"/>.</summary>
        public int Bias { get; }

        /// <summary>The gain in millionths, or <see cref="FitGain"/>.</summary>
        public int GainPpm { get; }

        internal int InTop => (1 << InBits) - 1;

        internal int OutTop => (1 << OutBits) - 1;

        internal int InMiddle => 1 << (InBits - 1);

        internal int OutMiddle => 1 << (OutBits - 1);
    }
}
