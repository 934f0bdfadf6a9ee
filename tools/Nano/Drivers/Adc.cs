using NanoUpsampler.Scripted;

namespace System.Device.Adc
{
    public abstract class AdcControllerBase
    {
        public abstract AdcChannel OpenChannel(int channelNumber);
    }

    public abstract class AdcChannelBase
    {
        public abstract int ReadValue();
    }

    public class AdcController : AdcControllerBase
    {
        public override AdcChannel OpenChannel(int channelNumber) => new();
    }

    /// <summary>Its signal takes turns: a ramp that cannot clip, noise over the whole range, and jumps between the rails.</summary>
    public class AdcChannel : AdcChannelBase
    {
        private const int ReadMicroseconds = 10;
        private const int TurnReadings = 16;
        private const int TopCode = 4095;

        private int _readings;
        private int _seed = 1;

        internal AdcChannel()
        {
        }

        public override int ReadValue()
        {
            Rig.Now += ReadMicroseconds;
            _seed = (_seed * 1103515245) + 12345;
            int noise = (_seed >> 16) & TopCode;
            int code = (_readings / TurnReadings % 3) switch
            {
                0 => 1200 + (90 * (_readings % TurnReadings)) + (noise % 32),
                1 => noise,
                _ => noise > TopCode / 2 ? TopCode : 0,
            };
            _readings++;
            if (Rig.IsRunning)
            {
                Rig.CountReading();
                Rig.Print("adc " + Rig.Now.ToString() + " " + code.ToString());
            }

            return code;
        }
    }
}
