namespace NanoUpsampler
{
    /// <summary>Boxcars of one input's length, convolved. One is the hold, and two are linear interpolation.</summary>
    internal static class CicKernel
    {
        public static long[] Build(int stages, int factor)
        {
            long[] impulse = { 1 };
            for (int stage = 0; stage < stages; stage++)
            {
                impulse = Convolution.WithHold(impulse, factor);
            }

            long rawGain = RawGain(stages, factor);
            for (int index = 0; index < impulse.Length; index++)
            {
                impulse[index] = FixedPoint.Ratio(impulse[index], rawGain);
            }

            return impulse;
        }

        /// <summary>factor^(stages - 1), which is seldom a power of two.</summary>
        public static long RawGain(int stages, int factor) => stages == 1 ? 1 : factor * RawGain(stages - 1, factor);
    }
}
