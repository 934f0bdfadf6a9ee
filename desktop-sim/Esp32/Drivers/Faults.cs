using System;

namespace NanoUpsampler.Esp32
{
    /// <summary>Drivers that refuse to open, or that fail once they are open.</summary>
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

        /// <summary>A pin that has opened cannot be written.</summary>
        GpioBroken = 64,

        /// <summary>The ADC opens, but cannot be read.</summary>
        AdcBroken = 128,
    }
}
