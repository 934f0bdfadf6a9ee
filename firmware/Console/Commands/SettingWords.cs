namespace NanoUpsampler.Firmware
{
    /// <summary>The settings. CONFigure takes those up to the rate, in this order.</summary>
    internal enum Setting
    {
        Kernel,
        Factor,
        Output,
        Bias,
        Gain,
        Rate,
        Median,
    }

    /// <summary>Reads each setting from a parameter, and writes it as a reply.</summary>
    internal sealed class SettingWords
    {
        /// <summary>Set when a rate is MINimum or MAXimum, which stands for the nearest that works.</summary>
        public bool RateIsLimit;

        private const int OtherWords = 5;

        private readonly ScpiInterpreter _scpi;
        private readonly Arguments _arguments;
        private readonly Instrument _instrument;
        private readonly byte[][] _texts;
        private readonly int _firstKernel;
        private readonly int _dac;
        private readonly int _i2s;
        private readonly int _auto;
        private readonly int _mid;
        private readonly int _fit;
        private readonly int _minimum;

        // What MINimum, MAXimum and DEFault stand for. Their words have consecutive numbers.
        private readonly Settings[] _limits;

        public SettingWords(ScpiInterpreter scpi, Instrument instrument, Settings defaults)
        {
            _scpi = scpi;
            _arguments = scpi.Arguments;
            _instrument = instrument;
            _firstKernel = scpi.Commands.Vocabulary.Learn(instrument.KernelNames[0]);
            _texts = new byte[_firstKernel + instrument.KernelNames.Length + OtherWords][];
            foreach (string name in instrument.KernelNames)
            {
                Learn(name);
            }

            _dac = Learn("DAC");
            _i2s = Learn("I2S");
            _auto = Learn("AUTO");
            _mid = Learn("MID");
            _fit = Learn("FIT");
            Vocabulary vocabulary = scpi.Commands.Vocabulary;
            _minimum = vocabulary.Learn("MINimum");
            vocabulary.Learn("MAXimum");
            vocabulary.Learn("DEFault");
            _limits = new Settings[]
            {
                new() { Factor = 1, Bias = 0, GainPpm = 1, RateHz = 1, Median = 1 },
                new()
                {
                    Factor = KernelTable.MaxFactor,
                    Bias = Settings.TopAdcCode,
                    GainPpm = Scaling.MaxGain,
                    RateHz = Settings.MaxRateHz,
                    Median = Settings.MaxMedian,
                },
                defaults,
            };
        }

        /// <summary>Checks parameter <paramref name="index"/> and puts it into <paramref name="settings"/>.</summary>
        public void Read(Setting setting, int index, Settings settings)
        {
            int word = _arguments.Words[index];
            switch (setting)
            {
                case Setting.Kernel when (uint)(word - _firstKernel) < (uint)_instrument.KernelNames.Length:
                    settings.Kernel = _instrument.KernelNames[word - _firstKernel];
                    break;
                case Setting.Factor when word == 0:
                    settings.Factor = _arguments.Whole(index, 1, KernelTable.MaxFactor);
                    break;
                case Setting.Output when word == _dac || word == _i2s:
                    settings.UsesI2s = word == _i2s;
                    break;
                case Setting.Bias when word == 0:
                    settings.Bias = _arguments.Whole(index, 0, Settings.TopAdcCode);
                    break;
                case Setting.Bias when word == _auto || word == _mid:
                    settings.Bias = word == _auto ? Scaling.AutoBias : Scaling.MidBias;
                    break;
                case Setting.Gain when word == 0 || word == _fit:
                    settings.GainPpm = word == _fit ? Scaling.FitGain : (int)_arguments.Millionths(index, 1, Scaling.MaxGain);
                    break;
                case Setting.Rate when word == 0:
                    settings.RateHz = _arguments.Whole(index, 1, int.MaxValue);
                    break;
                case Setting.Median when word == 0:
                    if (((settings.Median = _arguments.Whole(index, 1, Settings.MaxMedian)) & 1) == 0)
                    {
                        _arguments.Error = ScpiError.IllegalValue;
                    }

                    break;
                default:
                    ReadLimit(setting, index, settings);
                    break;
            }
        }

        /// <summary>The same for a parameter that must be MINimum, MAXimum or DEFault.</summary>
        public void ReadLimit(Setting setting, int index, Settings settings)
        {
            int limit = _arguments.Words[index] - _minimum;
            Settings source = (uint)limit < (uint)_limits.Length ? _limits[limit] : null;
            switch (setting)
            {
                case Setting.Factor when source is not null: settings.Factor = source.Factor; break;
                case Setting.Bias when source is not null: settings.Bias = source.Bias; break;
                case Setting.Gain when source is not null: settings.GainPpm = source.GainPpm; break;
                case Setting.Rate when source is not null:
                    settings.RateHz = source.RateHz;
                    RateIsLimit = limit < _limits.Length - 1;
                    break;
                case Setting.Median when source is not null: settings.Median = source.Median; break;
                case Setting.Factor or Setting.Rate or Setting.Median: _arguments.Error = ScpiError.DataType; break;
                default: _arguments.RefuseWord(index); break;
            }
        }

        /// <summary>Writes one of <paramref name="settings"/> as the reply's next item. The kernel is always the playing one.</summary>
        public void Write(Setting setting, Settings settings)
        {
            switch (setting)
            {
                case Setting.Kernel: _scpi.Item().Text = _texts[_firstKernel + _instrument.KernelIndex]; break;
                case Setting.Factor: _scpi.Answer(settings.Factor); break;
                case Setting.Output: _scpi.Item().Text = _texts[settings.UsesI2s ? _i2s : _dac]; break;
                case Setting.Bias when settings.Bias == Scaling.AutoBias: _scpi.Item().Text = _texts[_auto]; break;
                case Setting.Bias when settings.Bias == Scaling.MidBias: _scpi.Item().Text = _texts[_mid]; break;
                case Setting.Bias: _scpi.Answer(settings.Bias); break;
                case Setting.Gain when settings.GainPpm == Scaling.FitGain: _scpi.Item().Text = _texts[_fit]; break;
                case Setting.Gain: _scpi.Answer(settings.GainPpm, NumberReader.Million); break;
                case Setting.Rate: _scpi.Answer(settings.RateHz); break;
                default: _scpi.Answer(settings.Median); break;
            }
        }

        /// <summary>Lists the kernels' names, one at each stage.</summary>
        public Next WriteCatalog(int stage)
        {
            _scpi.Item().Text = _texts[_firstKernel + stage];
            return stage + 1 < _instrument.KernelNames.Length ? Next.More : Next.Done;
        }

        private int Learn(string word)
        {
            int number = _scpi.Commands.Vocabulary.Learn(word);
            _texts[number] = Ascii.Of(word);
            return number;
        }
    }
}
