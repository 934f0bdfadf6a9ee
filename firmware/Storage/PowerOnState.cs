using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>What the board starts with: the saved state if it works, or else the compiled one. Use it in a pause.</summary>
    internal sealed class PowerOnState
    {
        private readonly TroubleReport _report;
        private readonly Instrument _instrument;
        private readonly InstrumentState _compiled;
        private readonly StoredRecord _record;

        public PowerOnState(Instrument instrument, InstrumentState compiled, TroubleReport report)
        {
            _report = report;
            _instrument = instrument;
            _compiled = compiled;
            _record = OpenRecord(report);
        }

        public static StoredRecord OpenRecord(TroubleReport report) => new("state", InstrumentState.Version, report, Trouble.StateLost);

        [NotInlined]
        public void Save()
        {
            Settings settings = _instrument.Pipeline.Settings;
            _record.Save(InstrumentState.VersionFor(settings), InstrumentState.ToWords(settings, _instrument.UserTable));
        }

        /// <summary>What is playing stays.</summary>
        [NotInlined]
        public void Forget() => _record.Erase();

        /// <summary>Plays the compiled state.</summary>
        [NotInlined]
        public void Reset() => Play(_compiled);

        /// <summary>Plays the power-on state.</summary>
        /// <param name="standIn">Takes the place of a saved state, if there is one.</param>
        [NotInlined]
        public void Recall(InstrumentState standIn = null)
        {
            RecordFile file = _record.Load();
            if (file == null || !TryPlay(file, standIn))
            {
                Reset();
            }
        }

        private bool TryPlay(RecordFile file, InstrumentState standIn)
        {
            try
            {
                InstrumentState saved = standIn ?? InstrumentState.FromWords(file.Version, file.Words);

                // The table is worth having even if the settings fail.
                _instrument.UserTable = saved.Table ?? _instrument.UserTable;
                Play(saved);
                Console.WriteLine("Using the saved state. To forget it, hold BOOT for 5 seconds.");
                return true;
            }
            catch (Exception failure)
            {
                _record.ReportLost(Failure.CauseOf(failure));
                return false;
            }
        }

        // The nearest rate that works stands in for one that does not, so that the console can be reached.
        private void Play(InstrumentState state)
        {
            Settings settings = state.Settings;
            bool playsTable = settings.PlaysUserTable && state.Table != null && state.Table.Factor == settings.Factor;
            Pipeline pipeline = _instrument.Prepare(settings, playsTable ? state.Table : null);
            string refusal = pipeline.Limits.Refusal(settings.RateHz);
            _instrument.Adopt(pipeline, pipeline.Limits.NearestToTry(settings.RateHz));
            _instrument.UserTable = state.Table ?? _instrument.UserTable;
            if (refusal != null)
            {
                _report(Trouble.RateNotHeld, refusal);
            }
        }
    }
}
