using nanoFramework.Hardware.Esp32;
using NanoUpsampler.Esp32;

namespace System.Device.I2s
{
    [Flags]
    internal enum I2sMode
    {
        Master = 1,
        Tx = 4,
    }

    internal enum I2sBitsPerSample
    {
        Bit16 = 16,
    }

    internal enum I2sChannelFormat
    {
        RightLeft = 0,
    }

    internal enum I2sCommunicationFormat
    {
        I2S = 1,
    }

    internal sealed class I2sConnectionSettings
    {
        public I2sConnectionSettings(int busId) => BusId = busId;

        public int BusId { get; }

        public I2sMode Mode { get; set; }

        public int SampleRate { get; set; }

        public I2sBitsPerSample BitsPerSample { get; set; }

        public I2sChannelFormat ChannelFormat { get; set; }

        public I2sCommunicationFormat CommunicationFormat { get; set; }

        public int BufferSize { get; set; }
    }

    internal sealed class I2sDevice : IDisposable
    {
        private const int DmaBufferBytes = 1024;

        private readonly Chip _chip = Chip.Current;
        private bool _disposed;

        public I2sDevice(I2sConnectionSettings settings)
        {
            _chip.FailIf(Faults.I2sUnavailable, "CLR_E_INVALID_PARAMETER");
            int buffers = settings.BufferSize / DmaBufferBytes;
            if (settings is not { BusId: 1, Mode: I2sMode.Master | I2sMode.Tx, BitsPerSample: I2sBitsPerSample.Bit16 }
                || buffers is < 2 or > 128)
            {
                throw new ArgumentException("CLR_E_INVALID_PARAMETER");
            }

            // The real driver would open, and send its frames to no pin.
            if (!_chip.IsRouted(DeviceFunction.I2S1_BCK)
                || !_chip.IsRouted(DeviceFunction.I2S1_WS)
                || !_chip.IsRouted(DeviceFunction.I2S1_DATA_OUT))
            {
                throw new InvalidOperationException("The I2S pins have not been set.");
            }

            _chip.OpenI2s(settings.SampleRate, buffers);
        }

        public void Write(SpanByte buffer) => _chip.WriteI2s(_disposed ? throw new ObjectDisposedException(nameof(I2sDevice)) : buffer);

        public void Dispose() => _disposed = true;
    }
}
