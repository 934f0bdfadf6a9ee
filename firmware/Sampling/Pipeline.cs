namespace NanoUpsampler.Firmware
{
    /// <summary>An upsampler with its output, the rates that they were measured to hold, and their counts.</summary>
    internal sealed class Pipeline
    {
        public readonly Settings Settings;
        public readonly Upsampler Upsampler;
        public readonly Output Output;

        /// <summary>Applied to each reading ahead of the upsampler. Null if the board is not calibrated.</summary>
        public readonly AdcCorrection Correction;

        public readonly RateLimits Limits;
        public readonly int ConsoleStepMicroseconds;

        /// <summary>Outputs that missed their beat.</summary>
        public long Late;

        /// <summary>The recording that the loop is to add to, or null.</summary>
        public Recording Recording;

        /// <summary>The same for a stream.</summary>
        public LiveStream Stream;

        private long _clippedBefore;
        private int _highestStreamHz;

        /// <summary>Builds and measures. It does not check the rate; see <see cref="Limits"/>.</summary>
        public Pipeline(Settings settings, KernelTable table, AdcCorrection correction, Output output, int consoleStepMicroseconds)
        {
            table.CheckFitsBoard();
            Settings = settings.Copy();
            Upsampler = UpsamplerFor(settings, table);
            Output = output;
            Correction = correction;
            Limits = output.Measure(Upsampler, correction, consoleStepMicroseconds, stream: null);
            ConsoleStepMicroseconds = consoleStepMicroseconds;
        }

        public long Clipped => _clippedBefore + Upsampler.Clipped;

        /// <summary>The DAC's loop has a beat for each output, and I2S's for each input.</summary>
        public int BeatsPerSecond => Settings.RateHz * Settings.Factor / OutputsPerBeat;

        private int OutputsPerBeat => Settings.UsesI2s ? Settings.Factor : 1;

        /// <summary>The path that the loops run for these settings.</summary>
        public static Upsampler UpsamplerFor(Settings settings, KernelTable table) => Upsampler.CreateFor(
            table,
            new Scaling(Settings.AdcBits, settings.UsesI2s ? 16 : 8, settings.Bias, settings.GainPpm),
            settings.UsesI2s || table.Factor <= DacOutput.MostOutputsAtOnce ? Feeding.Inputs : Feeding.Outputs);

        /// <summary>Counts the outputs of beats that were missed.</summary>
        /// <returns>False if the loop must start anew.</returns>
        public bool Miss(long beats)
        {
            Late += beats * OutputsPerBeat;
            Output.Led.ShowLate(true);
            return Output.CoverGap(beats * OutputsPerBeat);
        }

        public void ClearCounts()
        {
            Late = 0;
            Output.Led.ShowLate(false);
            _clippedBefore = -Upsampler.Clipped;
        }

        /// <summary>Starts the history anew as well, so that the recording's ADC codes alone decide its outputs.</summary>
        public Recording StartRecording(int inputs)
        {
            Recording = new Recording(inputs, Settings.Factor, inFrames: Settings.UsesI2s);
            _clippedBefore = Clipped;
            Upsampler.Reset();
            return Recording;
        }

        /// <summary>Starts the history anew too, even if it refuses.</summary>
        /// <exception cref="RefusedException">The stream would make outputs late at this rate, or not fit the wire.</exception>
        public void StartStream()
        {
            var stream = new LiveStream(Upsampler);
            _clippedBefore = Clipped;
            Upsampler.Reset();

            // It is measured once, so that the rate that a refusal names stays good.
            if (_highestStreamHz == 0)
            {
                RateLimits limits = Output.Measure(Upsampler, Correction, ConsoleStepMicroseconds, stream);
                Limits.JobMicroseconds = limits.JobMicroseconds;
                _highestStreamHz = limits.NotAbove(Profiler.Min(LiveStream.MostRateHz, Limits.HighestHz));
            }

            if (Settings.RateHz > _highestStreamHz)
            {
                throw new RefusedException($"{Settings.RateHz} Hz is too fast to stream: " + (_highestStreamHz == 0
                    ? "no rate can be watched with this kernel, factor and output."
                    : $"the highest rate that can be watched is {_highestStreamHz} Hz."));
            }

            Stream = stream;
        }

        public override string ToString()
        {
            string bias = Settings.Bias == Scaling.AutoBias ? "auto" : Upsampler.Scaling.Bias.ToString();
            string millionths = (Scaling.UnitGain + (Upsampler.GainPpm % Scaling.UnitGain)).ToString().Substring(1);
            string gain = $"{Upsampler.GainPpm / Scaling.UnitGain}.{millionths}";
            return $"{Settings.Kernel}, factor {Settings.Factor}, rate {Settings.RateHz} Hz, bias {bias}, gain {gain}, "
                + $"output {(Settings.UsesI2s ? "i2s" : "dac")}{(Correction == null ? "" : ", calibrated")}; "
                + $"highest rate {Limits.HighestHz} Hz";
        }
    }
}
