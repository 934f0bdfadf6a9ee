namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The wiring, by GPIO number. It keeps clear of ADC2, which Wi-Fi takes, and of GPIO16 and 17, which PSRAM takes.
    /// <see cref="PinRules"/> stops the boot, on a board and in the simulator, if a pin cannot do its job.
    /// </summary>
    internal sealed class Pins
    {
        /// <summary>Channels 0 to 7 are GPIO36 to 39 and then GPIO32 to 35, so 6 is GPIO34.</summary>
        public int AdcChannel = 6;

        /// <summary>Channel 0 is GPIO25, and 1 is GPIO26.</summary>
        public int DacChannel = 0;

        public int BootButton = 0;

        /// <summary>High while the output runs and none has been late. Many boards have an LED on it.</summary>
        public int Running = 2;

#if CONSOLE_ON_USB
        public int ConsoleReceive = UsbReceive;
        public int ConsoleTransmit = UsbTransmit;
#else
        public int ConsoleReceive = 32;
        public int ConsoleTransmit = 33;
#endif

        public int I2sBitClock = 26;
        public int I2sWordSelect = 27;
        public int I2sData = 23;

        public const int UsbTransmit = 1;
        public const int UsbReceive = 3;

        public int AdcGpio => AdcChannel < 4 ? 36 + AdcChannel : 28 + AdcChannel;

        public int DacGpio => 25 + DacChannel;

        /// <summary>The console shares the board's own USB port with the boot lines.</summary>
        public bool ConsoleIsOnUsb => ConsoleTransmit == UsbTransmit;
    }
}
