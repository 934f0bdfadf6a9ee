namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The commands that change and query the settings. Whatever can be refused without building a table is refused without a pause.
    /// </summary>
    internal sealed class SettingCommands
    {
        private const int SettingCount = (int)Setting.Rate + 1;

        private readonly byte[] _tooHigh = ErrorQueue.Detail(RateLimits.TooHigh);
        private readonly byte[] _notLocked = ErrorQueue.Detail(RateLimits.NotLocked);
        private readonly byte[] _noI2s = ErrorQueue.Detail("this build has no I2S");
        private readonly string _user = Settings.UserKernel;
        private readonly Settings _wanted = new();
        private readonly ScpiInterpreter _scpi;
        private readonly Instrument _instrument;
        private readonly SettingWords _words;
        private bool _onlyRate;
        private int _nearestHz;
        private byte[] _rateFault;

        private SettingCommands(ScpiInterpreter scpi, Instrument instrument, SettingWords words)
        {
            _scpi = scpi;
            _instrument = instrument;
            _words = words;
        }

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument, SettingWords words)
        {
            var self = new SettingCommands(scpi, instrument, words);
            self.Add("KERNel", Setting.Kernel, 1);
            self.Add("FACTor", Setting.Factor, 1);
            self.Add("OUTPut", Setting.Output, 1);
            self.Add("BIAS", Setting.Bias, 1);
            self.Add("GAIN", Setting.Gain, 1);
            self.Add("RATE", Setting.Rate, 1);
            self.Add("MEDian", Setting.Median, 1);
            self.Add("CONFigure", Setting.Kernel, SettingCount);
            scpi.Commands.Add("KERNel:CATalog?", words.WriteCatalog);
        }

        private void Add(string header, Setting first, int count)
        {
            // These are the console's slowest steps, so they save a call, and a lambda reaches a local sooner than a field.
            SettingWords words = _words;
            Instrument instrument = _instrument;
            Settings wanted = _wanted;
            _scpi.Commands.Add(header, stage =>
            {
                if (stage == 0 || stage > count)
                {
                    return Change(first, count, stage);
                }

                words.Read(first + (stage - 1), stage - 1, wanted);
                return Next.More;
            }, count, count);
            Stage answer = stage =>
            {
                words.Write(first + stage, instrument.Pipeline.Settings);
                return stage + 1 < count ? Next.More : Next.Done;
            };
            bool hasLimits = first is not (Setting.Kernel or Setting.Output);
            _scpi.Commands.Add(header + "?", hasLimits ? stage => AnswerNumber(first, stage) : answer, 0, hasLimits ? 1 : 0);
        }

        // The present value, or with a parameter one of its limits.
        private Next AnswerNumber(Setting setting, int stage)
        {
            switch (stage)
            {
                case 0:
                    Start();
                    break;
                case 1 when _scpi.Arguments.Count != 0 && _scpi.Arguments.Words[0] == 0:
                    _scpi.Arguments.Error = ScpiError.ParameterNotAllowed;
                    break;
                case 1 when _scpi.Arguments.Count != 0:
                    _words.ReadLimit(setting, 0, _wanted);
                    break;
                case 2 when _words.RateIsLimit:
                    _wanted.RateHz = _instrument.Pipeline.Limits.Nearest(_wanted.RateHz);
                    break;
                case 3:
                    _words.Write(setting, _wanted);
                    return Next.Done;
            }

            return Next.More;
        }

        private void Start()
        {
            _wanted.CopyFrom(_instrument.Pipeline.Settings);
            _words.RateIsLimit = false;
        }

        // One stage to start. After one for each parameter come three to judge, and last the change itself or its refusal.
        private Next Change(Setting first, int count, int stage)
        {
            switch (stage - count)
            {
                case < 0:
                    Start();
                    return Next.More;
                case 1:
                    // The user's table has one factor, so choosing the table alone chooses that too.
                    if (first == Setting.Kernel && count == 1 && _wanted.Kernel == _user && _instrument.UserTable != null)
                    {
                        _wanted.Factor = _instrument.UserTable.Factor;
                    }

                    _onlyRate = _wanted.DiffersOnlyInRate(_instrument.Pipeline.Settings);
                    return Next.More;
                case 2:
                    _nearestHz = _instrument.Pipeline.Limits.Nearest(_wanted.RateHz);
                    return Next.More;
                case 3 when _wanted.UsesI2s && _instrument.I2s == null:
                    _scpi.Errors.Add(ScpiError.HardwareMissing, _noI2s);
                    return Next.Done;
                case 3 when _onlyRate && _nearestHz != _wanted.RateHz && !_words.RateIsLimit:
                    _rateFault = _wanted.RateHz > _instrument.Pipeline.Limits.HighestHz ? _tooHigh : _notLocked;
                    return Next.More;
                case 3:
                    _rateFault = null;
                    return _onlyRate && _nearestHz == _instrument.Pipeline.Settings.RateHz ? Next.Done : Next.Pause;
                case 4 when _rateFault != null:
                    _scpi.Errors.Add(ScpiError.OutOfRange, _rateFault, _nearestHz);
                    return Next.Done;
                default:
                    return Apply(namesRate: first + (count - 1) == Setting.Rate);
            }
        }

        // A rate that the command names is out of range. One that it would only keep is in conflict with the change.
        private Next Apply(bool namesRate)
        {
            Pipeline pipeline = _instrument.PrepareChange(_wanted);
            int rateHz = _words.RateIsLimit ? pipeline.Limits.NearestToTry(_wanted.RateHz) : _wanted.RateHz;
            string refusal = pipeline.Limits.Refusal(rateHz);
            if (refusal == null)
            {
                _instrument.Adopt(pipeline, rateHz);
            }
            else
            {
                bool isRatesFault = namesRate && pipeline.Limits.HighestHz != 0;
                _scpi.Errors.Add(isRatesFault ? ScpiError.OutOfRange : ScpiError.SettingsConflict, ErrorQueue.Detail(refusal));
            }

            return Next.Done;
        }
    }
}
