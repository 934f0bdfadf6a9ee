namespace NanoUpsampler.Firmware
{
    /// <summary>The wiring. It keeps clear of ADC2, which Wi-Fi takes, and of GPIO16 and 17, which PSRAM takes.</summary>
    internal static class Pins
    {
        /// <summary>GPIO34.</summary>
        public const int AdcChannel = 6;

        /// <summary>GPIO25.</summary>
        public const int DacChannel = 0;

        public const int BootButton = 0;

        /// <summary>High while the output runs, and low in a pause. Many boards have an LED on it.</summary>
        public const int Running = 2;

        public const int ConsoleReceive = 32;
        public const int ConsoleTransmit = 33;

        public const int I2sBitClock = 26;
        public const int I2sWordSelect = 27;
        public const int I2sData = 23;
    }
}
