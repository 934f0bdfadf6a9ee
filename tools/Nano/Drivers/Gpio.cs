using NanoUpsampler.Scripted;

namespace System.Device.Gpio
{
    public delegate void PinValueChangedEventHandler(object sender, PinValueChangedEventArgs e);

    public enum PinMode
    {
        InputPullUp = 2,
        Output = 3,
    }

    public enum PinEventTypes
    {
        Rising = 1,
        Falling = 2,
    }

    public readonly struct PinValue
    {
        private PinValue(bool isHigh) => IsHigh = isHigh;

        public static PinValue High => new(true);

        public static PinValue Low => new(false);

        internal bool IsHigh { get; }
    }

    public class PinValueChangedEventArgs
    {
        internal PinValueChangedEventArgs(PinEventTypes edge) => ChangeType = edge;

        public PinEventTypes ChangeType { get; }
    }

    public sealed class GpioController
    {
        public GpioPin OpenPin(int pinNumber, PinMode mode) => new(mode);
    }

    /// <summary>The firmware's one input is the button, and its one output is the running pin.</summary>
    public sealed class GpioPin
    {
        internal GpioPin(PinMode mode)
        {
            if (mode == PinMode.InputPullUp)
            {
                Rig.PressButton = Press;
            }
        }

        public event PinValueChangedEventHandler ValueChanged;

        public TimeSpan DebounceTimeout { get; set; }

        public void Write(PinValue value) => Rig.SetRunning(value.IsHigh);

        private void Press()
        {
            ValueChanged?.Invoke(this, new PinValueChangedEventArgs(PinEventTypes.Falling));
            ValueChanged?.Invoke(this, new PinValueChangedEventArgs(PinEventTypes.Rising));
        }
    }
}
