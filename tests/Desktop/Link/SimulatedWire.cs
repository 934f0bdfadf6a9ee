using NanoUpsampler.Cli;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Tests.Link;

/// <summary>A wire whose time passes only while its client waits, so no timeout depends on how busy the machine is.</summary>
internal abstract class SimulatedWire : TimeProvider, IWire
{
    private readonly Queue<byte> _received = new();

    public string Advice => "";

    public TimeSpan BootTime => TimeSpan.Zero;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public TimeSpan Now { get; protected set; }

    public override long GetTimestamp() => Now.Ticks;

    public RemoteBoard Connect(double timeoutSeconds = 60) => new(new ScpiClient(Channel(default), TimeSpan.FromSeconds(timeoutSeconds)));

    public ToolResult Device(params string[] args) => Device(default, args);

    public ToolResult Device(CancellationToken interrupt, params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var terminal = new Terminal(TextReader.Null, output, error) { Board = Channel(interrupt) };
        return new ToolResult(CommandLine.Run(["device", "--port", "any", .. args], terminal), $"{output}", $"{error}");
    }

    public abstract void Write(byte[] bytes);

    public int Read(byte[] buffer)
    {
        foreach (byte value in Wait())
        {
            _received.Enqueue(value);
        }

        int count = 0;
        while (count < buffer.Length && _received.TryDequeue(out buffer[count]))
        {
            count++;
        }

        return count;
    }

    public void Dispose()
    {
    }

    /// <summary>Moves <see cref="Now"/> on, and returns what has arrived meanwhile.</summary>
    protected abstract IEnumerable<byte> Wait();

    private LineChannel Channel(CancellationToken interrupt) => new(this, "the wire", interrupt) { Time = this };
}
