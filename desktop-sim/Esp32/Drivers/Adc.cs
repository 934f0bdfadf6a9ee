using NanoUpsampler.Esp32;

namespace System.Device.Adc;

internal sealed class AdcController
{
    private readonly Chip _chip = Chip.Current;

    public AdcChannel OpenChannel(int channelNumber)
    {
        _chip.FailIf(Faults.AdcUnavailable, "CLR_E_PIN_UNAVAILABLE");
        return channelNumber is >= 0 and <= 19 ? new AdcChannel(_chip) : throw new ArgumentException("CLR_E_INVALID_PARAMETER");
    }
}

internal sealed class AdcChannel(Chip chip)
{
    public int ReadValue() => chip.ReadAdc();
}
