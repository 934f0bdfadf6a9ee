using System;
using NanoUpsampler.Esp32;

namespace nanoFramework.Hardware.Esp32
{
    internal enum DeviceFunction
    {
        COM2_TX = 0x30200,
        COM2_RX = 0x30201,
        I2S1_BCK = 0x60101,
        I2S1_WS = 0x60102,
        I2S1_DATA_OUT = 0x60103,
    }

    internal static class Configuration
    {
        public static void SetPinFunction(int pin, DeviceFunction value) =>
            Chip.Current.Route(pin is >= 0 and < Chip.PinCount ? pin : throw new ArgumentException("CLR_E_INVALID_PARAMETER"), value);
    }

    internal static class HighResTimer
    {
        public static ulong GetCurrent() => NativeGetCurrent();

        private static ulong NativeGetCurrent() => Chip.Current.ReadTimer();
    }
}
