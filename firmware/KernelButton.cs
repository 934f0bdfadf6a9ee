using System;
using System.Device.Gpio;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The BOOT button steps through the kernels, and a long press forgets the saved state. Holding it through a reset could not do
    /// that, since the chip would then start its loader. It works by event, since reading a pin allocates on the board.
    /// </summary>
    internal sealed class KernelButton
    {
        private const int ShortestHoldMicroseconds = 3_000_000;

        // Longer than this, it is taken to be a serial program that holds the pin down through DTR.
        private const int LongestHoldMicroseconds = 20_000_000;

        private readonly Instrument _instrument;
        private readonly PowerOnState _powerOn;
        private readonly SerialConsole _console;
        private bool _pressed;
        private bool _held;

        // 0 while it is up.
        private long _downAt;

        public KernelButton(Instrument instrument, PowerOnState powerOn, SerialConsole console)
        {
            _instrument = instrument;
            _powerOn = powerOn;
            _console = console;
        }

        /// <param name="pin">Null if it did not open.</param>
        public void ListenTo(GpioPin pin)
        {
            if (pin != null)
            {
                pin.ValueChanged += OnChange;
            }
        }

        /// <summary>Does what the button asked for, if anything. Call it in a pause.</summary>
        [NotInlined]
        public void Serve()
        {
            if (!_pressed)
            {
                return;
            }

            _pressed = false;
            if (_held)
            {
                ForgetSavedState();
            }
            else
            {
                PlayNextKernel();
            }

            Console.WriteLine(_instrument.Describe());
        }

        [NotInlined]
        private void ForgetSavedState()
        {
            Console.WriteLine("Forgetting the saved state.");
            _powerOn.Forget();
            try
            {
                _powerOn.Reset();
            }
            catch (Exception failure)
            {
                Console.WriteLine(Failure.CauseOf(failure));
            }
        }

        // The next that works at this factor and rate.
        private void PlayNextKernel()
        {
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
            catch (Exception failure)
            {
                refusal = Failure.CauseOf(failure);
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
            long now = (long)HighResTimer.GetCurrent();
            if (change.ChangeType == PinEventTypes.Falling)
            {
                _downAt = now;
                return;
            }

            _held = _downAt != 0 && now - _downAt is >= ShortestHoldMicroseconds and <= LongestHoldMicroseconds;
            _downAt = 0;
            _pressed = true;
            _console.PauseWanted = true;
        }
    }
}
