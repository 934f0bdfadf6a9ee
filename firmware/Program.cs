using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Boots, and then plays for ever, with a pause whenever the console or the button needs one.</summary>
    internal sealed class Program
    {
        public const string Version = "1.0.0";

        // What a boot needs, and a margin. The toolchain's heap step shows whether it is enough.
        private const int BootKibibytes = 44;

        public readonly Instrument Instrument;

        private readonly IObserver _observer;
        private readonly InstrumentState _saved;
        private readonly Hardware _hardware;
        private readonly SerialConsole _console = new();
        private readonly PowerOnState _powerOn;
        private readonly StatusCommands _status;
        private readonly CalibrationCommands _calibration;
        private readonly KernelButton _button;
        private readonly Recovery _recovery;

        private Program(BootOptions options, IObserver observer)
        {
            _observer = observer;
            _saved = options.Saved;
            _hardware = new Hardware(options.Pins);
            Instrument = new Instrument(_hardware, _console.Work) { Correction = options.Correction };
            _powerOn = new PowerOnState(Instrument, options.Compiled, _console.Report);
            _recovery = new Recovery(Instrument, _console);
            _button = new KernelButton(Instrument, _powerOn, _console);

            _status = new StatusCommands(_console, Instrument);
            var words = new SettingWords(_console, Instrument, options.Compiled.Settings);
            SystemCommands.AddTo(_console, Instrument);
            SettingCommands.AddTo(_console, Instrument, words);
            StateCommands.AddTo(_console, _powerOn);
            TableCommands.AddTo(_console, Instrument);
            TrialCommands.AddTo(_console, Instrument, words);
            RecordCommands.AddTo(_console, Instrument);
            StreamCommands.AddTo(_console, Instrument);
            _calibration = new CalibrationCommands(_console, Instrument, _hardware, _status);
        }

        public static void Main() => Run(options: null, observer: null);

        /// <summary>The door for a board and for a simulator alike. It returns only if the build cannot work.</summary>
        /// <param name="options">Null for those that were compiled in, whose table may be refused.</param>
        /// <param name="observer">Null on a board.</param>
        public static void Run(BootOptions options, IObserver observer)
        {
            Console.WriteLine($"NanoUpsampler {Version}");
            try
            {
                Heap.Require(BootKibibytes);
                options ??= new BootOptions();
                PinRules.Check(options.Pins, withI2s: false);
                var program = new Program(options, observer);
                observer?.OnPowerUp(program);
                program.Boot();
                program.PlayForEver();
            }
            catch (RefusedException refusal)
            {
                Console.WriteLine($"Stopped. {refusal.Message}");
            }
        }

        [NotInlined]
        private void Boot()
        {
            // The queries that are timed need something to report on. It is also what plays if nothing else can.
            var plainest = new Settings { Kernel = "linear", Factor = 1, RateHz = 1, UsesI2s = false, Median = 1 };
            plainest.Bias = Scaling.AutoBias;
            plainest.GainPpm = Scaling.UnitGain;
            Instrument.Start(plainest);
            GetPast(TimeConsole);
            _status.ShowPowerOn();

            GetPast(TestSelf);
            GetPast(LoadCorrection);
            GetPast(Recall);
            GetPast(() => Console.WriteLine(Instrument.Describe()));
            _hardware.FinishBoot();
            _console.Port = _hardware.ConsolePort;
            GetPast(() => _button.ListenTo(_hardware.Button));
        }

        [NotInlined]
        private void TimeConsole()
        {
            try
            {
                _console.AllowFor(StepTimer.LongestStepMicroseconds(_console, Instrument.Output.Rehearse(Instrument.Pipeline)));
            }
            finally
            {
                _console.Restart();
                Instrument.Pipeline.Counts.RestartKernel();
                Instrument.Pipeline.Counts.Clear();
            }
        }

        [NotInlined]
        private void TestSelf()
        {
            string fault = SystemCommands.RunSelfTest(_console.Errors);
            Console.WriteLine(fault == null ? "Self-test passed." : $"Self-test FAILED: {fault}. Do not trust this build on this runtime.");
        }

        [NotInlined]
        private void LoadCorrection() => Instrument.Correction ??= _calibration.LoadStored();

        [NotInlined]
        private void Recall() => _powerOn.Recall(_saved);

        private void GetPast(Action partOfBoot)
        {
            try
            {
                partOfBoot();
            }
            catch (RefusedException)
            {
                throw;
            }
            catch (Exception failure)
            {
                _observer?.OnFailure(failure);
                _console.Report(Failure.KindOf(failure), $"Boot was cut short: {Failure.CauseOf(failure)}");
            }
        }

        [NotInlined]
        private void PlayForEver()
        {
            while (true)
            {
                try
                {
                    _recovery.Mend();
                    if (_recovery.HasGivenUp)
                    {
                        _console.ServeUntilPause();
                    }
                    else if (!_console.NeedsPause)
                    {
                        PlayUntilPause();
                    }

                    _recovery.Forget();
                    _status.Update();
                    _console.ServePause();
                    _button.Serve();
                    _status.Update();
                }
                catch (Exception failure)
                {
                    _observer?.OnFailure(failure);
                    _recovery.Note(failure);
                }
            }
        }

        [NotInlined]
        private void PlayUntilPause()
        {
            Pipeline pipeline = Instrument.Pipeline;
            Output output = Instrument.Output;
            try
            {
                output.Start(pipeline.Settings.RateHz * pipeline.Settings.Factor);
                _hardware.Led.ShowRunning(wasLate: pipeline.Counts.Late != 0);
                _observer?.OnPlaying();
                output.Play(pipeline);
            }
            catch (Exception)
            {
                // So that the next try opens it anew.
                output.Stop();
                throw;
            }
            finally
            {
                // A pause ends a recording, which has no gaps, and a stream, whose client must learn of new settings.
                pipeline.Recording = null;
                pipeline.Stream = null;
                _observer?.OnPaused();
                _hardware.Led.ShowPaused();
            }
        }
    }
}
