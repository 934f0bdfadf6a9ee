namespace NanoUpsampler.Firmware
{
    /// <summary>Measures, loads, clears and reports the ADC's correction. Each change is stored at once.</summary>
    internal sealed class CalibrationCommands
    {
        // The stored words are the knots.
        private const int StoredVersion = 1;

        private readonly byte[] _nothing = ErrorQueue.Detail("nothing has been calibrated");
        private readonly ScpiInterpreter _scpi;
        private readonly Instrument _instrument;
        private readonly Hardware _hardware;
        private readonly StatusCommands _status;
        private readonly StoredRecord _stored;
        private readonly NumberList _knots;

        // What the last sweep found, or null.
        private ushort[] _levels;
        private int[] _result;
        private int[] _noise;
        private int _corrected;

        public CalibrationCommands(SerialConsole scpi, Instrument instrument, Hardware hardware, StatusCommands status)
        {
            _scpi = scpi;
            _instrument = instrument;
            _hardware = hardware;
            _status = status;
            _stored = new StoredRecord("calibration", StoredVersion, scpi.Report, Trouble.CalibrationLost);
            _knots = new NumberList(scpi, "CALibration");
            CommandSet commands = scpi.Commands;
            commands.Add("CALibration:RUN", stage => stage == 0 ? Next.Pause : Measure());
            commands.Add("CALibration:CLEar", stage => stage == 0 ? Next.Pause : Adopt(null));
            commands.Add("CALibration:BEGin", Begin);
            commands.Add("CALibration:DATA?", _knots.List);
            commands.Add("CALibration:END", End);
            commands.Add("CALibration:ACTive?", _ => scpi.Answer(instrument.Correction == null ? 0 : 1));
            commands.Add("CALibration:KNOTs?", ListKnots);
            commands.Add("CALibration:CURVe?", ListLevels);
            commands.Add("CALibration:RESult?", stage => List(_result, stage));
            commands.Add("CALibration:NOISe?", stage => List(_noise, stage));
            commands.Add("CALibration:APPLy?", Apply, 1, Arguments.Capacity);
        }

        /// <returns>The stored calibration, or null if there is none that can be used.</returns>
        public AdcCorrection LoadStored()
        {
            int[] knots = _stored.Load()?.Words;
            try
            {
                return knots == null ? null : new AdcCorrection(knots);
            }
            catch (RefusedException refusal)
            {
                _stored.ReportLost(refusal.Message);
                return null;
            }
        }

        private Next Measure()
        {
            RefusedException.ThrowIfAny(_hardware.ConverterFault);
            _status.ShowCalibrating();
            var sweep = new LoopbackSweep(code => _hardware.Dac.WriteValue((ushort)code), () => _hardware.Adc.ReadValue());
            LevelMeter meter = sweep.Meter;
            _levels = sweep.SecondLevels;
            _result = new[] { meter.NoiseThousandths, 0, 0 };
            _noise = new[] { meter.SpikesPerThousand, meter.RmsThousandths(1), meter.RmsThousandths(3), meter.RmsThousandths(5) };

            Pins pins = _hardware.Pins;
            string fault = LoopbackFaults.OfWiring(sweep);
            fault = fault == null
                ? LoopbackFaults.OfConverters(sweep)
                : $"{fault} Join GPIO{pins.DacGpio} (DAC) to GPIO{pins.AdcGpio} (ADC), with nothing else on them.";
            if (fault != null)
            {
                _scpi.Errors.Add(ScpiError.CalibrationFailed, ErrorQueue.Detail(fault));
                return Next.Done;
            }

            AdcCorrection correction = sweep.BuildCorrection();
            _result[1] = sweep.WorstError(null);
            _result[2] = sweep.WorstError(correction);
            return Adopt(correction);
        }

        [NotInlined]
        private Next Adopt(AdcCorrection correction)
        {
            _instrument.Calibrate(correction);
            _ = correction == null ? _stored.Erase() : _stored.Save(StoredVersion, correction.Knots());
            return Next.Done;
        }

        private Next Begin(int stage)
        {
            if (stage == 0)
            {
                return Next.Pause;
            }

            _knots.Begin(AdcCorrection.KnotCount);
            return Next.Done;
        }

        private Next End(int stage) =>
            !_knots.HasBegun() ? Next.Done
            : stage == 0 ? Next.Pause
            : Adopt(new AdcCorrection(_knots.Take("calibration", "knots")));

        private Next ListKnots(int stage) =>
            _instrument.Correction == null ? Nothing() : List(_instrument.Correction[stage], stage, AdcCorrection.KnotCount);

        private Next ListLevels(int stage) => _levels == null ? Nothing() : List(_levels[stage], stage, LoopbackSweep.DacCodes);

        // One stage to check each code, and then two for each: to correct it, and to answer.
        private Next Apply(int stage)
        {
            Arguments arguments = _scpi.Arguments;
            int index = stage - arguments.Count;
            if (index < 0)
            {
                arguments.Whole(stage, 0, AdcCorrection.TopCode);
                return Next.More;
            }

            AdcCorrection correction = _instrument.Correction;
            if (correction == null)
            {
                return Nothing();
            }

            if ((index & 1) == 0)
            {
                _corrected = correction.Apply(arguments.Integers[index >> 1]);
                return Next.More;
            }

            return List(_corrected, index >> 1, arguments.Count);
        }

        private Next List(int[] numbers, int index) => numbers == null ? Nothing() : List(numbers[index], index, numbers.Length);

        private Next List(int number, int index, int count)
        {
            _scpi.Answer(number);
            return index + 1 < count ? Next.More : Next.Done;
        }

        private Next Nothing()
        {
            _scpi.Errors.Add(ScpiError.SettingsConflict, _nothing);
            return Next.Done;
        }
    }
}
