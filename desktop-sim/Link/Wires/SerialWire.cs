using System.IO.Ports;

namespace NanoUpsampler.Link.Wires;

/// <summary>A serial port at the console's line settings: 8 bits, no parity, one stop bit, no flow control.</summary>
internal sealed class SerialWire(SerialPort port) : IWire
{
    private const int BaudRate = 115_200;

    // ENOTTY, which SerialPort reports as access denied.
    private const int NotATerminal = 25;

    public string Advice => "Check the power, and that the adapter is on the console's pins, with TX and RX crossed. The board's own USB port has no console.";

    /// <summary>A sentence that names this computer's serial ports.</summary>
    public static string Choices() => SerialPort.GetPortNames() is { Length: > 0 } names
        ? $"The serial ports here are {string.Join(", ", names.Order(StringComparer.Ordinal))}."
        : "This computer shows no serial port.";

    public static SerialWire Open(string name, TimeSpan timeout)
    {
        var port = new SerialPort { BaudRate = BaudRate, ReadTimeout = IWire.ReadMilliseconds, WriteTimeout = (int)timeout.TotalMilliseconds };
        try
        {
            port.PortName = name;
            port.Open();
            return new SerialWire(port);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            port.Dispose();
            throw new LinkException(WhyNot(name, failure), failure);
        }
    }

    public void Write(byte[] bytes)
    {
        try
        {
            port.Write(bytes, 0, bytes.Length);
        }
        catch (Exception failure) when (failure is TimeoutException || IsUnplugged(failure))
        {
            throw new IOException(failure.Message, failure);
        }
    }

    public int Read(byte[] buffer)
    {
        try
        {
            return port.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception failure) when (IsUnplugged(failure))
        {
            throw new IOException(failure.Message, failure);
        }
    }

    public void Dispose()
    {
        try
        {
            port.Dispose();
        }
        catch (Exception failure) when (failure is IOException || IsUnplugged(failure))
        {
            // A port that has gone needs no closing, and this must not hide why the work stopped.
        }
    }

    // What SerialPort throws for an adapter that is pulled out depends on the system.
    private static bool IsUnplugged(Exception failure) => failure is InvalidOperationException or UnauthorizedAccessException or OperationCanceledException;

    private static string WhyNot(string name, Exception failure)
    {
        bool exists = OperatingSystem.IsWindows() ? SerialPort.GetPortNames().Contains(name, StringComparer.OrdinalIgnoreCase) : Path.Exists(name);
        return !exists ? $"There is no serial port '{name}'. {Choices()} A virtual board is at tcp:HOST:PORT."
            : failure is UnauthorizedAccessException && failure.InnerException?.HResult != NotATerminal && !Directory.Exists(name)
                ? $"Cannot open {name}: another program has it, or you have no permission (on Linux, join the group that owns it, often dialout)."
            : $"'{name}' does not open as a serial port. {Choices()}";
    }
}
