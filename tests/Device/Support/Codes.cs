using System;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>Inputs for the tests.</summary>
    internal static class Codes
    {
        public static ushort[] Of(params ushort[] codes) => codes;

        public static ushort[] Constant(int code, int count)
        {
            ushort[] codes = new ushort[count];
            for (int index = 0; index < count; index++)
            {
                codes[index] = (ushort)code;
            }

            return codes;
        }

        /// <summary>A third each of noise near the middle, jumps between the rails, and noise over the whole range.</summary>
        public static ushort[] Rough(int top, int count = 18)
        {
            ushort[] codes = new ushort[count];
            int seed = top;
            for (int index = 0; index < count; index++)
            {
                seed = (seed * 1103515245) + 12345;
                int noise = (seed >> 14) & top;
                int part = 3 * index / count;
                codes[index] = (ushort)(part switch { 0 => (3 * top / 8) + (noise / 4), 1 => (index & 2) / 2 * top, _ => noise });
            }

            return codes;
        }

        public static ushort[] Slice(ushort[] codes, int start, int count)
        {
            ushort[] slice = new ushort[count];
            Array.Copy(codes, start, slice, 0, count);
            return slice;
        }
    }
}
