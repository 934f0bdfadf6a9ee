using NanoUpsampler.Scripted;

namespace System.Device.Dac
{
    public sealed class DacController
    {
        private DacController()
        {
        }

        public static DacController GetDefault() => new();

        public DacChannel OpenChannel(int channelNumber) => new();
    }

    public sealed class DacChannel
    {
        private const int WriteMicroseconds = 20;

        internal DacChannel()
        {
        }

        /// <summary>Prints the whole value, so that one which the real DAC would wrap shows.</summary>
        public void WriteValue(ushort value)
        {
            if (Rig.IsRunning)
            {
                Rig.Print("dac " + Rig.Now.ToString() + " " + value.ToString());
            }

            Rig.Now += WriteMicroseconds;
        }
    }
}
