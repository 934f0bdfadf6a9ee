using System;
using System.Device.Adc;
using System.Device.Dac;
using System.Device.Gpio;
using System.IO.Ports;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>Opens each driver once, and keeps it. One that fails stays null, with a message that says what to do.</summary>
    internal sealed class Hardware
    {
        private const int DebounceMilliseconds = 20;

        private GpioController _gpio;
        private GpioPin _running;

        public Hardware()
        {
            Open(() => Adc = new AdcController().OpenChannel(Pins.AdcChannel), "The ADC",
                "Check that AdcChannel in Pins.cs is from 0 to 7, and press EN for a hard reset.");
            Open(() => Dac = DacController.GetDefault().OpenChannel(Pins.DacChannel), "The DAC",
                "A soft reboot, such as Visual Studio's F5, leaves it taken: press EN for a hard reset.");
            Open(OpenGpio, "The BOOT button or the running pin",
                "Going on without it. Check that nothing else uses those pins in Pins.cs.");
            Open(OpenConsolePort, "The console on COM2",
                "Going on without it. Check that this board has the console's pins in Pins.cs free, and press EN for a hard reset.");
        }

        public AdcChannel Adc { get; private set; }

        public DacChannel Dac { get; private set; }

        public GpioPin Button { get; private set; }

        public SerialPort ConsolePort { get; private set; }

        public void ShowRunning(bool running) => _running?.Write(running ? PinValue.High : PinValue.Low);

        private static void Open(Action open, string part, string advice)
        {
            try
            {
                open();
            }
            catch (Exception failure)
            {
                // The drivers throw whatever their native error maps to, often plain Exception.
                Console.WriteLine($"{part} did not open ({failure.Message}). {advice}");
            }
        }

        private void OpenGpio()
        {
            _gpio = new GpioController();
            _running = _gpio.OpenPin(Pins.Running, PinMode.Output);
            Button = _gpio.OpenPin(Pins.BootButton, PinMode.InputPullUp);
            Button.DebounceTimeout = TimeSpan.FromMilliseconds(DebounceMilliseconds);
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
