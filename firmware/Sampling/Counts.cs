namespace NanoUpsampler.Firmware
{
    /// <summary>A pipeline's late, delayed and clipped outputs. The totals only rise, so clearing disturbs no stream.</summary>
    internal sealed class Counts
    {
        public long LateEver;

        /// <summary>Outputs that missed their beat, since <see cref="Clear"/>.</summary>
        public long Late;

        /// <summary>Beats that were served more than a quarter of a period after their time, since <see cref="Clear"/>.</summary>
        public long Delayed;

        private readonly Upsampler _upsampler;
        private readonly StatusLed _led;
        private long _clippedBeforeRestart;
        private long _clippedCleared;

        public Counts(Upsampler upsampler, StatusLed led)
        {
            _upsampler = upsampler;
            _led = led;
        }

        public long ClippedEver => _clippedBeforeRestart + _upsampler.Clipped;

        /// <summary>Outputs that were saturated, since <see cref="Clear"/>.</summary>
        public long Clipped => _clippedBeforeRestart + _upsampler.Clipped - _clippedCleared;

        public void AddLate(long outputs)
        {
            LateEver += outputs;
            Late += outputs;
            _led.ShowLate(true);
        }

        public void Clear()
        {
            Late = Delayed = 0;
            _clippedCleared = _clippedBeforeRestart + _upsampler.Clipped;
        }

        /// <summary>Call it after <see cref="Clear"/>. The two together would be too long a step for the console.</summary>
        public void Show() => _led.ShowLate(Late != 0);

        /// <summary>Starts the kernel's history anew, and keeps its count.</summary>
        public void RestartKernel()
        {
            _clippedBeforeRestart = ClippedEver;
            _upsampler.Reset();
        }
    }
}
