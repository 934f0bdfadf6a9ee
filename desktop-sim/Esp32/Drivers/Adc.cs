using NanoUpsampler.Esp32;

namespace System.Device.Adc
{
    internal abstract class AdcControllerBase
    {
        public abstract AdcChannel OpenChannel(int channelNumber);
    }

    internal abstract class AdcChannelBase
    {
        public abstract int ReadValue();
    }

    internal sealed class AdcController : AdcControllerBase
    {
        public override AdcChannel OpenChannel(int channelNumber)
        {
            Chip.Current.FailIf(Faults.AdcUnavailable, "CLR_E_PIN_UNAVAILABLE");
            return channelNumber is >= 0 and <= 19 ? new AdcChannel(Chip.Current) : throw new ArgumentException("CLR_E_INVALID_PARAMETER");
        }
    }

    internal sealed class AdcChannel : AdcChannelBase
    {
        private readonly Chip _chip;

        internal AdcChannel(Chip chip) => _chip = chip;

        public override int ReadValue() => NativeReadValue();

        private int NativeReadValue() => _chip.ReadAdc();
    }
}
