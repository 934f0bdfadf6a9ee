using System;

namespace NanoUpsampler.Esp32
{
    /// <summary>Drivers that refuse to open.</summary>
    [Flags]
    internal enum Faults
    {
        None = 0,

        /// <summary>What a soft reboot leaves behind.</summary>
        DacTaken = 1,
        AdcUnavailable = 2,
        GpioUnavailable = 4,
        SerialUnavailable = 8,
        I2sUnavailable = 16,

        /// <summary>The partition of I:\ did not mount.</summary>
        DriveMissing = 32,
    }
}
