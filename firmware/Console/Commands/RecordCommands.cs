namespace NanoUpsampler.Firmware
{
    /// <summary>Records a stretch of ADC codes with their outputs, and reads it out while the output runs on.</summary>
    internal sealed class RecordCommands
    {
        private readonly byte[] _nothing = ErrorQueue.Detail("nothing has been recorded");
        private readonly ScpiInterpreter _scpi;
        private readonly Instrument _instrument;
        private int _inputsListed;

        private RecordCommands(ScpiInterpreter scpi, Instrument instrument)
        {
            _scpi = scpi;
            _instrument = instrument;
        }

        private int Capacity => Recording.Capacity(_instrument.Pipeline.Settings.Factor, inFrames: _instrument.Pipeline.Settings.UsesI2s);

        private int Count => _instrument.Recording == null ? 0 : _instrument.Recording.Count;

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument)
        {
            var self = new RecordCommands(scpi, instrument);
            scpi.Commands.Add("RECord:STARt", self.Start, 0, 1);
            scpi.Commands.Add("RECord:CAPacity?", _ => scpi.Answer(self.Capacity));
            scpi.Commands.Add("RECord:COUNt?", _ => scpi.Answer(self.Count));
            scpi.Commands.Add("RECord:ADC?", stage => self.List(stage, outputs: false));
            scpi.Commands.Add("RECord:DAC?", stage => self.List(stage, outputs: true));
        }

        private Next Start(int stage)
        {
            int inputs = _scpi.Arguments.Count == 0 ? Capacity : _scpi.Arguments.Whole(0, 1, Capacity);
            if (stage == 0)
            {
                return Next.Pause;
            }

            _instrument.Recording = _instrument.Pipeline.StartRecording(inputs);
            return Next.Done;
        }

        private Next List(int stage, bool outputs)
        {
            if (stage == 0)
            {
                _inputsListed = Count;
                if (_inputsListed == 0)
                {
                    _scpi.Errors.Add(ScpiError.SettingsConflict, _nothing);
                }

                return _inputsListed == 0 ? Next.Done : Next.More;
            }

            // Lack of memory may have taken it away.
            Recording recording = _instrument.Recording;
            if (recording == null)
            {
                return Next.Done;
            }

            _scpi.Answer(outputs ? recording.OutputCode(stage - 1) : recording.AdcCodes[stage - 1]);
            return stage < _inputsListed * (outputs ? recording.Factor : 1) ? Next.More : Next.Done;
        }
    }
}
