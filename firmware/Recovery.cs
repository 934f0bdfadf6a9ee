using System;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// What the board does when a driver or the memory fails. It says why, and tries the same again. Then it tries something that
    /// asks for less. Then it plays nothing and only serves the console and the button, until either of them asks for a change.
    /// </summary>
    internal sealed class Recovery
    {
        // A failure that comes this long after the last is a new one.
        private const int ForgottenMicroseconds = 10_000_000;
        private const int MostTries = 3;
        private const string Consequence = "Trying again, with no recording or stream.";

        private readonly Instrument _instrument;
        private readonly SerialConsole _console;
        private Exception _failure;
        private long _failedAt;
        private int _failures;

        public Recovery(Instrument instrument, SerialConsole console)
        {
            _instrument = instrument;
            _console = console;
        }

        public bool HasGivenUp => _failures >= MostTries;

        /// <summary>It allocates nothing, so it is safe in a catch.</summary>
        public void Note(Exception failure)
        {
            long now = (long)HighResTimer.GetCurrent();
            _failures = now - _failedAt > ForgottenMicroseconds ? 1 : _failures + 1;
            _failedAt = now;

            // Past the last try it may be the mending itself that fails.
            _failure = _failures > MostTries && failure is OutOfMemoryException ? null : failure;
        }

        /// <summary>The board has come to a pause by itself.</summary>
        public void Forget() => _failures = 0;

        /// <summary>Deals with the failure that was noted, if any.</summary>
        public void Mend()
        {
            Exception failure = _failure;
            _failure = null;
            if (failure == null)
            {
                return;
            }

            bool lacksMemory = failure is OutOfMemoryException;
            if (lacksMemory)
            {
                _instrument.Recording = null;
            }
            else if (_console.RestartIfFailing())
            {
                _failures--;
                return;
            }

            if (_failures == 1)
            {
                _console.Report(Failure.KindOf(failure), $"The output stopped: {Failure.CauseOf(failure)} {Consequence}");
            }
            else if (HasGivenUp || !TryPlayLess(lacksMemory))
            {
                _failures = MostTries;
                Console.WriteLine("Nothing is playing. The console and the button still work.");
            }
        }

        private bool TryPlayLess(bool lacksMemory)
        {
            Settings playing = _instrument.Pipeline.Settings;
            Settings less = playing.Copy();
            less.UsesI2s = false;
            if (lacksMemory)
            {
                less.Kernel = "hold";
                less.Factor = 1;
            }

            if (less.DiffersOnlyInRate(playing) || !_instrument.HasDac)
            {
                return false;
            }

            Pipeline pipeline = _instrument.Prepare(less);
            _instrument.Adopt(pipeline, pipeline.Limits.NearestToTry(less.RateHz));
            Console.WriteLine($"Playing this instead: {_instrument.Describe()}");
            return true;
        }
    }
}
