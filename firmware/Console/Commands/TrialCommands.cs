namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Tries a kernel without playing it: its outputs for given codes, and its highest rate. Leading parameters stand in for
    /// the settings, in CONFigure's order, and those left out are the ones that are playing.
    /// </summary>
    internal sealed class TrialCommands
    {
        public const int MostOutputs = 1024;

        // Every setting but the rate.
        private const int SettingCount = (int)Setting.Rate;

        private readonly Settings _settings = new();
        private readonly ScpiInterpreter _scpi;
        private readonly Arguments _arguments;
        private readonly Instrument _instrument;
        private readonly SettingWords _words;
        private Recording _results;

        private TrialCommands(ScpiInterpreter scpi, Instrument instrument, SettingWords words)
        {
            _scpi = scpi;
            _arguments = scpi.Arguments;
            _instrument = instrument;
            _words = words;
        }

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument, SettingWords words)
        {
            var self = new TrialCommands(scpi, instrument, words);
            scpi.Commands.Add("PROCess?", self.Process, 1, Arguments.Capacity);
            scpi.Commands.Add("BENCh?", self.Bench, 0, SettingCount);
        }

        private Next Bench(int stage) => stage <= _arguments.Count
            ? ReadParameter(stage, _arguments.Count)
            : _scpi.Answer(_instrument.Prepare(_settings).Limits.HighestHz);

        // Either codes alone, or all five settings and then the codes.
        private Next Process(int stage)
        {
            int firstCode = _arguments.Words[0] == 0 ? 0 : SettingCount;
            if (stage < _arguments.Count)
            {
                return ReadParameter(stage, firstCode);
            }

            int output = stage - _arguments.Count - 2;
            if (output >= 0)
            {
                _scpi.Answer(_results.OutputCode(output));
                _results = output + 1 < _results.Count * _results.Factor ? _results : null;
                return _results == null ? Next.Done : Next.More;
            }

            if (output == -1)
            {
                Upsample(firstCode);
                return Next.More;
            }

            if (stage <= firstCode || (stage - firstCode) * _settings.Factor > MostOutputs)
            {
                _arguments.Error = stage <= firstCode ? ScpiError.MissingParameter : ScpiError.TooMuchData;
                return Next.Done;
            }

            return ReadParameter(stage, firstCode);
        }

        // One stage to start, and one for each parameter.
        private Next ReadParameter(int stage, int settingCount)
        {
            if (stage == 0)
            {
                _settings.CopyFrom(_instrument.Pipeline.Settings);
            }
            else if (stage <= settingCount)
            {
                _words.Read((Setting)(stage - 1), stage - 1, _settings);
            }
            else
            {
                _arguments.Whole(stage - 1, 0, Settings.TopAdcCode);
            }

            return stage < _arguments.Count ? Next.More : Next.Pause;
        }

        // One code at a time, and through frames for I2S, so that these are the very paths that the loops run.
        private void Upsample(int firstCode)
        {
            int factor = _settings.Factor;
            Upsampler upsampler = Pipeline.UpsamplerFor(_settings, _instrument.TableFor(_settings));
            var recording = new Recording(_arguments.Count - firstCode, factor, inFrames: _settings.UsesI2s);
            ushort[] codes = new ushort[factor];
            byte[] frames = new byte[factor * Recording.FrameBytes];
            for (int index = firstCode; index < _arguments.Count; index++)
            {
                int code = _arguments.Integers[index];
                if (_settings.UsesI2s)
                {
                    upsampler.PushFrames(code, frames, codes);
                    recording.Add(code, frames);
                }
                else
                {
                    upsampler.Push(code, codes);
                    recording.Add(code, codes);
                }
            }

            _results = recording;
        }
    }
}
