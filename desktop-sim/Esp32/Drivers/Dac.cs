using NanoUpsampler.Esp32;

namespace System.Device.Dac
{
    internal sealed class DacController
    {
        private readonly Chip _chip;

        private DacController(Chip chip) => _chip = chip;

        public static DacController GetDefault() => new(Chip.Current);

        public DacChannel OpenChannel(int channelNumber)
        {
            _chip.FailIf(Faults.DacTaken, "CLR_E_FAIL");
            return channelNumber is 0 or 1 ? new DacChannel(_chip) : throw new ArgumentException("CLR_E_INVALID_PARAMETER");
        }
    }

    internal sealed class DacChannel
    {
        private readonly Chip _chip;

        internal DacChannel(Chip chip) => _chip = chip;

        /// <summary>Keeps the low byte, as the driver does, so 256 comes out as 0.</summary>
        public void WriteValue(ushort value) => NativeWriteValue(value);

        private void NativeWriteValue(ushort value) => _chip.WriteDac((byte)value);
    }
}
