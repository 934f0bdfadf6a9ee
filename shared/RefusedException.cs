using System;

namespace NanoUpsampler
{
    /// <summary>A setting, table or input that cannot work. The message says why, and nothing has changed.</summary>
    public sealed class RefusedException : Exception
    {
        /// <summary>Refuses for <paramref name="reason"/>, which is written for the user.</summary>
        public RefusedException(string reason)
            : base(reason)
        {
        }

        internal static void ThrowIfAny(string reason)
        {
            if (reason != null)
            {
                throw new RefusedException(reason);
            }
        }

        internal static void UnlessWithin(string what, long value, long lowest, long highest)
        {
            if (value < lowest || value > highest)
            {
                throw new RefusedException($"{what} must be from {lowest} to {highest}, not {value}.");
            }
        }
    }
}
