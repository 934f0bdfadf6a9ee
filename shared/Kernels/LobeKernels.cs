namespace NanoUpsampler
{
    /// <summary>The two-tap kernels that are one lobe over |t| &lt; 1. Each shape gives h(n / factor) in Q30.</summary>
    internal static class LobeKernels
    {
        public delegate long Shape(int n, int factor);

        /// <summary>1 - t/2 - t²/2: of the parabolas through two neighbours, the one with the least sum of squared coefficients.</summary>
        public static long MinNorm(int n, int factor) => FixedPoint.Ratio((factor - n) * ((2 * factor) + n), 2 * factor * factor);

        public static long Parabola(int n, int factor) => FixedPoint.Ratio((factor * factor) - (n * n), factor * factor);

        public static long SincLobe(int n, int factor) => FixedPoint.Sinc(n, factor);

        public static long SineLobe(int n, int factor) => FixedPoint.Cosine(n, 2 * factor);

        public static long[] Build(Shape shape, int factor)
        {
            int centre = factor - 1;
            long[] impulse = new long[(2 * centre) + 1];
            for (int n = 0; n <= centre; n++)
            {
                impulse[centre - n] = impulse[centre + n] = shape(n, factor);
            }

            return impulse;
        }
    }
}
