namespace NanoUpsampler
{
    /// <summary>
    /// The middle one of a few ADC readings that were taken close together. It ignores a spike, which a mean would only shrink:
    /// one spike among three readings, or two among five.
    /// </summary>
    public static class Median
    {
        /// <summary>The median of three.</summary>
        public static int Of(int a, int b, int c) => a < b ? (b < c ? b : a < c ? c : a) : (a < c ? a : b < c ? c : b);

        /// <summary>The median of five.</summary>
        public static int Of(int a, int b, int c, int d, int e)
        {
            // The least and the greatest of the first four cannot be the median, and without them it is that of the rest.
            int lowOfFirst = a < b ? a : b, highOfFirst = a < b ? b : a;
            int lowOfSecond = c < d ? c : d, highOfSecond = c < d ? d : c;
            return Of(lowOfFirst < lowOfSecond ? lowOfSecond : lowOfFirst, highOfFirst < highOfSecond ? highOfFirst : highOfSecond, e);
        }
    }
}
