using NanoUpsampler.Esp32;

namespace System.Device.Gpio;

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

internal readonly record struct PinValue(bool IsHigh)
{
    public static PinValue High => new(true);

    public static PinValue Low => new(false);
}

internal sealed record PinValueChangedEventArgs(PinEventTypes ChangeType);

internal sealed class GpioController
{
    private readonly Chip _chip = Chip.Current;

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        _chip.FailIf(Faults.GpioUnavailable, "CLR_E_PIN_UNAVAILABLE");
        var pin = new GpioPin(_chip, pinNumber, mode);
        return _chip.OpenPins.TryAdd(pinNumber, pin) ? pin : throw new InvalidOperationException();
    }
}

internal sealed class GpioPin(Chip chip, int number, PinMode mode)
{
    public event PinValueChangedEventHandler? ValueChanged;

    public TimeSpan DebounceTimeout { get; set; }

    public void Write(PinValue value)
    {
        chip.Clock.Charge(Cost.LockedDriverCall + Cost.Allocation);
        chip.SetPin(number, mode == PinMode.Output ? value.IsHigh : throw new ArgumentException("CLR_E_INVALID_PARAMETER"));
    }

    public void Raise(PinEventTypes edge) => ValueChanged?.Invoke(this, new PinValueChangedEventArgs(edge));
}
