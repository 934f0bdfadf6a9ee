namespace NanoUpsampler.Firmware
{
    /// <summary>The commands that change and query the settings. Whatever can be refused without building a table is refused without a pause.</summary>
    internal sealed class SettingCommands
    {
        private const int SettingCount = (int)Setting.Rate + 1;

        private readonly byte[] _tooHigh = ErrorQueue.Detail(RateLimits.TooHigh);
        private readonly byte[] _notLocked = ErrorQueue.Detail(RateLimits.NotLocked);
        private readonly byte[] _noI2s = ErrorQueue.Detail("this build has no I2S");
        private readonly string _user = Instrument.UserKernelName;
        private readonly Settings _wanted = new();
        private readonly ScpiInterpreter _scpi;
        private readonly Instrument _instrument;
        private readonly SettingWords _words;
        private bool _onlyRate;
        private int _nearestHz;

        private SettingCommands(ScpiInterpreter scpi, Instrument instrument, SettingWords words)
        {
            _scpi = scpi;
            _instrument = instrument;
            _words = words;
        }

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument, SettingWords words, Stage reset)
        {
            var self = new SettingCommands(scpi, instrument, words);
            self.Add("KERNel", Setting.Kernel, 1);
            self.Add("FACTor", Setting.Factor, 1);
            self.Add("OUTPut", Setting.Output, 1);
            self.Add("BIAS", Setting.Bias, 1);
            self.Add("GAIN", Setting.Gain, 1);
            self.Add("RATE", Setting.Rate, 1);
            self.Add("CONFigure", Setting.Kernel, SettingCount);
            scpi.Commands.Add("KERNel:CATalog?", words.WriteCatalog);
            scpi.Commands.Add("*RST", reset);
        }

        private void Add(string header, Setting first, int count)
        {
            _scpi.Commands.Add(header, stage => Change(first, count, stage), count, count);
            _scpi.Commands.Add(header + "?", stage =>
            {
                _words.Write(first + stage);
                return stage + 1 < count ? Next.More : Next.Done;
            });
        }

        // One stage to start, one for each parameter, three to judge, and last the change itself.
        private Next Change(Setting first, int count, int stage)
        {
            Pipeline playing = _instrument.Pipeline;
            switch (stage - count)
            {
                case <= 0 when stage == 0:
                    _wanted.CopyFrom(playing.Settings);
                    return Next.More;
                case <= 0:
                    _words.Read(first + (stage - 1), stage - 1, _wanted);
                    return Next.More;
                case 1:
                    // The user's table has one factor, so choosing the table alone chooses that too.
                    if (first == Setting.Kernel && count == 1 && _wanted.Kernel == _user && _instrument.UserTable != null)
                    {
                        _wanted.Factor = _instrument.UserTable.Factor;
                    }

                    _onlyRate = _wanted.DiffersOnlyInRate(playing.Settings);
                    return Next.More;
                case 2:
                    _nearestHz = playing.Limits.Nearest(_wanted.RateHz);
                    return Next.More;
                case 3:
                    return Judge(playing);
                default:
                    _instrument.Apply(_wanted);
                    return Next.Done;
            }
        }

        private Next Judge(Pipeline playing)
        {
            if (_wanted.UsesI2s && _instrument.I2s == null)
            {
                _scpi.Errors.Add(ScpiError.HardwareMissing, _noI2s);
                return Next.Done;
            }

            if (_onlyRate && _nearestHz != _wanted.RateHz)
            {
                _scpi.Errors.Add(ScpiError.OutOfRange, _wanted.RateHz > playing.Limits.HighestHz ? _tooHigh : _notLocked, _nearestHz);
                return Next.Done;
            }

            return _onlyRate && _wanted.RateHz == playing.Settings.RateHz ? Next.Done : Next.Pause;
        }
    }
}
