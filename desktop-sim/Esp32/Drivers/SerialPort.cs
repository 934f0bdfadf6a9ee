using nanoFramework.Hardware.Esp32;
using NanoUpsampler.Esp32;

namespace System.IO.Ports;

/// <summary>nanoFramework's SerialPort, not the desktop's.</summary>
internal sealed class SerialPort(string portName, int baudRate)
{
    // Setting up the timeout, and the driver's own work, are taken to cost as much again as the call.
    private const int TransferCost = 2 * Cost.NativeCall;

    private readonly Chip _chip = Chip.Current;

    public int ReadBufferSize { get; set; } = 256;

    public int ReceivedBytesThreshold
    {
        get => _chip.Uart.EventThreshold;
        set => _chip.Uart.EventThreshold = value;
    }

    public int BytesToRead
    {
        get
        {
            _chip.Clock.Charge(Cost.NativeCall);
            return _chip.Uart.BytesToRead;
        }
    }

    public void Open()
    {
        _chip.FailIf(Faults.SerialUnavailable, "CLR_E_FAIL");
        if (portName != "COM2" || !_chip.PinFunctions.IsSupersetOf([DeviceFunction.COM2_RX, DeviceFunction.COM2_TX]))
        {
            throw new InvalidOperationException("CLR_E_PIN_UNAVAILABLE");
        }

        _chip.Uart.Open(baudRate, ReadBufferSize);
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        _chip.Clock.Charge(TransferCost);
        _chip.Uart.Read(buffer.AsSpan(offset, count));
        return count;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        _chip.Clock.Charge(TransferCost);
        _chip.Uart.Write(buffer.AsSpan(offset, count));
    }
}
