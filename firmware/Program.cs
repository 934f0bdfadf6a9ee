using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Boots, and then plays for ever, with a pause whenever the console or the button needs one.</summary>
    internal sealed partial class Program
    {
        public const string Version = "1.0.0";

        private readonly Hardware _hardware;
        private readonly Instrument _instrument;
        private readonly SerialConsole _scpi = new();
        private readonly Settings _bootSettings = new();
        private KernelTable _bootTable = UserKernel.Build();

        private Program(Hardware hardware)
        {
            _hardware = hardware;
            var breaks = new Breaks();
            _instrument = new Instrument(new DacOutput(hardware, breaks), Output.I2sIfBuilt(hardware, breaks));
            if (_bootTable != null)
            {
                _bootSettings.Kernel = Instrument.UserKernelName;
                _bootSettings.Factor = _bootTable.Factor;
            }

            OnPowerUp();
        }

        public static void Main()
        {
            Console.WriteLine($"NanoUpsampler {Version}");
            var hardware = new Hardware();
            if (hardware.Adc == null || hardware.Dac == null)
            {
                return;
            }

            try
            {
                var program = new Program(hardware);
                program.Boot();
                hardware.FinishBoot();
                program.PlayForEver();
            }
            catch (RefusedException refusal)
            {
                Console.WriteLine($"Stopped. {refusal.Message}");
            }
        }

        /// <summary>Where a simulator puts in its own boot settings. On the board it compiles to nothing.</summary>
        partial void OnPowerUp();

        private void Boot()
        {
            var words = new SettingWords(_scpi, _instrument);
            SystemCommands.AddTo(_scpi, _instrument);
            SettingCommands.AddTo(_scpi, _instrument, words, Reset);
            TableCommands.AddTo(_scpi, _instrument);
            TrialCommands.AddTo(_scpi, _instrument, words);
            StreamCommands.AddTo(_scpi, _instrument, RecordCommands.AddTo(_scpi, _instrument));

            // The queries that are timed need something to report on.
            _instrument.Adopt(_instrument.Prepare(new Settings { Kernel = "linear", Factor = 1, UsesI2s = false }), 1);
            _instrument.ConsoleStepMicroseconds = StepTimer.LongestStepMicroseconds(_scpi);

            string fault = SystemCommands.RunSelfTest(_scpi.Errors);
            Console.WriteLine(fault == null ? "Self-test passed." : $"Self-test FAILED: {fault}. Do not trust this build on this runtime.");
            string refusal = ApplyBootSettings();
            if (refusal != null)
            {
                Console.WriteLine($"{refusal} Running at that rate instead.");
            }

            Console.WriteLine(_instrument.Pipeline.ToString());
        }

        private Next Reset(int stage)
        {
            if (stage == 0)
            {
                return Next.Pause;
            }

            ApplyBootSettings();
            return Next.Done;
        }

        /// <returns>Null, or why the rate was refused. The nearest that works then stands in, so that the console can be reached.</returns>
        private string ApplyBootSettings()
        {
            Pipeline pipeline = _instrument.Prepare(_bootSettings, _bootSettings.Kernel == Instrument.UserKernelName ? _bootTable : null);
            int nearestHz = pipeline.Limits.Nearest(_bootSettings.RateHz);
            string refusal = pipeline.Limits.Refusal(_bootSettings.RateHz);
            _instrument.Adopt(pipeline, nearestHz > 0 ? nearestHz : _bootSettings.RateHz);
            _instrument.UserTable = _bootTable ?? _instrument.UserTable;
            if (refusal != null)
            {
                _scpi.Errors.Add(ScpiError.OutOfRange, ErrorQueue.Detail(refusal));
            }

            return refusal;
        }

        private void PlayForEver()
        {
            _scpi.Port = _hardware.ConsolePort;
            var button = new KernelButton(_hardware.Button, _instrument, _scpi);
            while (true)
            {
                Pipeline pipeline = _instrument.Pipeline;
                pipeline.Output.Start(pipeline.Settings.RateHz * pipeline.Settings.Factor);
                _hardware.Led.ShowRunning(wasLate: pipeline.Late != 0);
                pipeline.Output.Play(pipeline, _scpi);
                _hardware.Led.ShowPaused();

                // A pause ends a recording, which has no gaps, and a stream, whose client must learn of new settings.
                pipeline.Recording = null;
                pipeline.Stream = null;
                _scpi.RunPaused();
                button.Serve();
            }
        }
    }
}
