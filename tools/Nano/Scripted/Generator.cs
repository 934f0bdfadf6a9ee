namespace NanoUpsampler.Scripted
{
    /// <summary>The signal at the ADC, as codes.</summary>
    internal sealed class Generator
    {
        /// <summary>So many readings of the classic test come first: a sine at a quarter of the rate, and 65% of full scale.</summary>
        private const int ClassicReadings = 96;

        private const int ClassicAmplitude = 1331;
        private const int PartReadings = 16;
        private const int TopCode = 4095;
        private const int MiddleCode = 2048;

        private int _readings;
        private int _seed = 1;

        /// <summary>After the sine, three parts repeat: a ramp that cannot clip, full-range noise, and jumps between the rails.</summary>
        public int Next()
        {
            int reading = _readings++;
            if (reading < ClassicReadings)
            {
                return MiddleCode + (reading % 4) switch { 1 => ClassicAmplitude, 3 => -ClassicAmplitude, _ => 0 };
            }

            _seed = (_seed * 1103515245) + 12345;
            int noise = (_seed >> 16) & TopCode;
            return (reading / PartReadings % 3) switch
            {
                0 => 1200 + (90 * (reading % PartReadings)) + (noise % 32),
                1 => noise,
                _ => noise >= MiddleCode ? TopCode : 0,
            };
        }
    }
}
