using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>The board's state, and every change to it. A change is made whole or, if it is refused, not at all.</summary>
    internal sealed class Instrument
    {
        /// <summary>The built-in kernels' names, and last the user's.</summary>
        public readonly string[] KernelNames;

        /// <summary>Null in the build that has no I2S.</summary>
        public readonly Output I2s;

        /// <summary>What is playing.</summary>
        public Pipeline Pipeline;

        /// <summary>Where it is playing.</summary>
        public Output Output;

        /// <summary>Where the playing kernel is in <see cref="KernelNames"/>.</summary>
        public int KernelIndex;

        /// <summary>The table that <see cref="Settings.UserKernel"/> stands for, or null.</summary>
        public KernelTable UserTable;

        /// <summary>What each new pipeline applies to the ADC's readings, or null. After boot, use <see cref="Calibrate"/>.</summary>
        public AdcCorrection Correction;

        /// <summary>The last one that was started, or null.</summary>
        public Recording Recording;

        private readonly StatusLed _led;
        private Output _dac;

        public Instrument(Hardware hardware, Background background)
        {
            var breaks = new Breaks();
            _led = hardware.Led;
            _dac = hardware.DacOutput(background, breaks);
            I2s = hardware.I2sOutput(background, breaks);
            string[] builtIn = Kernels.Names();
            KernelNames = new string[builtIn.Length + 1];
            builtIn.CopyTo(KernelNames, 0);
            KernelNames[builtIn.Length] = Settings.UserKernel;
        }

        /// <summary>False if the ADC or the on-chip DAC does not work.</summary>
        public bool HasDac => _dac is not MissingOutput;

        /// <summary>Takes its first settings, which are for the DAC. Converters that fail at once are as good as missing.</summary>
        public void Start(Settings settings)
        {
            try
            {
                Adopt(Prepare(settings), settings.RateHz);
            }
            catch (Exception failure)
            {
                _dac = new MissingOutput(Failure.CauseOf(failure));
                Adopt(Prepare(settings), settings.RateHz);
            }
        }

        /// <summary>Builds and measures, and changes nothing.</summary>
        /// <param name="settings">Its rate is not looked at.</param>
        /// <param name="table">Stands in for the table that the settings name.</param>
        public Pipeline Prepare(Settings settings, KernelTable table = null) => Prepare(settings, table, Correction);

        [NotInlined]
        public KernelTable TableFor(Settings settings)
        {
            if (!settings.PlaysUserTable)
            {
                return Kernels.Build(settings.Kernel, settings.Factor);
            }

            RefusedException.ThrowIfAny(UserTableRefusal(settings.Factor));
            return UserTable;
        }

        /// <returns>Why the user's table cannot play at this factor, or null if it can.</returns>
        public string UserTableRefusal(int factor) =>
            UserTable == null ? "No user table has been loaded."
            : UserTable.Factor != factor ? $"The user table is for factor {UserTable.Factor}, not {factor}."
            : null;

        /// <summary>Plays this pipeline from now on, if the board can hold the rate.</summary>
        public void Adopt(Pipeline pipeline, int rateHz)
        {
            RefusedException.ThrowIfAny(pipeline.Limits.Refusal(rateHz));
            Output output = OutputFor(pipeline.Settings);
            if (Output != output)
            {
                Output?.Stop();
            }

            pipeline.Settings.RateHz = rateHz;
            Pipeline = pipeline;
            Output = output;
            KernelIndex = 0;
            while (KernelNames[KernelIndex] != pipeline.Settings.Kernel)
            {
                KernelIndex++;
            }
        }

        /// <summary>A new rate alone needs no new table or measurement, so the highest rate that was named stays good.</summary>
        public Pipeline PrepareChange(Settings settings) => settings.DiffersOnlyInRate(Pipeline.Settings) ? Pipeline : Prepare(settings);

        /// <summary>Plays on with this correction, or with none if it is null.</summary>
        public void Calibrate(AdcCorrection correction)
        {
            Settings settings = Pipeline.Settings;
            Pipeline pipeline = Prepare(settings, Pipeline.Upsampler.Table, correction);
            string refusal = pipeline.Limits.Refusal(settings.RateHz);
            RefusedException.ThrowIfAny(refusal == null ? null : $"With this change of calibration, {refusal} Lower the rate first.");
            Adopt(pipeline, settings.RateHz);
            Correction = correction;
        }

        /// <summary>If the user's table is playing, the new one takes over at once, with its factor.</summary>
        public void Load(KernelTable table)
        {
            if (Pipeline.Settings.PlaysUserTable)
            {
                Settings settings = Pipeline.Settings.Copy();
                settings.Factor = table.Factor;
                Adopt(Prepare(settings, table), settings.RateHz);
            }

            UserTable = table;
        }

        /// <summary>The line that the board prints of what it plays.</summary>
        public string Describe()
        {
            Settings settings = Pipeline.Settings;
            Upsampler upsampler = Pipeline.Upsampler;
            string bias = settings.Bias == Scaling.AutoBias ? "auto" : upsampler.Scaling.Bias.ToString();
            string millionths = (Scaling.UnitGain + (upsampler.GainPpm % Scaling.UnitGain)).ToString().Substring(1);
            string gain = $"{upsampler.GainPpm / Scaling.UnitGain}.{millionths}";
            string extras = (settings.Median == 1 ? "" : $", median {settings.Median}")
                + (Pipeline.Correction == null ? "" : ", calibrated");
            return $"{settings.Kernel}, factor {settings.Factor}, rate {settings.RateHz} Hz, bias {bias}, gain {gain}, "
                + $"output {(settings.UsesI2s ? "i2s" : "dac")}{extras}; "
                + (Output is MissingOutput ? "it cannot play" : $"highest rate {Pipeline.Limits.HighestHz} Hz");
        }

        private Output OutputFor(Settings settings) =>
            (settings.UsesI2s ? I2s : _dac) ?? throw new RefusedException("This build has no I2S. Deploy the one in firmware/i2s.");

        // The measurement flows one way: the jobs' times, then the time that an input needs, then the rates.
        private Pipeline Prepare(Settings settings, KernelTable table, AdcCorrection correction)
        {
            RefusedException.ThrowIfAny(settings.Median is 1 or 3 or 5 ? null : $"The median must be 1, 3 or 5, not {settings.Median}.");
            Output output = OutputFor(settings);
            table ??= TableFor(settings);
            table.CheckFitsBoard();
            var pipeline = new Pipeline(settings, table, correction, _led);
            pipeline.Times = output.TimeJobs(pipeline);
            pipeline.Limits = new RateLimits(output.InputMicroseconds(pipeline, streams: false), output.OnlyRates(settings.Factor));
            return pipeline;
        }
    }
}
