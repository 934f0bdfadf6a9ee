namespace NanoUpsampler.Firmware
{
    /// <summary>Holds <see cref="Pins"/> to what a classic ESP32 can do. The drivers would take most of these faults in silence.</summary>
    internal sealed class PinRules
    {
        private const int GpioCount = 40;
        private const int FirstInputOnly = 34;

        private readonly string[] _jobs = new string[GpioCount];

        /// <param name="pins">The wiring.</param>
        /// <param name="withI2s">Its pins have no job unless it plays.</param>
        /// <exception cref="RefusedException">A pin has two jobs, or one that it cannot do.</exception>
        public static void Check(Pins pins, bool withI2s)
        {
            RefusedException.UnlessWithin("AdcChannel in Pins.cs", pins.AdcChannel, 0, 7);
            RefusedException.UnlessWithin("DacChannel in Pins.cs", pins.DacChannel, 0, 1);
            var rules = new PinRules();
            if (!pins.ConsoleIsOnUsb)
            {
                rules._jobs[Pins.UsbTransmit] = rules._jobs[Pins.UsbReceive] = "the USB port";
            }

            rules.Give(pins.AdcGpio, "the ADC", drives: false);
            rules.Give(pins.DacGpio, "the DAC", drives: true);
            rules.Give(pins.BootButton, "the button", drives: false);
            rules.Give(pins.Running, "the running LED", drives: true);
            rules.Give(pins.ConsoleReceive, "the console's RX", drives: false);
            rules.Give(pins.ConsoleTransmit, "the console's TX", drives: true);
            if (withI2s)
            {
                rules.Give(pins.I2sBitClock, "I2S's bit clock", drives: true);
                rules.Give(pins.I2sWordSelect, "I2S's word select", drives: true);
                rules.Give(pins.I2sData, "I2S's data", drives: true);
            }
        }

        private void Give(int gpio, string job, bool drives)
        {
            string fault = gpio is < 0 or 20 or 24 or (>= 28 and <= 31) or >= GpioCount ? "an ESP32 has no such pin"
                : gpio is >= 6 and <= 11 ? "it is wired to the flash memory"
                : drives && gpio >= FirstInputOnly ? "it can only be an input"
                : _jobs[gpio] != null ? $"it serves {_jobs[gpio]}"
                : null;
            RefusedException.ThrowIfAny(fault == null ? null : $"GPIO{gpio} cannot serve {job}: {fault}. Change Pins.cs.");
            _jobs[gpio] = job;
        }
    }
}
