namespace NanoUpsampler
{
    /// <summary>Makes a table from a user's own FIR filter, which runs at the output rate.</summary>
    public static class FirKernel
    {
        /// <summary>The coefficient that stands for 1.0.</summary>
        public const long One = FixedPoint.One;

        /// <summary>
        /// Rounds the coefficients as they are given. The delay is the centre of a symmetric filter, and the peak of any
        /// other.
        /// </summary>
        /// <param name="name">What messages call it.</param>
        /// <param name="factor">Outputs for each input.</param>
        /// <param name="coefficients">In time order, in units of <see cref="One"/>.</param>
        /// <param name="afterHold">True if the filter is meant for repeated inputs, false for inputs with zeros between them.</param>
        /// <exception cref="RefusedException">It is too long, is all zeros or could overflow.</exception>
        public static KernelTable Build(string name, int factor, long[] coefficients, bool afterHold)
        {
            KernelTable.CheckShape(factor, coefficients.Length);
            CheckMagnitudes(coefficients, factor);
            if (afterHold)
            {
                coefficients = Convolution.WithHold(coefficients, factor);
                CheckMagnitudes(coefficients, factor);
            }

            int delayHalves = TableRounding.IsSymmetric(coefficients) ? coefficients.Length - 1 : 2 * Peak(coefficients);
            return new KernelTable(name, factor, TableRounding.Round(coefficients, factor), delayHalves);
        }

        // Before any sum or narrowing, which could wrap.
        private static void CheckMagnitudes(long[] coefficients, int factor)
        {
            const long Largest = KernelTable.MaxPhaseGain * One;
            for (int index = 0; index < coefficients.Length; index++)
            {
                if (coefficients[index] is < -Largest or > Largest)
                {
                    throw KernelTable.CouldOverflow(index % factor);
                }
            }
        }

        private static int Peak(long[] coefficients)
        {
            int peak = 0;
            for (int index = 1; index < coefficients.Length; index++)
            {
                if (FixedPoint.Abs(coefficients[index]) > FixedPoint.Abs(coefficients[peak]))
                {
                    peak = index;
                }
            }

            return peak;
        }
    }
}
