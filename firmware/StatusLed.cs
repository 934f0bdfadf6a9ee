using System;
using System.Device.Gpio;

namespace NanoUpsampler.Firmware
{
    /// <summary>The running pin and its LED: lit while the output runs and none has been late.</summary>
    internal sealed class StatusLed
    {
        private GpioPin _pin;
        private bool _showsLate;

        /// <param name="pin">Null if it did not open.</param>
        public StatusLed(GpioPin pin) => _pin = pin;

        public void ShowPaused() => Write(PinValue.Low);

        public void ShowRunning(bool wasLate)
        {
            Write(PinValue.High);
            _showsLate = false;
            ShowLate(wasLate);
        }

        /// <summary>For use while the output runs. It toggles the pin, since writing one allocates and takes eight times as long.</summary>
        public void ShowLate(bool wasLate)
        {
            if (wasLate != _showsLate)
            {
                _showsLate = wasLate;
                _pin?.Toggle();
            }
        }

        private void Write(PinValue level)
        {
            try
            {
                _pin?.Write(level);
            }
            catch (OutOfMemoryException)
            {
                throw;
            }
            catch (Exception failure)
            {
                _pin = null;
                Console.WriteLine($"The running pin is given up: {Failure.CauseOf(failure)}");
            }
        }
    }
}
