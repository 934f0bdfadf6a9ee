namespace NanoUpsampler
{
    /// <summary>A cascade of half-band stages, each doubling the rate, that keeps f ≤ 0.25 more than 60 dB over its images.</summary>
    internal static class HalfbandKernel
    {
        private const int WeightBits = 14;

        // One side of each stage, nearest first, in Q14: equiripple designs that sum to a half.
        // Later stages see a narrower band, so they are shorter. The last serves all that follow it.
        private static readonly int[][] Stages =
        {
            new[] { 10003, -2360, 666, -117 },
            new[] { 9669, -1707, 230 },
            new[] { 9241, -1049 },
            new[] { 9222, -1030 },
        };

        /// <summary>The factor, a power of two, decides the stages, so there is no order to give.</summary>
        public static long[] Build(int _, int factor)
        {
            long[] impulse = { FixedPoint.One };
            for (int stage = 0; 1 << stage < factor; stage++)
            {
                impulse = Convolution.Cascade(impulse, 2, Expand(Stages[stage < Stages.Length ? stage : Stages.Length - 1]));
            }

            return impulse;
        }

        private static long[] Expand(int[] side)
        {
            int centre = (2 * side.Length) - 1;
            long[] stage = new long[(2 * centre) + 1];
            stage[centre] = FixedPoint.One;
            for (int index = 0; index < side.Length; index++)
            {
                int distance = (2 * index) + 1;
                stage[centre - distance] = stage[centre + distance] = (long)side[index] << (FixedPoint.Bits - WeightBits);
            }

            return stage;
        }
    }
}
