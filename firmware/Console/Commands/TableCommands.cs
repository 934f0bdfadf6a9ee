using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Loads the user's table over several lines, and reads it back. Nothing changes until all of it has come and passed its checks.</summary>
    internal sealed class TableCommands
    {
        private const int LongestTable = KernelTable.MaxTaps * KernelTable.MaxFactor;

        private readonly byte[] _notBegun = ErrorQueue.Detail("TABLe:BEGin must come first");
        private readonly byte[] _noTable = ErrorQueue.Detail("no user table has been loaded");
        private readonly ScpiInterpreter _scpi;
        private readonly Arguments _arguments;
        private readonly Instrument _instrument;
        private int[] _weights;
        private int _received;
        private int _factor;
        private int _delayHalves;

        private TableCommands(ScpiInterpreter scpi, Instrument instrument)
        {
            _scpi = scpi;
            _arguments = scpi.Arguments;
            _instrument = instrument;
        }

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument)
        {
            var self = new TableCommands(scpi, instrument);
            scpi.Commands.Add("TABLe:BEGin", self.Begin, 3, 3);
            scpi.Commands.Add("TABLe:DATA", self.Take, 1, Arguments.Capacity);
            scpi.Commands.Add("TABLe:DATA?", self.ListReceived);
            scpi.Commands.Add("TABLe:END", self.End);
            scpi.Commands.Add("TABLe?", self.List);
        }

        // The parameters are the factor, twice the delay, and the number of weights.
        private Next Begin(int stage)
        {
            if (stage < 3)
            {
                _arguments.Whole(stage, stage == 1 ? 0 : 1, stage == 0 ? KernelTable.MaxFactor : stage == 1 ? 2 * LongestTable : LongestTable);
                return stage < 2 ? Next.More : Next.Pause;
            }

            int[] numbers = _arguments.Integers;
            KernelTable.CheckShape(numbers[0], numbers[2]);
            KernelTable.CheckFitsBoard(numbers[0], numbers[2]);
            _weights = new int[numbers[2]];
            _received = 0;
            _factor = numbers[0];
            _delayHalves = numbers[1];
            return Next.Done;
        }

        private Next Take(int stage)
        {
            if (_weights == null)
            {
                _scpi.Errors.Add(ScpiError.SettingsConflict, _notBegun);
            }
            else if (_arguments.LastNotInteger >= 0)
            {
                _arguments.Whole(_arguments.LastNotInteger, int.MinValue, int.MaxValue);
            }
            else if (_received + _arguments.Count > _weights.Length)
            {
                _arguments.Error = ScpiError.TooMuchData;
            }
            else
            {
                Array.Copy(_arguments.Integers, 0, _weights, _received, _arguments.Count);
                _received += _arguments.Count;
            }

            return Next.Done;
        }

        // As List, so that the sender can check a table before it takes the place of another.
        private Next ListReceived(int stage)
        {
            if (_weights == null)
            {
                _scpi.Errors.Add(ScpiError.SettingsConflict, _notBegun);
                return Next.Done;
            }

            _scpi.Answer(stage == 0 ? _factor : stage == 1 ? _delayHalves : _weights[stage - 2]);
            return stage <= _received ? Next.More : Next.Done;
        }

        private Next End(int stage)
        {
            if (_weights == null)
            {
                _scpi.Errors.Add(ScpiError.SettingsConflict, _notBegun);
                return Next.Done;
            }

            if (stage == 0)
            {
                return Next.Pause;
            }

            int[] weights = _weights;
            _weights = null;
            _instrument.Load(_received == weights.Length
                ? new KernelTable(Instrument.UserKernelName, _factor, weights, _delayHalves)
                : throw new RefusedException($"Only {_received} of the table's {weights.Length} weights came."));
            return Next.Done;
        }

        // The factor, twice the delay, and then the weights.
        private Next List(int stage)
        {
            KernelTable table = _instrument.UserTable;
            if (table == null)
            {
                _scpi.Errors.Add(ScpiError.SettingsConflict, _noTable);
                return Next.Done;
            }

            _scpi.Answer(stage == 0 ? table.Factor : stage == 1 ? table.DelayHalves : table[stage - 2]);
            return stage <= table.Length ? Next.More : Next.Done;
        }
    }
}
