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
        private readonly InstrumentState _compiled = new() { Table = UserKernel.Build() };
        private readonly PowerOnState _powerOn;
        private readonly StatusCommands _status;
        private RecordCommands _records;

        private Program(Hardware hardware)
        {
            _hardware = hardware;
            var breaks = new Breaks();
            _instrument = new Instrument(new DacOutput(hardware, breaks), Output.I2sIfBuilt(hardware, breaks));
            _powerOn = new PowerOnState(_scpi.Errors, _instrument, _compiled);
            _status = new StatusCommands(_scpi, _instrument);
            if (_compiled.Table != null)
            {
                _compiled.Settings.Kernel = Instrument.UserKernelName;
                _compiled.Settings.Factor = _compiled.Table.Factor;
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

        /// <summary>Where it lays those over a saved state.</summary>
        partial void OnSavedState(InstrumentState saved);

        private void Boot()
        {
            var words = new SettingWords(_scpi, _instrument, _compiled.Settings);
            SystemCommands.AddTo(_scpi, _instrument);
            SettingCommands.AddTo(_scpi, _instrument, words);
            StateCommands.AddTo(_scpi, _powerOn);
            TableCommands.AddTo(_scpi, _instrument);
            TrialCommands.AddTo(_scpi, _instrument, words);
            _records = RecordCommands.AddTo(_scpi, _instrument);
            StreamCommands.AddTo(_scpi, _instrument, _records);
            var calibration = new CalibrationCommands(_scpi, _instrument, _hardware, _status);

            // The queries that are timed need something to report on.
            _instrument.Adopt(_instrument.Prepare(new Settings { Kernel = "linear", Factor = 1, UsesI2s = false }), 1);
            _instrument.ConsoleStepMicroseconds = StepTimer.LongestStepMicroseconds(_scpi);
            _status.ShowPowerOn();

            string fault = SystemCommands.RunSelfTest(_scpi.Errors);
            Console.WriteLine(fault == null ? "Self-test passed." : $"Self-test FAILED: {fault}. Do not trust this build on this runtime.");
            _instrument.Correction ??= calibration.LoadStored();
            _powerOn.Recall(saved => OnSavedState(saved));
            Console.WriteLine(_instrument.Pipeline.ToString());
        }

        private void PlayForEver()
        {
            _scpi.Port = _hardware.ConsolePort;
            var button = new KernelButton(_hardware.Button, _instrument, _powerOn, _scpi);
            while (true)
            {
                try
                {
                    PlayUntilPause();
                    _scpi.RunPaused();
                    button.Serve();
                }
                catch (OutOfMemoryException)
                {
                    // The loop builds its schedule as it starts. There was room for that before a recording took its share.
                    _records.Forget();
                    _scpi.Errors.Add(ScpiError.OutOfMemory);
                }

                _status.Update();
            }
        }

        private void PlayUntilPause()
        {
            Pipeline pipeline = _instrument.Pipeline;
            try
            {
                pipeline.Output.Start(pipeline.Settings.RateHz * pipeline.Settings.Factor);
                _hardware.Led.ShowRunning(wasLate: pipeline.Late != 0);
                pipeline.Output.Play(pipeline, _scpi);
            }
            finally
            {
                // A pause ends a recording, which has no gaps, and a stream, whose client must learn of new settings.
                pipeline.Recording = null;
                pipeline.Stream = null;
            }

            _hardware.Led.ShowPaused();
            _status.Update();
        }
    }
}
