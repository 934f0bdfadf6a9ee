using nanoFramework.Hardware.Esp32;
using NanoUpsampler.Esp32;

namespace System.Device.I2s;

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
    RightLeft,
}

internal enum I2sCommunicationFormat
{
    I2S = 1,
}

internal sealed record I2sConnectionSettings(int BusId)
{
    public I2sMode Mode { get; set; }

    public int SampleRate { get; set; }

    public I2sBitsPerSample BitsPerSample { get; set; }

    public I2sChannelFormat ChannelFormat { get; set; }

    public I2sCommunicationFormat CommunicationFormat { get; set; }

    public int BufferSize { get; set; }
}

internal sealed class I2sDevice : IDisposable
{
    private readonly Chip _chip = Chip.Current;
    private I2sDma? _dma;

    public I2sDevice(I2sConnectionSettings settings)
    {
        _chip.FailIf(Faults.I2sUnavailable, "CLR_E_INVALID_PARAMETER");
        int buffers = settings.BufferSize / (4 * I2sDma.BufferFrames);
        if (settings is not { BusId: 1, Mode: I2sMode.Master | I2sMode.Tx, BitsPerSample: I2sBitsPerSample.Bit16 } || buffers is < 2 or > 128)
        {
            throw new ArgumentException("CLR_E_INVALID_PARAMETER");
        }

        // The real driver would open, and send its frames to no pin.
        if (!_chip.PinFunctions.IsSupersetOf([DeviceFunction.I2S1_BCK, DeviceFunction.I2S1_WS, DeviceFunction.I2S1_DATA_OUT]))
        {
            throw new InvalidOperationException("The I2S pins have not been set.");
        }

        _chip.I2s = _dma = new I2sDma(_chip, settings.SampleRate, buffers);
    }

    public void Write(SpanByte buffer)
    {
        ObjectDisposedException.ThrowIf(_dma is null, this);

        // On the board, loading the struct allocates a copy of it.
        _chip.Clock.Charge(Cost.NativeCall + Cost.Allocation);
        _chip.Clock.BeatServed();
        _dma.Write(buffer.Bytes);
    }

    public void Dispose() => _dma = null;
}
