namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Loads the user's table over several lines, and reads it back. Nothing changes until all of it has come and passed its
    /// checks.
    /// </summary>
    internal sealed class TableCommands
    {
        private const int LongestTable = KernelTable.MaxTaps * KernelTable.MaxFactor;

        private readonly byte[] _noTable = ErrorQueue.Detail("no user table has been loaded");
        private readonly ScpiInterpreter _scpi;
        private readonly Arguments _arguments;
        private readonly Instrument _instrument;
        private readonly NumberList _weights;
        private int _factor;
        private int _delayHalves;

        private TableCommands(ScpiInterpreter scpi, Instrument instrument)
        {
            _scpi = scpi;
            _arguments = scpi.Arguments;
            _instrument = instrument;
            _weights = new NumberList(scpi, "TABLe");
        }

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument)
        {
            var self = new TableCommands(scpi, instrument);
            scpi.Commands.Add("TABLe:BEGin", self.Begin, 3, 3);
            scpi.Commands.Add("TABLe:DATA?", self.ListReceived);
            scpi.Commands.Add("TABLe:END", self.End);
            scpi.Commands.Add("TABLe?", self.List);
        }

        // The parameters are the factor, twice the delay, and the number of weights.
        private Next Begin(int stage)
        {
            if (stage < 3)
            {
                int highest = stage == 0 ? KernelTable.MaxFactor : stage == 1 ? 2 * LongestTable : LongestTable;
                _arguments.Whole(stage, stage == 1 ? 0 : 1, highest);
                return stage < 2 ? Next.More : Next.Pause;
            }

            int[] numbers = _arguments.Integers;
            KernelTable.CheckShape(numbers[0], numbers[2]);
            KernelTable.CheckFitsBoard(numbers[0], numbers[2]);
            _weights.Begin(numbers[2]);
            _factor = numbers[0];
            _delayHalves = numbers[1];
            return Next.Done;
        }

        // As List, so that the sender can check a table before it takes the place of another.
        private Next ListReceived(int stage)
        {
            if (!_weights.HasBegun())
            {
                return Next.Done;
            }

            _scpi.Answer(stage == 0 ? _factor : stage == 1 ? _delayHalves : _weights.Numbers[stage - 2]);
            return stage <= _weights.Received ? Next.More : Next.Done;
        }

        private Next End(int stage)
        {
            if (!_weights.HasBegun())
            {
                return Next.Done;
            }

            if (stage == 0)
            {
                return Next.Pause;
            }

            _instrument.Load(new KernelTable(Settings.UserKernel, _factor, _weights.Take("table", "weights"), _delayHalves));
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
