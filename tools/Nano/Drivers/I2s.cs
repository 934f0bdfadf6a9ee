using NanoUpsampler.Scripted;

namespace System.Device.I2s
{
    [Flags]
    public enum I2sMode
    {
        Master = 1,
        Tx = 4,
    }

    public enum I2sBitsPerSample
    {
        Bit16 = 16,
    }

    public enum I2sChannelFormat
    {
        RightLeft = 0,
    }

    public enum I2sCommunicationFormat
    {
        I2S = 1,
    }

    public sealed class I2sConnectionSettings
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

    /// <summary>Takes every write at once. The DMA's buffers and clock are the virtual board's business.</summary>
    public class I2sDevice : IDisposable
    {
        private const int FrameBytes = 4;

        private bool _disposed;

        public I2sDevice(I2sConnectionSettings settings) => Rig.Print("open " + settings.SampleRate.ToString());

        /// <summary>Prints each frame as one number: the right channel's 16 bits above the left's.</summary>
        public void Write(SpanByte buffer)
        {
            if (_disposed || buffer.Length % FrameBytes != 0)
            {
                throw new InvalidOperationException();
            }

            for (int at = 0; Rig.IsRunning && at < buffer.Length; at += FrameBytes)
            {
                int frame = buffer[at] | (buffer[at + 1] << 8) | (buffer[at + 2] << 16) | (buffer[at + 3] << 24);
                Rig.Print("i2s " + Rig.Now.ToString() + " " + frame.ToString());
            }
        }

        public void Dispose()
        {
            _disposed = true;
            GC.SuppressFinalize(this);
        }
    }
}
