using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;

namespace NanoUpsampler.Tests.Link;

/// <summary>A serial port whose far end is a loopback TCP port. When that hangs up, the serial port is unplugged.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    // Linux's O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000;

    private readonly int _master;
    private readonly Task _relaying;
    private volatile bool _isDone;

    /// <summary>Inconclusive where there is no such thing.</summary>
    public PseudoTerminal(int tcpPort)
    {
        int master = OperatingSystem.IsLinux() ? OpenMaster(OpenFlags) : -1;
        byte[] name = new byte[64];
        if (master < 0 || Unlock(master) != 0 || GetName(master, name, name.Length) != 0)
        {
            Assert.Inconclusive("This test needs Linux's pseudo-terminals.");
        }

        Name = Encoding.ASCII.GetString(name).TrimEnd('\0');
        _master = master;
        _relaying = Background.Run(() => Relay(master, tcpPort));
    }

    public string Name { get; }

    /// <summary>0 for any but these two. The numbers are TCGETS, CBAUD, B115200 and B921600.</summary>
    public int BaudRate
    {
        get
        {
            uint[] termios = new uint[16];
            uint code = Control(_master, 0x5401, termios) == 0 ? termios[2] & 0x100F : 0;
            return code switch { 0x1002 => 115_200, 0x1007 => 921_600, _ => 0 };
        }
    }

    public ToolResult Device(params string[] args) => Tool.Run(["device", "--port", Name, "--timeout", "60", .. args]);

    public void Dispose()
    {
        _isDone = true;
        _relaying.Wait();
    }

    private void Relay(int master, int tcpPort)
    {
        using var far = new RawClient(tcpPort);
        byte[] bytes = new byte[1024];
        while (!_isDone)
        {
            if (Read(master, bytes, bytes.Length) is > 0 and var sent)
            {
                far.Socket.Send(bytes.AsSpan(0, (int)sent));
            }

            if (far.Socket.Poll(TimeSpan.FromMilliseconds(1), SelectMode.SelectRead))
            {
                int count = far.Socket.Receive(bytes, SocketFlags.None, out _);
                _isDone |= count == 0;
                WriteAll(master, bytes[..count]);
            }
        }

        Assert.AreEqual(0, Close(master));
    }

    private void WriteAll(int master, byte[] bytes)
    {
        while (bytes.Length > 0 && !_isDone)
        {
            bytes = bytes[(int)Math.Max(Write(master, bytes, bytes.Length), 0)..];
        }
    }

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int GetName(int master, [Out] byte[] name, nint length);

    [DllImport("libc", EntryPoint = "read")]
    private static extern nint Read(int file, [Out] byte[] bytes, nint count);

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint Write(int file, byte[] bytes, nint count);

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Control(int file, nuint request, [Out] uint[] result);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int file);
}
