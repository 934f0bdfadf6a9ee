namespace NanoUpsampler
{
    internal static class Convolution
    {
        /// <summary>The filter after a hold, as one filter: each weight is the sum of <paramref name="factor"/> neighbours.</summary>
        public static long[] WithHold(long[] filter, int factor)
        {
            long[] result = new long[filter.Length + factor - 1];
            long sum = 0;
            for (int index = 0; index < result.Length; index++)
            {
                sum += (index < filter.Length ? filter[index] : 0) - (index < factor ? 0 : filter[index - factor]);
                result[index] = sum;
            }

            return result;
        }

        /// <summary>A Q30 filter at a low rate, then one at <paramref name="factor"/> times that rate, as one filter.</summary>
        public static long[] Cascade(long[] slow, int factor, long[] fast)
        {
            long[] result = new long[((slow.Length - 1) * factor) + fast.Length];
            for (int slowIndex = 0; slowIndex < slow.Length; slowIndex++)
            {
                for (int fastIndex = 0; fastIndex < fast.Length; fastIndex++)
                {
                    result[(slowIndex * factor) + fastIndex] += slow[slowIndex] * fast[fastIndex];
                }
            }

            for (int index = 0; index < result.Length; index++)
            {
                result[index] = FixedPoint.DivideRounded(result[index], FixedPoint.One);
            }

            return result;
        }
    }
}
