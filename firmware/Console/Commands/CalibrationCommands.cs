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
        private LoopbackSweep _sweep;
        private int _errorBefore;
        private int _errorAfter;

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
            commands.Add("CALibration:RESult?", ListFigures);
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

        // One sweep builds the correction, and a second tries it.
        private Next Measure()
        {
            RefusedException.ThrowIfAny(_hardware.ConverterFault);
            _status.ShowCalibrating();
            _errorBefore = _errorAfter = 0;
            string fault = Sweep().WiringFault();
            if (fault == null)
            {
                AdcCorrection correction = _sweep.BuildCorrection();
                fault = Sweep().FaultOf(correction);
                if (fault == null)
                {
                    _errorBefore = _sweep.WorstError(null);
                    _errorAfter = _sweep.WorstError(correction);
                    return Adopt(correction);
                }
            }

            Pins pins = _hardware.Pins;
            string advice = $" Join GPIO{pins.DacGpio} (DAC) to GPIO{pins.AdcGpio} (ADC), with nothing else on them.";
            _scpi.Errors.Add(ScpiError.CalibrationFailed, ErrorQueue.Detail(fault + advice));
            return Next.Done;
        }

        private LoopbackSweep Sweep() =>
            _sweep = new LoopbackSweep(code => _hardware.Dac.WriteValue((ushort)code), () => _hardware.Adc.ReadValue());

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

        private Next ListLevels(int stage) => _sweep == null ? Nothing() : List(_sweep.Levels[stage], stage, LoopbackSweep.DacCodes);

        private Next ListFigures(int stage) =>
            _sweep == null ? Nothing() : List(stage == 0 ? _sweep.NoiseThousandths : stage == 1 ? _errorBefore : _errorAfter, stage, 3);

        // One stage to check each code, and then one to answer for each.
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
            return correction == null ? Nothing() : List(correction.Apply(arguments.Integers[index]), index, arguments.Count);
        }

        private Next List(int number, int index, int count)
        {
            _scpi.Item().Number(number);
            return index + 1 < count ? Next.More : Next.Done;
        }

        private Next Nothing()
        {
            _scpi.Errors.Add(ScpiError.SettingsConflict, _nothing);
            return Next.Done;
        }
    }
}
