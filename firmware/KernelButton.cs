using System;
using System.Device.Gpio;

namespace NanoUpsampler.Firmware
{
    /// <summary>The BOOT button steps through the kernels. It works by event, since reading a pin allocates on the board.</summary>
    internal sealed class KernelButton
    {
        private readonly Instrument _instrument;
        private readonly SerialConsole _console;
        private bool _pressed;

        public KernelButton(GpioPin pin, Instrument instrument, SerialConsole console)
        {
            _instrument = instrument;
            _console = console;
            if (pin != null)
            {
                pin.ValueChanged += OnChange;
            }
        }

        /// <summary>If the button was pressed, plays the next kernel that works at this factor and rate. Call it in a pause.</summary>
        public void Serve()
        {
            if (!_pressed)
            {
                return;
            }

            _pressed = false;
            string[] names = _instrument.KernelNames;
            Settings settings = _instrument.Pipeline.Settings.Copy();
            for (int step = 1; step <= names.Length; step++)
            {
                settings.Kernel = names[(_instrument.KernelIndex + step) % names.Length];
                if (IsWorthShowing(settings.Kernel) && TryApply(settings))
                {
                    return;
                }
            }
        }

        // Other names and forms of a table that is already in the round would look the same on a scope.
        private bool IsWorthShowing(string name) => name == Instrument.UserKernelName
            ? _instrument.UserTable != null
            : !(name is "lagrange2" or "intfilt" || name.StartsWith("cic2") || name.StartsWith("farrow") || name.EndsWith("-direct"));

        private bool TryApply(Settings settings)
        {
            try
            {
                _instrument.Apply(settings);
                Console.WriteLine(_instrument.Pipeline.ToString());
                return true;
            }
            catch (RefusedException refusal)
            {
                Console.WriteLine($"Skipped {settings.Kernel}: {refusal.Message}");
            }
            catch (OutOfMemoryException)
            {
                Console.WriteLine($"Skipped {settings.Kernel}: there is not enough memory.");
            }

            return false;
        }

        // On the release, since an event's thread can make an output late, and the next kernel should start with a clean count.
        private void OnChange(object sender, PinValueChangedEventArgs change)
        {
            if (change.ChangeType == PinEventTypes.Rising)
            {
                _pressed = true;
                _console.PauseWanted = true;
            }
        }
    }
}
