using System.IO.Ports;

namespace NanoUpsampler.Link.Wires;

/// <summary>A serial port with 8 bits, no parity, one stop bit, no flow control.</summary>
internal sealed class SerialWire(SerialPort port) : IWire
{
    public const int ConsoleBaudRate = 115_200;

    // ENOTTY, which SerialPort reports as access denied.
    private const int NotATerminal = 25;

    private readonly ResetLines _lines = new(new ModemLines(port));

    public string Advice => "Check the power, and that the adapter is on the console's pins, with TX and RX crossed. "
        + "The board's own USB port has a console only after 'upsampler flash --console usb'.";

    public TimeSpan BootTime => TimeSpan.FromSeconds(15);

    /// <summary>A sentence that names this computer's serial ports.</summary>
    public static string Choices() => SerialPort.GetPortNames() is { Length: > 0 } names
        ? $"The serial ports here are {string.Join(", ", names.Order(StringComparer.Ordinal))}."
        : "This computer shows no serial port.";

    /// <param name="name">As the system has it.</param>
    /// <param name="timeout">For each write.</param>
    /// <param name="baudRate">Of both directions.</param>
    /// <param name="adviceIfMissing">Follows the message that there is no such port.</param>
    /// <exception cref="LinkException">It did not open.</exception>
    public static SerialWire Open(string name, TimeSpan timeout, int baudRate, string adviceIfMissing = "")
    {
        var port = new SerialPort { BaudRate = baudRate, ReadTimeout = IWire.ReadMilliseconds };
        try
        {
            port.WriteTimeout = (int)timeout.TotalMilliseconds;
            port.PortName = name;
            var wire = new SerialWire(port);
            wire._lines.Open(onWindows: OperatingSystem.IsWindows());
            return wire;
        }
        catch (Exception failure) when (failure is IOException or ArgumentException || IsUnplugged(failure))
        {
            port.Dispose();
            string message = Exists(name) ? WhyNot(name, failure) : $"There is no serial port '{name}'. {Choices()}{adviceIfMissing}";
            throw new LinkException(message, failure);
        }
    }

    public static bool Exists(string name) =>
        OperatingSystem.IsWindows() ? SerialPort.GetPortNames().Contains(name, StringComparer.OrdinalIgnoreCase) : Path.Exists(name);

    /// <summary>Restarts a dev board, and drops what came before.</summary>
    /// <param name="intoLoader">Holds BOOT down meanwhile, so that the chip waits in its own loader.</param>
    /// <returns>False if the port has no such lines.</returns>
    public bool ResetBoard(bool intoLoader = false)
    {
        try
        {
            _lines.Reset(intoLoader);
            return true;
        }
        catch (Exception failure) when (failure is IOException || IsUnplugged(failure))
        {
            return false;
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
    private static bool IsUnplugged(Exception failure) =>
        failure is InvalidOperationException or UnauthorizedAccessException or OperationCanceledException;

    private static string WhyNot(string name, Exception failure) =>
        failure is UnauthorizedAccessException && failure.InnerException?.HResult != NotATerminal && !Directory.Exists(name)
            ? $"Cannot open {name}: another program has it, or you have no permission "
                + "(on Linux, join the group that owns it, often dialout, and log in again)."
            : $"'{name}' does not open as a serial port. {Choices()}";

    private sealed class ModemLines(SerialPort port) : IModemLines
    {
        public void Open(bool raised)
        {
            (port.DtrEnable, port.RtsEnable) = (raised, raised);
            port.Open();
        }

        public void SetDtr(bool raised) => port.DtrEnable = raised;

        public void SetRts(bool raised) => port.RtsEnable = raised;

        public void DiscardInput() => port.DiscardInBuffer();

        public void Wait(int milliseconds) => Thread.Sleep(milliseconds);
    }
}
