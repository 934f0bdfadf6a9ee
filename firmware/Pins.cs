namespace NanoUpsampler.Firmware
{
    /// <summary>The wiring. It keeps clear of ADC2, which Wi-Fi takes, and of GPIO16 and 17, which PSRAM takes.</summary>
    internal static class Pins
    {
        /// <summary>GPIO34.</summary>
        public const int AdcChannel = 6;

        /// <summary>GPIO25.</summary>
        public const int DacChannel = 0;

        /// <summary>The pins of those channels, for messages.</summary>
        public const int AdcGpio = AdcChannel < 4 ? 36 + AdcChannel : 28 + AdcChannel;
        public const int DacGpio = 25 + DacChannel;

        public const int BootButton = 0;

        /// <summary>High while the output runs and none has been late. Many boards have an LED on it.</summary>
        public const int Running = 2;

#if CONSOLE_ON_USB
        public const int ConsoleReceive = 3;
        public const int ConsoleTransmit = UsbTransmit;
#else
        public const int ConsoleReceive = 32;
        public const int ConsoleTransmit = 33;
#endif

        public const int I2sBitClock = 26;
        public const int I2sWordSelect = 27;
        public const int I2sData = 23;

        private const int UsbTransmit = 1;

        /// <summary>The console shares the board's own USB port with the boot lines.</summary>
        public static bool ConsoleIsOnUsb => ConsoleTransmit == UsbTransmit;
    }
}
