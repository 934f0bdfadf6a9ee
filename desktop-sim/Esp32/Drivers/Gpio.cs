#nullable disable

using NanoUpsampler.Esp32;

namespace System.Device.Gpio
{
    internal delegate void PinValueChangedEventHandler(object sender, PinValueChangedEventArgs e);

    internal enum PinMode
    {
        InputPullUp = 2,
        Output = 3,
    }

    internal enum PinEventTypes
    {
        Rising = 1,
        Falling = 2,
    }

    internal readonly struct PinValue
    {
        private PinValue(bool isHigh) => IsHigh = isHigh;

        public static PinValue High => new(true);

        public static PinValue Low => new(false);

        internal bool IsHigh { get; }
    }

    internal sealed class PinValueChangedEventArgs
    {
        internal PinValueChangedEventArgs(PinEventTypes edge) => ChangeType = edge;

        public PinEventTypes ChangeType { get; }
    }

    internal sealed class GpioController
    {
        private readonly Chip _chip = Chip.Current;

        public GpioPin OpenPin(int pinNumber, PinMode mode)
        {
            _chip.FailIf(Faults.GpioUnavailable, "CLR_E_PIN_UNAVAILABLE");
            if (_chip.OpenPins[pinNumber] != null)
            {
                throw new InvalidOperationException();
            }

            return _chip.OpenPins[pinNumber] = new GpioPin(_chip, mode);
        }
    }

    internal sealed class GpioPin
    {
        private readonly Chip _chip;
        private PinValueChangedEventHandler _handlers;

        internal GpioPin(Chip chip, PinMode mode)
        {
            _chip = chip;
            Mode = mode;
        }

        public event PinValueChangedEventHandler ValueChanged
        {
            add
            {
                _handlers += value;
                InterruptsAtEdges = true;
            }

            remove
            {
                bool hadHandlers = _handlers != null;
                _handlers -= value;
                InterruptsAtEdges = !hadHandlers || _handlers != null;
            }
        }

        public TimeSpan DebounceTimeout { get; set; }

        internal PinMode Mode { get; }

        /// <summary>The ESP32's driver enables an input's interrupt as it opens, and disables it only as its last handler goes.</summary>
        internal bool InterruptsAtEdges { get; private set; } = true;

        /// <summary>Whether it can serve as a UART's RX pin: held high with no adapter on it, and costing no time with one.</summary>
        internal bool IsQuietPullUp => Mode == PinMode.InputPullUp && !InterruptsAtEdges;

        public void Write(PinValue value) =>
            _chip.WritePin(Mode == PinMode.Output ? value.IsHigh : throw new ArgumentException("CLR_E_INVALID_PARAMETER"));

        public void Toggle() => _chip.TogglePin();

        /// <summary>A button pulls the pin low, or lets it go.</summary>
        internal void Change(PinEventTypes edge) => _handlers?.Invoke(this, new PinValueChangedEventArgs(edge));
    }
}
