namespace NanoUpsampler
{
    /// <summary>
    /// A short filter at the input rate that undoes a CIC's droop: 1 + a·u + b·u², with u = 2 - 2·cos(2πf).
    /// It is exact at f = 1/6, where u is 1. From three stages on it needs b, and is exact at f = 1/4 too, where u is 2.
    /// </summary>
    internal static class DroopCompensation
    {
        /// <summary>The compensator and the CIC after it, folded into one response.</summary>
        public static long[] Build(int stages, int factor)
        {
            long[] cic = CicKernel.Build(stages, factor);
            return factor == 1 ? cic : Convolution.Cascade(Compensator(stages, factor), factor, cic);
        }

        private static long[] Compensator(int stages, int factor)
        {
            long liftAtSixth = Lift(stages, factor, 6);
            if (stages <= 2)
            {
                return new[] { -liftAtSixth, FixedPoint.One + (2 * liftAtSixth), -liftAtSixth };
            }

            long b = (Lift(stages, factor, 4) - (2 * liftAtSixth)) / 2;
            long a = liftAtSixth - b;
            return new[] { b, -a - (4 * b), FixedPoint.One + (2 * a) + (6 * b), -a - (4 * b), b };
        }

        // How far above 1 the gain must be, for a tone with this many inputs a cycle.
        private static long Lift(int stages, int factor, int inputsPerCycle)
        {
            long eachStage = FixedPoint.Ratio(FixedPoint.Sinc(1, inputsPerCycle * factor), FixedPoint.Sinc(1, inputsPerCycle));
            long gain = FixedPoint.One;
            for (int stage = 0; stage < stages; stage++)
            {
                gain = FixedPoint.Multiply(gain, eachStage);
            }

            return gain - FixedPoint.One;
        }
    }
}
