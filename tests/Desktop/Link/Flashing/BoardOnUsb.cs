using System.Net;
using System.Net.Sockets;
using System.Text;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>A board on a pseudo-terminal, with the stand-in nanoff. Once it is deployed to, it prints its boot lines.</summary>
internal sealed class BoardOnUsb : IDisposable
{
    public const string SettingsLine = "min-norm, factor 5, rate 200 Hz, bias auto, gain 1.000000, output dac; highest rate 395 Hz";

    private const string LoaderNoise = "\0\u0080\0\u00F8\n\u0080\0";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly PseudoTerminal _terminal;
    private readonly Task _printing;
    private volatile bool _isDone;

    public BoardOnUsb()
    {
        _listener.Start();
        _terminal = new PseudoTerminal(((IPEndPoint)_listener.LocalEndpoint).Port);
        Socket wire = _listener.AcceptSocket();
        Nanoff = WriteProgram("nanoff", StandInNanoff.Script);
        File.WriteAllBytes(Image, Images.Usual);
        Folder.Write("chip", "ESP32 (ESP32-D0WD-V3 (revision v3.1))");
        Folder.Write("flash", "4MB");
        Folder.Write("crystal", "40MHz");
        Folder.Write("storage", "calibration");
        Folder.Write("steps", "");
        Folder.Write("natives", "  mscorlib v100.5.0.24, checksum 0x1549C856\n  System.Device.Dac v100.0.0.6, checksum 0x02B3E860\n");
        _printing = Background.Run(() => PrintWhenBooting(wire));
    }

    public TempFolder Folder { get; } = new();

    public string Nanoff { get; }

    public string Port => _terminal.Name;

    public string Image => Folder.PathOf("an image.bin");

    public string[] BootLines { get; init; } = ["NanoUpsampler 1.0.0", "Self-test passed.", SettingsLine];

    /// <summary>What nanoff has been asked to do, such as "chip update".</summary>
    public string Steps => string.Join(' ', File.ReadAllLines(Folder.PathOf("steps")));

    public string Read(string name) => File.ReadAllText(Folder.PathOf(name)).Trim();

    // Written by another process, since Linux will not run a file that a fork of this one still has open for writing.
    public string WriteProgram(string name, string script)
    {
        string source = Folder.Write($"{name}.sh", script);
        using var install = System.Diagnostics.Process.Start("install", [source, Folder.PathOf(name)]);
        install.WaitForExit();
        return Folder.PathOf(name);
    }

    public void Dispose()
    {
        _isDone = true;
        _printing.Wait();
        _terminal.Dispose();
        _listener.Dispose();
        Folder.Dispose();
    }

    private void PrintWhenBooting(Socket wire)
    {
        using (wire)
        {
            while (!_isDone)
            {
                Thread.Sleep(20);
                if (File.Exists(Folder.PathOf("booting")) && _terminal.IsAt921600Baud)
                {
                    File.Delete(Folder.PathOf("booting"));
                    wire.Send(Encoding.Latin1.GetBytes(LoaderNoise + string.Concat(BootLines.Select(line => $"{line}\r\n"))));
                }
            }
        }
    }
}
