using NanoUpsampler.Scripted;

namespace nanoFramework.Hardware.Esp32
{
    public enum DeviceFunction
    {
        COM2_TX = 0x30200,
        COM2_RX = 0x30201,
        I2S1_BCK = 0x60101,
        I2S1_WS = 0x60102,
        I2S1_DATA_OUT = 0x60103,
    }

    public static class Configuration
    {
        public static void SetPinFunction(int pin, DeviceFunction value) => Rig.Print("pin " + pin.ToString() + " " + ((int)value).ToString());
    }

    public static class HighResTimer
    {
        // A cast alone would leave the value signed on nanoCLR. One that comes out of this field is unsigned, as the real timer's is.
        private static ulong _microseconds;

        public static ulong GetCurrent()
        {
            Rig.Poll();
            _microseconds = (ulong)Rig.Now;
            return _microseconds;
        }
    }
}
