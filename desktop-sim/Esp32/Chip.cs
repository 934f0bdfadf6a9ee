using System.Device.Gpio;

namespace NanoUpsampler.Esp32;

/// <summary>One virtual ESP32. Its drivers find it through the thread that runs its firmware, so several can run in one process.</summary>
internal sealed partial class Chip
{
    public const int PinCount = 40;

    [ThreadStatic]
    private static Chip? _current;

    private readonly Bench _bench;

    public Chip(BoardModel model, Bench bench)
    {
        (Model, _bench) = (model, bench);
        Clock = new Clock(model, Meter);
        Uart = new Uart(Clock);
    }

    public static Chip Current => _current ?? throw new InvalidOperationException("No virtual board is running on this thread.");

    public BoardModel Model { get; }

    public Meter Meter { get; } = new();

    public Clock Clock { get; }

    /// <summary>COM2.</summary>
    public Uart Uart { get; }

    /// <summary>The I2S stream that was opened last.</summary>
    public I2sDma? I2s { get; set; }

    public Faults Faults { get; set; }

    /// <summary>Gets each line that the firmware prints on the USB port.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Set by the firmware's door.</summary>
    public Func<FirmwareStatus>? Probe { get; set; }

    public FirmwareStatus Status => (Probe ?? throw new InvalidOperationException("The firmware has not booted."))();

    /// <summary>The firmware is in a sampling loop.</summary>
    public bool IsRunning { get; private set; }

    /// <summary>The level of the firmware's one output pin.</summary>
    public bool IsLedLit { get; private set; }

    /// <summary>What the on-chip DAC's pin holds.</summary>
    public int DacCode { get; private set; }

    /// <summary>A wire joins the DAC's pin to the ADC's, in place of the bench's signal.</summary>
    public bool HasJumper { get; set; }

    /// <summary>Runs a program until it ends or the power goes.</summary>
    /// <returns>True if it ended by itself.</returns>
    public bool Run(Action main)
    {
        _current = this;
        Meter.StartCounting();
        try
        {
            main();
            return true;
        }
        catch (PowerOffException)
        {
            return false;
        }
        finally
        {
            _current = null;
        }
    }

    /// <summary>Stops the firmware when it next reads the timer.</summary>
    public void PowerOff() => Clock.At(0, () =>
    {
        // The power stays off, even if the firmware should catch this.
        PowerOff();
        throw new PowerOffException();
    });

    /// <summary>Holds BOOT down from now, for that long. It is on whichever pin the firmware listens to.</summary>
    public void PressButton(double seconds = 0)
    {
        Clock.At(Clock.Now, () => Change(PinEventTypes.Falling));
        Clock.At(Clock.Now + (long)(seconds * 1e9), () => Change(PinEventTypes.Rising));

        void Change(PinEventTypes edge) => Array.ForEach(OpenPins, pin => pin?.Change(edge));
    }

    public void StartRunning(int beatsPerSecond)
    {
        (IsRunning, Clock.BeatsPerSecond) = (true, beatsPerSecond);
        _bench.OnRunning(this);
    }

    public void StopRunning() => (IsRunning, Clock.BeatsPerSecond) = (false, 0);

    public void PlayI2sFrame(short sample, long nanoseconds) => _bench.OnOutputCode(sample + 32768, nanoseconds);

    private sealed class PowerOffException : Exception;
}
