using NanoUpsampler.Scripted;

namespace System.IO.Ports
{
    public enum Parity
    {
        None = 0,
    }

    public enum StopBits
    {
        One = 1,
    }

    public sealed class SerialPort
    {
        // The native driver's counts are unsigned, though declared int. On nanoCLR, so is one that comes out of this field.
        private uint _count;

        public SerialPort(string portName, int baudRate = 9600, Parity parity = Parity.None, int dataBits = 8, StopBits stopBits = StopBits.One) =>
            Rig.Print($"port {portName} {baudRate} {(int)parity} {dataBits} {(int)stopBits}");

        public int ReadBufferSize { get; set; }

        public int ReceivedBytesThreshold { get; set; }

        public bool IsOpen { get; private set; }

        public int BytesToRead => Unsigned(Host.Waiting);

        public void Open() => IsOpen = true;

        public int Read(byte[] buffer, int offset, int count)
        {
            // The real driver would block.
            Require(count <= Host.Waiting);
            for (int index = 0; index < count; index++)
            {
                buffer[offset + index] = Host.Take();
            }

            return Unsigned(count);
        }

        public void Write(byte[] buffer, int offset, int count)
        {
            Require(count > 0);
            for (int index = 0; index < count; index++)
            {
                Host.Hear(buffer[offset + index]);
            }
        }

        private int Unsigned(int count)
        {
            _count = (uint)count;
            return (int)_count;
        }

        private void Require(bool condition)
        {
            if (!IsOpen || !condition)
            {
                throw new InvalidOperationException();
            }
        }
    }
}
