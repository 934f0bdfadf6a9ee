using nanoFramework.Hardware.Esp32;
using NanoUpsampler.Esp32;

namespace System.IO.Ports
{
    internal enum Parity
    {
        None = 0,
    }

    internal enum StopBits
    {
        One = 1,
    }

    /// <summary>nanoFramework's SerialPort, not the desktop's.</summary>
    internal sealed class SerialPort
    {
        private readonly Chip _chip = Chip.Current;
        private readonly string _portName;
        private readonly int _baudRate;
        private bool _isOpen;

        public SerialPort(
            string portName, int baudRate = 9600, Parity parity = Parity.None, int dataBits = 8, StopBits stopBits = StopBits.One)
        {
            bool is8N1 = dataBits == 8 && parity == Parity.None && stopBits == StopBits.One;
            _portName = is8N1 ? portName : throw new NotSupportedException("The other end of the wire speaks 8N1.");
            _baudRate = baudRate;
        }

        public int ReadBufferSize { get; set; } = 256;

        public int ReceivedBytesThreshold
        {
            set => _chip.SetSerialEventThreshold(value);
        }

        public int BytesToRead => OpenChip.CountSerialBytes();

        private Chip OpenChip => _isOpen ? _chip : throw new InvalidOperationException("The port is not open.");

        public void Open()
        {
            _chip.FailIf(Faults.SerialUnavailable, "CLR_E_FAIL");
            if (_portName != "COM2" || !_chip.IsRouted(DeviceFunction.COM2_RX) || !_chip.IsRouted(DeviceFunction.COM2_TX))
            {
                throw new InvalidOperationException("CLR_E_PIN_UNAVAILABLE");
            }

            _chip.OpenSerial(_baudRate, ReadBufferSize);
            _isOpen = true;
        }

        public int Read(byte[] buffer, int offset, int count) => OpenChip.ReadSerial(buffer, offset, count);

        public void Write(byte[] buffer, int offset, int count) => OpenChip.WriteSerial(buffer, offset, count);
    }
}
