namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The status registers and their commands. They cost the loop nothing: its counts only rise until something clears them, so
    /// it is enough to look at them before a query and before they are cleared.
    /// </summary>
    internal sealed class StatusCommands
    {
        // The standard event register.
        private const int OperationComplete = 1;
        private const int PowerOn = 128;

        // The status byte.
        private const int ErrorQueued = 4;
        private const int QuestionableSummary = 8;
        private const int MessageAvailable = 16;
        private const int EventSummary = 32;
        private const int MasterSummary = 64;
        private const int OperationSummary = 128;

        // STATus:QUEStionable's bits for voltage and time, and STATus:OPERation's for calibrating and measuring.
        private const int Clipped = 1;
        private const int Late = 4;
        private const int Calibrating = 1;
        private const int Measuring = 16;

        private readonly StatusRegister _questionable = new();
        private readonly StatusRegister _operation = new();
        private readonly StatusRegister _statusByte = new();
        private readonly StatusRegister _standard;
        private readonly ScpiInterpreter _scpi;
        private readonly Instrument _instrument;

        public StatusCommands(ScpiInterpreter scpi, Instrument instrument)
        {
            _scpi = scpi;
            _instrument = instrument;
            _standard = scpi.Errors.StandardEvents;
            CommandSet commands = scpi.Commands;
            commands.Add("*CLS", AfterUpdate(Clear));
            commands.Add("*STB?", AfterUpdate(AnswerStatusByte));
            commands.Add("*ESR?", _ => scpi.Answer(_standard.TakeEvents()));
            commands.Add("*OPC", SetComplete);
            commands.Add("STATus:PRESet", Preset);
            commands.Add("STATus:CLEar", AfterUpdate(ClearCounts));
            AddEnable("*ESE", _standard, byte.MaxValue, unusedBit: 0);
            AddEnable("*SRE", _statusByte, byte.MaxValue, MasterSummary);
            Add("STATus:QUEStionable", _questionable);
            Add("STATus:OPERation", _operation);
        }

        /// <summary>Forgets what the timing of the console left behind.</summary>
        public void ShowPowerOn() => _standard.Events = PowerOn;

        /// <summary>A sweep is over before any query can come, so it is only ever seen as an event.</summary>
        public void ShowCalibrating() => _operation.Events |= Calibrating;

        /// <summary>Call it as a pause begins and as it ends, since a command may replace the pipeline, or start a recording.</summary>
        public void Update()
        {
            UpdateQuestionable();
            UpdateOperation();
        }

        private void Add(string header, StatusRegister register)
        {
            Stage answerEvents = AfterUpdate(_ => _scpi.Answer(register.TakeEvents()));
            _scpi.Commands.Add(header + "?", answerEvents);
            _scpi.Commands.Add(header + ":EVENt?", answerEvents);
            _scpi.Commands.Add(header + ":CONDition?", AfterUpdate(_ => _scpi.Answer(register.Condition)));
            AddEnable(header + ":ENABle", register, ushort.MaxValue, unusedBit: 1 << 15);
        }

        private void AddEnable(string header, StatusRegister register, int highest, int unusedBit)
        {
            _scpi.Commands.Add(header + "?", _ => _scpi.Answer(register.Enable));
            _scpi.Commands.Add(header, _ =>
            {
                int mask = _scpi.Arguments.Rounded(0, highest);
                register.Enable = mask < 0 ? register.Enable : mask & ~unusedBit;
                return Next.Done;
            }, 1, 1);
        }

        // The command's own work is its stage 2.
        private Stage AfterUpdate(Stage work) => stage => stage == 0 ? UpdateQuestionable() : stage == 1 ? UpdateOperation() : work(stage);

        private Next UpdateQuestionable()
        {
            Counts counts = _instrument.Pipeline.Counts;
            _questionable.SetCondition((counts.Clipped != 0 ? Clipped : 0) | (counts.Late != 0 ? Late : 0));
            return Next.More;
        }

        private Next UpdateOperation()
        {
            Recording recording = _instrument.Pipeline.Recording;
            _operation.SetCondition(recording != null && recording.Count < recording.AdcCodes.Length ? Measuring : 0);
            return Next.More;
        }

        private Next AnswerStatusByte(int stage)
        {
            if (stage == 2)
            {
                _statusByte.Condition = (_scpi.Errors.Count != 0 ? ErrorQueued : 0)
                    | ((_questionable.Events & _questionable.Enable) != 0 ? QuestionableSummary : 0)
                    | (_scpi.LineHasReply ? MessageAvailable : 0)
                    | ((_standard.Events & _standard.Enable) != 0 ? EventSummary : 0)
                    | ((_operation.Events & _operation.Enable) != 0 ? OperationSummary : 0);
                return Next.More;
            }

            int summaries = _statusByte.Condition;
            return _scpi.Answer((summaries & _statusByte.Enable) != 0 ? summaries | MasterSummary : summaries);
        }

        private Next Clear(int stage)
        {
            _scpi.Errors.Count = _standard.Events = _questionable.Events = _operation.Events = 0;
            return Next.Done;
        }

        // Commands run one after another, so all before this one are complete.
        private Next SetComplete(int stage)
        {
            _standard.Events |= OperationComplete;
            return Next.Done;
        }

        private Next Preset(int stage)
        {
            _questionable.Enable = _operation.Enable = 0;
            return Next.Done;
        }

        private Next ClearCounts(int stage)
        {
            Counts counts = _instrument.Pipeline.Counts;
            if (stage > 2)
            {
                counts.Show();
                return Next.Done;
            }

            counts.Clear();
            _questionable.Condition = 0;
            return Next.More;
        }
    }
}
