using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Hears of a fault that the board has got past.</summary>
    internal delegate void TroubleReport(Trouble trouble, string message);

    internal enum Trouble
    {
        Refused,
        RateNotHeld,
        NoMemory,
        Driver,
        NotSaved,
        StateLost,
        CalibrationLost,
    }

    /// <summary>A driver has failed. The message says which, and what to do.</summary>
    internal sealed class DriverException : Exception
    {
        public DriverException(string message)
            : base(message)
        {
        }
    }

    /// <summary>Tells what an exception means. The drivers throw whatever their native error maps to, often plain Exception.</summary>
    internal static class Failure
    {
        public static Trouble KindOf(Exception failure) =>
            failure is OutOfMemoryException ? Trouble.NoMemory : failure is RefusedException ? Trouble.Refused : Trouble.Driver;

        /// <returns>A whole sentence.</returns>
        public static string CauseOf(Exception failure) =>
            failure is OutOfMemoryException ? "There is not enough memory."
            : failure is RefusedException or DriverException ? failure.Message
            : $"A driver failed ({failure.Message}).";
    }
}
