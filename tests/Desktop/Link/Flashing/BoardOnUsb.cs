using System.Net;
using System.Net.Sockets;
using System.Text;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>A board on a pseudo-terminal, with the stand-in nanoff. Its loader answers, and once it is deployed to, it boots.</summary>
internal sealed class BoardOnUsb : IDisposable
{
    public const string SettingsLine = "min-norm, factor 5, rate 200 Hz, bias auto, gain 1.000000, output dac; highest rate 395 Hz";

    private const int StorageAddress = 0x3C0000;
    private const string LoaderNoise = "\0\u0080\0\u00F8\n\u0080\0";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly PseudoTerminal _terminal;
    private readonly Task _serving;
    private volatile bool _isDone;

    public BoardOnUsb()
    {
        _listener.Start();
        _terminal = new PseudoTerminal(((IPEndPoint)_listener.LocalEndpoint).Port);
        Socket wire = _listener.AcceptSocket();
        Nanoff = WriteProgram("nanoff", StandInNanoff.Script);
        File.WriteAllBytes(Image, Images.Usual);
        Folder.Write("chip", "ESP32 (ESP32-D0WD-V3 (revision v3.1))");
        Folder.Write("cores", "Dual");
        Folder.Write("flash", "4MB");
        Folder.Write("crystal", "40MHz");
        Folder.Write("steps", "");
        File.WriteAllBytes(Folder.PathOf("flash.bin"), [.. Enumerable.Repeat((byte)0xFF, 4 << 20)]);
        Put(StorageAddress, [.. "calibration"u8]);
        File.CreateSymbolicLink(Port, _terminal.Name);
        Runtimes.Save(RuntimeFolder, "ESP32_REV0", "1.17.0.42", Runtimes.Files());
        _serving = Background.Run(() => Serve(wire));
    }

    public TempFolder Folder { get; } = new();

    public string Nanoff { get; }

    public string Port => Folder.PathOf("port");

    public string RuntimeFolder => Folder.PathOf("runtimes");

    public string Image => Folder.PathOf("an image.bin");

    public string[] BootLines { get; init; } = ["NanoUpsampler 1.0.0", "Self-test passed.", SettingsLine];

    public int BootBaudRate { get; init; } = 921_600;

    /// <summary>What the loader takes the flash to hold; null for a loader that does not answer.</summary>
    public Func<byte[], byte[]>? LoaderReads { get; init; } = flash => flash;

    public byte[] Flash => File.ReadAllBytes(Folder.PathOf("flash.bin"));

    /// <summary>What nanoff has been asked to do, such as "chip update".</summary>
    public string Steps => string.Join(' ', File.ReadAllLines(Folder.PathOf("steps")));

    public string Read(string name) => File.ReadAllText(Folder.PathOf(name)).Trim();

    public void Put(int address, byte[] bytes)
    {
        using var flash = File.OpenHandle(Folder.PathOf("flash.bin"), access: FileAccess.Write);
        RandomAccess.Write(flash, bytes, address);
    }

    public void AssertHoldsOnlyTheImageAndItsStorage(int deploymentAddress = 0x1E0000)
    {
        byte[] flash = Flash;
        byte[] image = Images.Usual;
        Assert.IsTrue(flash.AsSpan(deploymentAddress).StartsWith(image));
        Assert.IsFalse(flash.AsSpan((deploymentAddress + image.Length)..StorageAddress).ContainsAnyExcept((byte)0xFF));
        Assert.IsTrue(flash.AsSpan(StorageAddress).StartsWith("calibration"u8));
    }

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
        _serving.Wait();
        _terminal.Dispose();
        _listener.Dispose();
        Folder.Dispose();
    }

    private void Serve(Socket wire)
    {
        var loader = new StandInLoader(() => LoaderReads!(Flash));
        byte[] received = new byte[256];
        using (wire)
        {
            while (!_isDone)
            {
                if (wire.Poll(TimeSpan.FromMilliseconds(20), SelectMode.SelectRead))
                {
                    int count = wire.Receive(received);
                    wire.Send(LoaderReads is null ? [] : loader.Answer(received[..count]));
                }

                if (File.Exists(Folder.PathOf("booting")) && _terminal.BaudRate == BootBaudRate)
                {
                    File.Delete(Folder.PathOf("booting"));
                    wire.Send(Encoding.Latin1.GetBytes(LoaderNoise + string.Concat(BootLines.Select(line => $"{line}\r\n"))));
                }
            }
        }
    }
}
