namespace NanoUpsampler.Firmware
{
    /// <summary>What a sampling loop plays: the way from the ADC's readings to output codes, and what was measured of it.</summary>
    internal sealed class Pipeline
    {
        public readonly Settings Settings;
        public readonly Upsampler Upsampler;
        public readonly Counts Counts;

        /// <summary>Applied to each input ahead of the upsampler. Null if the board is not calibrated.</summary>
        public readonly AdcCorrection Correction;

        public JobTimes Times;
        public RateLimits Limits;

        /// <summary>The recording that the loop is to add to, or null.</summary>
        public Recording Recording;

        /// <summary>The same for a stream.</summary>
        public LiveStream Stream;

        public Pipeline(Settings settings, KernelTable table, AdcCorrection correction, StatusLed led)
        {
            Settings = settings.Copy();
            Upsampler = UpsamplerFor(settings, table);
            Correction = correction;
            Counts = new Counts(Upsampler, led);
        }

        /// <summary>The DAC's loop has a beat for each output, and I2S's for each input.</summary>
        public int OutputsPerBeat => Settings.UsesI2s ? Settings.Factor : 1;

        public int BeatsPerSecond => Settings.RateHz * Settings.Factor / OutputsPerBeat;

        /// <summary>The path that the loops run for these settings.</summary>
        public static Upsampler UpsamplerFor(Settings settings, KernelTable table) => Upsampler.CreateFor(
            table, settings.Scaling, settings.UsesI2s || table.Factor <= DacOutput.MostOutputsAtOnce ? Feeding.Inputs : Feeding.Outputs);

        /// <summary>Starts the history anew as well, so that the recording's ADC codes alone decide its outputs.</summary>
        public Recording StartRecording(int inputs)
        {
            Recording = new Recording(inputs, Settings.Factor, inFrames: Settings.UsesI2s);
            Counts.RestartKernel();
            return Recording;
        }

        /// <summary>Starts the history anew too.</summary>
        /// <param name="inputMicroseconds">What an input needs while a stream is fed.</param>
        /// <exception cref="RefusedException">The stream would make outputs late at this rate, or not fit the wire.</exception>
        public void StartStream(int inputMicroseconds)
        {
            int highestHz = Limits.NotAbove(Profiler.Min(LiveStream.MostRateHz, RateLimits.RateOf(inputMicroseconds)));
            if (Settings.RateHz > highestHz)
            {
                throw new RefusedException($"{Settings.RateHz} Hz is too fast to stream: " + (highestHz == 0
                    ? "no rate can be watched with this kernel, factor and output."
                    : $"the highest rate that can be watched is {highestHz} Hz."));
            }

            Stream = new LiveStream(Upsampler);
            Counts.RestartKernel();
        }
    }
}
