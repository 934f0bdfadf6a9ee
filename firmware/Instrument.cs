namespace NanoUpsampler.Firmware
{
    /// <summary>The board's state, and every change to it. A change is made whole or, if it is refused, not at all.</summary>
    internal sealed class Instrument
    {
        public const string UserKernelName = "user";

        /// <summary>The built-in kernels' names, and last the user's.</summary>
        public readonly string[] KernelNames;

        /// <summary>Null in the build that has no I2S.</summary>
        public readonly Output I2s;

        /// <summary>What is playing.</summary>
        public Pipeline Pipeline;

        /// <summary>Where the playing kernel is in <see cref="KernelNames"/>.</summary>
        public int KernelIndex;

        /// <summary>The table that <see cref="UserKernelName"/> stands for, or null.</summary>
        public KernelTable UserTable;

        /// <summary>What each new pipeline applies to the ADC's readings, or null. After boot, use <see cref="Calibrate"/>.</summary>
        public AdcCorrection Correction;

        /// <summary>The longest that a step of the console takes, which every rate leaves room for.</summary>
        public int ConsoleStepMicroseconds;

        private readonly Output _dac;

        public Instrument(Output dac, Output i2s)
        {
            _dac = dac;
            I2s = i2s;
            string[] builtIn = Kernels.Names();
            KernelNames = new string[builtIn.Length + 1];
            builtIn.CopyTo(KernelNames, 0);
            KernelNames[builtIn.Length] = UserKernelName;
        }

        /// <summary>Builds and measures, and changes nothing.</summary>
        /// <param name="settings">Its rate is not looked at.</param>
        /// <param name="table">Stands in for the table that the settings name.</param>
        public Pipeline Prepare(Settings settings, KernelTable table = null)
        {
            Output output = (settings.UsesI2s ? I2s : _dac)
                ?? throw new RefusedException("This build has no I2S. Deploy the one in firmware/i2s.");
            return new Pipeline(settings, table ?? TableFor(settings), Correction, output, ConsoleStepMicroseconds);
        }

        public KernelTable TableFor(Settings settings)
        {
            if (settings.Kernel != UserKernelName)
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
            if (Pipeline != null && Pipeline.Output != pipeline.Output)
            {
                Pipeline.Output.Stop();
            }

            pipeline.Settings.RateHz = rateHz;
            Pipeline = pipeline;
            KernelIndex = 0;
            while (KernelNames[KernelIndex] != pipeline.Settings.Kernel)
            {
                KernelIndex++;
            }
        }

        /// <summary>A new rate alone needs no new table or measurement, so the highest rate that was named stays good.</summary>
        public void Apply(Settings settings, bool orNearestRate)
        {
            Pipeline pipeline = settings.DiffersOnlyInRate(Pipeline.Settings) ? Pipeline : Prepare(settings);
            Adopt(pipeline, orNearestRate ? pipeline.Limits.NearestToTry(settings.RateHz) : settings.RateHz);
        }

        /// <summary>Plays on with this correction, or with none if it is null.</summary>
        public void Calibrate(AdcCorrection correction)
        {
            Settings settings = Pipeline.Settings;
            var pipeline = new Pipeline(settings, Pipeline.Upsampler.Table, correction, Pipeline.Output, ConsoleStepMicroseconds);
            string refusal = pipeline.Limits.Refusal(settings.RateHz);
            RefusedException.ThrowIfAny(refusal == null ? null : $"With this change of calibration, {refusal} Lower the rate first.");
            Adopt(pipeline, settings.RateHz);
            Correction = correction;
        }

        /// <summary>If the user's table is playing, the new one takes over at once, with its factor.</summary>
        public void Load(KernelTable table)
        {
            if (Pipeline.Settings.Kernel == UserKernelName)
            {
                Settings settings = Pipeline.Settings.Copy();
                settings.Factor = table.Factor;
                Adopt(Prepare(settings, table), settings.RateHz);
            }

            UserTable = table;
        }
    }
}
