using System.Runtime.ExceptionServices;
using System.Text;
using NanoUpsampler.Board;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>A virtual board that runs only while a test lets it, so that the test reads from top to bottom.</summary>
internal sealed class Rig : Bench, IDisposable
{
    public static readonly Settings Defaults = new("min-norm", 5, UsesI2s: false, Scaling.AutoBias, Scaling.UnitGain, 200);

    private readonly SemaphoreSlim _boardMayRun = new(0);
    private readonly SemaphoreSlim _testMayRun = new(0);
    private readonly Thread _thread;
    private readonly StringBuilder _received = new();
    private ExceptionDispatchInfo? _failure;

    /// <summary>Boots, and stops as the loop starts.</summary>
    public Rig(BoardModel model, Settings? settings = null, Faults faults = Faults.None, bool metered = false, Drive? drive = null)
        : this(model, VirtualBoard.OptionsFor(settings ?? Defaults), faults, metered, drive)
    {
    }

    public Rig(BoardModel model, BootOptions options, Faults faults = Faults.None, bool metered = false, Drive? drive = null)
    {
        Chip = new Chip(model, this) { Faults = faults, Log = Log.Add, Drive = drive ?? new() };
        Chip.Clock.LongestSkipMicroseconds = 50;
        _thread = new Thread(() => RunFirmware(options, metered)) { IsBackground = true };

        // A board that can play nothing starts no loop.
        Chip.Clock.At(10_000_000_000, () => OnRunningIf(Pauses < 0));
        _thread.Start();
        WaitForBoard();
    }

    public Chip Chip { get; }

    public List<string> Log { get; } = [];

    public List<(int Code, long Nanoseconds)> Inputs { get; } = [];

    public List<(int Code, long Nanoseconds)> Outputs { get; } = [];

    /// <summary>False for a run too long to keep every code of.</summary>
    public bool KeepsCodes { get; set; } = true;

    public long OutputCount { get; private set; }

    /// <summary>The level at the ADC, from -1 to 1, by seconds.</summary>
    public Func<double, double> Signal { get; set; } = seconds => 0.6 * double.SinPi(2 * 47 * seconds);

    /// <summary>Whether the ADC gets the signal in a pause too, as it does from a real generator.</summary>
    public bool PlaysInPauses { get; set; }

    /// <summary>How often the output has paused and gone on.</summary>
    public int Pauses { get; private set; } = -1;

    /// <summary>Called on the firmware's thread, as each output is written.</summary>
    public Action? OnOutput { get; set; }

    public bool GaveUp { get; private set; }

    public FirmwareStatus Status => Chip.Status;

    /// <summary>Boot options with a calibration of a bowed ADC, or with none.</summary>
    public static BootOptions Calibrated(Settings settings, bool isCalibrated = true)
    {
        BootOptions options = VirtualBoard.OptionsFor(settings);
        options.Correction = isCalibrated ? new AdcCorrection(Calibration.Chips.BowedKnots()) : null;
        return options;
    }

    public override double InputVolts(long nanoseconds) => Chip.Model.VoltsAt(Signal(nanoseconds / 1e9));

    public override double? PausedInputVolts(long nanoseconds) => PlaysInPauses ? InputVolts(nanoseconds) : null;

    public override void OnRunning(Chip chip)
    {
        if (++Pauses == 0)
        {
            HandOver();
        }
    }

    public override void OnAdcCode(int code, long nanoseconds) => Keep(Inputs, code, nanoseconds);

    public override void OnOutputCode(int code, long nanoseconds)
    {
        OutputCount++;
        OnOutput?.Invoke();
        Keep(Outputs, code, nanoseconds);
    }

    public Rig Run(double seconds)
    {
        Assert.IsFalse(GaveUp, string.Join('\n', Log));
        Chip.Clock.At(Chip.Clock.Now + (long)(seconds * 1e9), HandOver);
        _boardMayRun.Release();
        WaitForBoard();
        return this;
    }

    public void Stall(double seconds) => Chip.Clock.Wait((long)(seconds * 1e9));

    /// <summary>Each character goes as one byte.</summary>
    public void Send(string text) => Chip.Uart.Send(Encoding.Latin1.GetBytes(text));

    public string Ask(string line)
    {
        Send(line + "\n");
        return ReadLine();
    }

    /// <summary>Sends a line, and returns the oldest error after it.</summary>
    public string Try(string line) => Ask(line + "\nSYST:ERR?");

    public void Obey(string line) => Assert.AreEqual("0,\"No error\"", Try(line), line);

    public string ReadLine()
    {
        for (long deadline = Chip.Clock.Now + 30_000_000_000; !_received.ToString().Contains('\n', StringComparison.Ordinal); Run(0.005))
        {
            Assert.IsLessThan(deadline, Chip.Clock.Now, $"No reply, only '{_received}'.");
            _received.Append(Encoding.Latin1.GetString(Chip.Uart.Receive()));
        }

        string line = _received.ToString().Split('\n')[0];
        _received.Remove(0, line.Length + 1);
        return line;
    }

    public void Dispose()
    {
        Chip.PowerOff();
        _boardMayRun.Release();
        _thread.Join();
        _boardMayRun.Dispose();
        _testMayRun.Dispose();
    }

    private void Keep(List<(int, long)> codes, int code, long nanoseconds)
    {
        if (KeepsCodes)
        {
            codes.Add((code, nanoseconds));
        }
    }

    private void RunFirmware(BootOptions options, bool metered)
    {
        try
        {
            GaveUp = VirtualBoard.Run(Chip, options, metered);
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
        }

        _testMayRun.Release();
    }

    private void OnRunningIf(bool hasNotStarted)
    {
        if (hasNotStarted)
        {
            OnRunning(Chip);
        }
    }

    private void HandOver()
    {
        _testMayRun.Release();
        _boardMayRun.Wait();
    }

    private void WaitForBoard()
    {
        _testMayRun.Wait();
        _failure?.Throw();
    }
}
