using NanoUpsampler.Esp32;

namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    COM2_TX,
    COM2_RX,
    I2S1_BCK,
    I2S1_WS,
    I2S1_DATA_OUT,
}

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) =>
        Chip.Current.PinFunctions.Add(pin is >= 0 and <= 39 ? value : throw new ArgumentException("CLR_E_INVALID_PARAMETER"));
}

internal static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Chip.Current.Clock.PollMicroseconds();
}
