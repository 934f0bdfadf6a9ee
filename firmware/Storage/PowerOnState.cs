using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>What the board starts with: the saved state if it works, or else the compiled one. Use it in a pause.</summary>
    internal sealed class PowerOnState
    {
        private readonly ErrorQueue _errors;
        private readonly Instrument _instrument;
        private readonly InstrumentState _compiled;
        private readonly StoredRecord _record;

        public PowerOnState(ErrorQueue errors, Instrument instrument, InstrumentState compiled)
        {
            _errors = errors;
            _instrument = instrument;
            _compiled = compiled;
            _record = new StoredRecord("state", InstrumentState.Version, errors, ScpiError.StateLost);
        }

        public delegate void Adjustment(InstrumentState saved);

        public void Save() => _record.Save(InstrumentState.ToWords(_instrument.Pipeline.Settings, _instrument.UserTable));

        /// <summary>What is playing stays.</summary>
        public void Forget() => _record.Erase();

        /// <summary>Plays the compiled state.</summary>
        public void Reset() => Play(_compiled);

        /// <summary>Plays the power-on state.</summary>
        /// <param name="adjust">May change a saved state first.</param>
        public void Recall(Adjustment adjust = null)
        {
            int[] words = _record.Load();
            if (words == null || !TryPlay(words, adjust))
            {
                Reset();
            }
        }

        private bool TryPlay(int[] words, Adjustment adjust)
        {
            string fault;
            try
            {
                var saved = InstrumentState.FromWords(words);
                adjust?.Invoke(saved);

                // The table is worth having even if the settings fail.
                _instrument.UserTable = saved.Table ?? _instrument.UserTable;
                Play(saved);
                Console.WriteLine("Using the saved state. To forget it, hold BOOT for 5 seconds.");
                return true;
            }
            catch (RefusedException refusal)
            {
                fault = refusal.Message;
            }
            catch (OutOfMemoryException)
            {
                fault = "There is not enough memory.";
            }

            _record.ReportLost(fault);
            return false;
        }

        // The nearest rate that works stands in for one that does not, so that the console can be reached.
        private void Play(InstrumentState state)
        {
            Settings settings = state.Settings;
            bool playsTable = settings.Kernel == Instrument.UserKernelName && state.Table != null && state.Table.Factor == settings.Factor;
            Pipeline pipeline = _instrument.Prepare(settings, playsTable ? state.Table : null);
            string refusal = pipeline.Limits.Refusal(settings.RateHz);
            _instrument.Adopt(pipeline, pipeline.Limits.NearestToTry(settings.RateHz));
            _instrument.UserTable = state.Table ?? _instrument.UserTable;
            if (refusal != null)
            {
                Console.WriteLine($"{refusal} Running at that rate instead.");
                _errors.Add(ScpiError.OutOfRange, ErrorQueue.Detail(refusal));
            }
        }
    }
}
