using System;
using System.Device.Adc;
using System.Device.Dac;
using System.Device.Gpio;
using System.IO.Ports;
using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>Opens each driver once, and keeps it. One that fails stays null, with a message that says what to do.</summary>
    internal sealed partial class Hardware
    {
        private const int DebounceMilliseconds = 20;

        // Two ticks of the sleep timer, for the 1.4 ms in which a full FIFO empties at 921,600 baud.
        private const int LastLineMilliseconds = 20;

        private readonly string _adcFault;
        private readonly string _dacFault;
        private GpioController _gpio;

        public Hardware(Pins pins)
        {
            Pins = pins;
            _adcFault = Open(() => Adc = new AdcController().OpenChannel(pins.AdcChannel), "The ADC",
                "To try again, press EN for a hard reset.");
            _dacFault = Open(() => Dac = DacController.GetDefault().OpenChannel(pins.DacChannel), "The DAC",
                "A soft reboot, such as Visual Studio's F5, leaves it taken: press EN for a hard reset.");
            Open(OpenGpio, "The BOOT button or the running pin",
                "Going on without it. Check that nothing else uses those pins in Pins.cs.");
            if (!pins.ConsoleIsOnUsb)
            {
                OpenConsole();
            }
        }

        public Pins Pins { get; }

        /// <summary>Why the ADC or the DAC cannot be used, or null if both can.</summary>
        public string ConverterFault => _adcFault ?? _dacFault;

        public AdcChannel Adc { get; private set; }

        public DacChannel Dac { get; private set; }

        public StatusLed Led { get; private set; } = new(null);

        public GpioPin Button { get; private set; }

        public SerialPort ConsolePort { get; private set; }

        /// <summary>Held so that it is never collected, which would close the pin.</summary>
        public GpioPin ConsolePullUp { get; private set; }

        public Output DacOutput(Background background, Breaks breaks) =>
            ConverterFault == null ? new DacOutput(Adc, Dac, background, breaks) : new MissingOutput(ConverterFault);

        /// <returns>Null in the build that has no I2S.</returns>
        public Output I2sOutput(Background background, Breaks breaks)
        {
            Output i2s = null;
            CreateI2s(background, breaks, ref i2s);
            return i2s;
        }

        /// <summary>Call it after the last boot line. A console on the USB port takes that over, and no later line comes out.</summary>
        public void FinishBoot()
        {
            if (Pins.ConsoleIsOnUsb)
            {
                Thread.Sleep(LastLineMilliseconds);
                OpenConsole();
            }
        }

        /// <returns>The message, or null if it opened.</returns>
        private static string Open(Action open, string part, string advice)
        {
            try
            {
                open();
                return null;
            }
            catch (Exception failure)
            {
                string message = failure is OutOfMemoryException
                    ? $"{part} did not open: there is not enough memory."
                    : $"{part} did not open ({failure.Message}). {advice}";
                Console.WriteLine(message);
                return message;
            }
        }

        partial void CreateI2s(Background background, Breaks breaks, ref Output i2s);

        private void OpenGpio()
        {
            _gpio = new GpioController();
            Led = new StatusLed(_gpio.OpenPin(Pins.Running, PinMode.Output));
            Button = _gpio.OpenPin(Pins.BootButton, PinMode.InputPullUp);
            Button.DebounceTimeout = TimeSpan.FromMilliseconds(DebounceMilliseconds);
        }

        [NotInlined]
        private void OpenConsole()
        {
            if (_gpio != null)
            {
                Open(OpenConsolePullUp, "The pull-up on the console's RX pin",
                    "Going on without it. Check that nothing else uses that pin in Pins.cs.");
            }

            Open(OpenConsolePort, "The console on COM2",
                "Going on without it. Check that this board has the console's pins in Pins.cs free, and press EN for a hard reset.");
        }

        // The UART's driver leaves RX floating, and with no adapter on it the console would read noise.
        private void OpenConsolePullUp()
        {
            ConsolePullUp = _gpio.OpenPin(Pins.ConsoleReceive, PinMode.InputPullUp);

            // An open input interrupts the interpreter's core at every edge, here several times a byte. Only the removal of its
            // last handler turns that off.
            PinValueChangedEventHandler ignore = (_, _) => { };
            ConsolePullUp.ValueChanged += ignore;
            ConsolePullUp.ValueChanged -= ignore;
        }

        private void OpenConsolePort()
        {
            Configuration.SetPinFunction(Pins.ConsoleReceive, DeviceFunction.COM2_RX);
            Configuration.SetPinFunction(Pins.ConsoleTransmit, DeviceFunction.COM2_TX);
            var port = new SerialPort("COM2", SerialConsole.BaudRate) { ReadBufferSize = SerialConsole.RingBytes };
            port.Open();

            // Otherwise each receive posts an event, and its thread takes time from the loop.
            port.ReceivedBytesThreshold = SerialConsole.RingBytes + 1;
            ConsolePort = port;
        }
    }
}
