using System.Diagnostics;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Link.Flashing;

/// <summary>What flashing does on the board's own USB port between runs of nanoff, each of which needs the port to itself.</summary>
internal sealed class BoardPort(string name, CancellationToken interrupt)
{
    private const int LoaderTries = 3;

    private static readonly TimeSpan ReplugTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan WritePatience = TimeSpan.FromSeconds(10);

    /// <exception cref="LinkException">There is no such port, or it is taken.</exception>
    public void ThrowIfUnusable() => SerialWire.Open(name, WritePatience, RomLoader.BaudRate).Dispose();

    /// <summary>A reset can take a board's USB bridge off the bus for a moment.</summary>
    public void WaitUntilPluggedIn()
    {
        for (var clock = Stopwatch.StartNew(); !SerialWire.Exists(name) && clock.Elapsed < ReplugTime;)
        {
            interrupt.ThrowIfCancellationRequested();
            Thread.Sleep(IWire.ReadMilliseconds);
        }
    }

    /// <summary>Which of some parts the flash does not hold. Finding the runtime there first proves that the flash can be read.</summary>
    /// <returns>Null if the runtime is not there, or the chip's loader does not say.</returns>
    public FlashPart[]? FindDiffering(FlashPart[] parts, RuntimePackage runtime, ChipDetails chip)
    {
        using SerialWire wire = Open(RomLoader.BaudRate);
        var loader = new RomLoader(wire, interrupt);
        try
        {
            return Enumerable.Range(0, LoaderTries).Any(_ => EnterLoader()) && runtime.Parts.All(loader.Holds)
                ? [.. parts.Where(part => !loader.Holds(part))]
                : null;
        }
        catch (IOException)
        {
            // nanoff comes next, and reports a port that has gone for good.
            return null;
        }
        finally
        {
            wire.ResetBoard();
        }

        bool EnterLoader()
        {
            wire.ResetBoard(intoLoader: true);
            return loader.Connect(chip.FlashMegabytes);
        }
    }

    /// <exception cref="LinkException">The board is silent, or the port was lost.</exception>
    public BootLog Boot(int baudRate, TimeSpan patience, Action<string, string> show)
    {
        SerialWire wire = Open(baudRate);
        using var channel = new LineChannel(wire, name, interrupt);
        show("Boot", wire.ResetBoard() ? "resetting the board" : "this port cannot reset the board: press EN");
        var log = BootLog.Read(channel, patience, line => show("", line));
        return log.Lines.Count > 0
            ? log
            : throw new LinkException($"The image is deployed, but the board is silent: no text in {patience.TotalSeconds:0.#} s. "
                + $"Open {name} in a terminal at {baudRate:N0} baud, and press EN with BOOT released.");
    }

    private SerialWire Open(int baudRate)
    {
        WaitUntilPluggedIn();
        return SerialWire.Open(name, WritePatience, baudRate);
    }
}
