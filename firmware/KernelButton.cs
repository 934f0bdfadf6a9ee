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
            for (int step = 1; step < names.Length; step++)
            {
                settings.Kernel = names[(_instrument.KernelIndex + step) % names.Length];
                if (TryPlay(settings))
                {
                    break;
                }
            }

            Console.WriteLine(_instrument.Pipeline.ToString());
        }

        private bool TryPlay(Settings settings)
        {
            // Other names and forms of a table that is already in the round would look the same on a scope.
            BuiltInKernel builtIn = Kernels.Find(settings.Kernel);
            bool isInRound = builtIn == null ? _instrument.UserTable != null : !builtIn.IsAlias && builtIn.Form == KernelForm.Table;
            if (!isInRound)
            {
                return false;
            }

            string refusal;
            try
            {
                refusal = builtIn == null
                    ? _instrument.UserTableRefusal(settings.Factor) ?? PlayOrRefuse(settings, _instrument.UserTable)
                    : builtIn.Refusal(settings.Factor) ?? PlayOrRefuse(settings, builtIn.Build(settings.Factor));
            }
            catch (RefusedException driverFailure)
            {
                refusal = driverFailure.Message;
            }
            catch (OutOfMemoryException)
            {
                refusal = "there is not enough memory.";
            }

            if (refusal != null)
            {
                Console.WriteLine($"Skipped {settings.Kernel}: {refusal}");
            }

            return refusal == null;
        }

        // It asks before each step, because a stock image prints a stack trace for every exception, even one that is caught.
        private string PlayOrRefuse(Settings settings, KernelTable table)
        {
            string refusal = KernelTable.BoardRefusal(table.Factor, table.Length);
            if (refusal != null)
            {
                return refusal;
            }

            Pipeline pipeline = _instrument.Prepare(settings, table);
            refusal = pipeline.Limits.Refusal(settings.RateHz);
            if (refusal == null)
            {
                _instrument.Adopt(pipeline, settings.RateHz);
            }

            return refusal;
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
