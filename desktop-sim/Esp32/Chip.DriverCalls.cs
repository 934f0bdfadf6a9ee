using System.Device.Gpio;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Esp32;

// What each call from a class in Drivers/ does on the virtual chip, and what it costs.
internal sealed partial class Chip
{
    private const int AdcReadNanoseconds = 37_000;

    // Setting up the timeout, and the driver's own work, are taken to cost as much again as the call.
    private const int SerialTransferCost = 2 * Cost.NativeCall;

    // The copies of a SpanByte, of 48 bytes each, that fill what is free of a 112 KiB heap.
    private const int I2sWritesPerCollection = 1092;

    private readonly Random _noise = new(1);
    private readonly Dictionary<DeviceFunction, int> _routes = [];
    private long _i2sWrites;
    private long _adcReadings;

    /// <summary>Garbage collections so far.</summary>
    public long Collections => _i2sWrites / I2sWritesPerCollection;

    /// <summary>By GPIO number.</summary>
    public GpioPin?[] OpenPins { get; } = new GpioPin?[PinCount];

    /// <summary>The UART opened with a pull-up on its RX pin, and without an interrupt at each of that pin's edges.</summary>
    public bool SerialReceiveIsQuiet { get; private set; }

    /// <summary>Throws as a driver does when its native half fails.</summary>
    public void FailIf(Faults fault, string nativeError)
    {
        if ((Faults & fault) != 0)
        {
            throw new NativeException(nativeError);
        }
    }

    public void Route(int pin, DeviceFunction function) => _routes[function] = pin;

    public bool IsRouted(DeviceFunction function) => _routes.ContainsKey(function);

    public ulong ReadTimer() => (ulong)Clock.PollMicroseconds();

    public void WritePin(bool high)
    {
        Clock.Charge(Cost.LockedDriverCall + Cost.Allocation);
        FailIf(Faults.GpioBroken, "CLR_E_FAIL");
        IsLedLit = high;
    }

    public void TogglePin()
    {
        Clock.Charge(Cost.NativeCall);
        IsLedLit = !IsLedLit;
    }

    public int ReadAdc()
    {
        FailIf(Faults.AdcBroken, "CLR_E_PIN_UNAVAILABLE");
        Clock.Charge(Cost.AdcRead);
        Clock.Wait(Model.TakesTime ? AdcReadNanoseconds : 0);
        long now = Clock.Now;
        if ((HasJumper ? Model.DacVolts(DacCode) : IsRunning ? _bench.InputVolts(now) : _bench.PausedInputVolts(now)) is not double volts)
        {
            return BoardModel.TopAdcCode / 2;
        }

        double exact = Model.ExactAdcCode(volts) + (Model.AdcNoiseCodes > 0 ? Model.AdcNoiseCodes * Gaussian() : 0);
        exact += Model.AdcNoiseSequence[_adcReadings++ % Model.AdcNoiseSequence.Length];
        int code = (int)Math.Clamp(Math.Round(exact), 0, BoardModel.TopAdcCode);
        if (IsRunning)
        {
            _bench.OnAdcCode(code, now);
        }

        return code;
    }

    public void WriteDac(byte code)
    {
        Clock.Charge(Cost.DacWrite);
        Clock.BeatServed();
        DacCode = code;
        if (IsRunning)
        {
            _bench.OnOutputCode(code, Clock.Now);
        }
    }

    public void OpenI2s(int framesPerSecond, int buffers) => I2s = new I2sDma(this, framesPerSecond, buffers);

    public void WriteI2s(SpanByte frames)
    {
        FailIf(Faults.I2sUnavailable, "CLR_E_INVALID_OPERATION");

        // On the board, loading the struct allocates a copy of it.
        bool collects = ++_i2sWrites % I2sWritesPerCollection == 0;
        Clock.Charge(Cost.I2sWrite + (collects ? Cost.Collection : 0));
        Clock.BeatServed();
        I2s!.Write(frames.Bytes);
    }

    public void OpenSerial(int baudRate, int ringBytes)
    {
        SerialReceiveIsQuiet = OpenPins[_routes[DeviceFunction.COM2_RX]] is { IsQuietPullUp: true };
        Uart.Open(baudRate, ringBytes);
    }

    public void SetSerialEventThreshold(int bytes) => Uart.EventThreshold = bytes;

    public int CountSerialBytes()
    {
        FailIf(Faults.SerialUnavailable, "CLR_E_FAIL");
        Clock.Charge(Cost.SerialCount);
        return Uart.BytesToRead;
    }

    public int ReadSerial(byte[] buffer, int offset, int count)
    {
        Clock.Charge(SerialTransferCost);
        Uart.Read(buffer.AsSpan(offset, count));
        return count;
    }

    public void WriteSerial(byte[] buffer, int offset, int count)
    {
        FailIf(Faults.SerialUnavailable, "CLR_E_FAIL");
        Clock.Charge(SerialTransferCost);
        Uart.Write(buffer.AsSpan(offset, count));
    }

    private double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - _noise.NextDouble())) * double.CosPi(2 * _noise.NextDouble());
}

/// <summary>What a driver throws when its native half fails. On the board it is often plain Exception.</summary>
internal sealed class NativeException(string nativeError) : Exception(nativeError);
