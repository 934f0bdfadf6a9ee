namespace NanoUpsampler.Firmware
{
    /// <returns>True if the output must pause.</returns>
    internal delegate bool ConsoleStep();

    /// <summary>
    /// Takes SCPI from bytes received to bytes of reply, in steps that are short and allocate nothing. It touches no driver.
    /// The console's classes share state through fields, since on the board a property costs a call.
    /// </summary>
    internal abstract class ScpiInterpreter
    {
        public readonly CommandSet Commands = new();
        public readonly ErrorQueue Errors = new();
        public readonly Reply Reply = new();
        public readonly InputLine Line;
        public readonly Arguments Arguments;

        /// <summary>The next step. Each names the one that follows it, which is cheaper than to look at a state.</summary>
        public ConsoleStep Step;

        /// <summary>No step may follow until <see cref="RunPaused"/> has been called.</summary>
        public bool NeedsPause;

        /// <summary>The button asks for a pause.</summary>
        public bool PauseWanted;

        // Making a delegate allocates, so each is made once.
        private readonly ConsoleStep _transfer, _startLine, _parse, _startCommand, _runStage, _afterStage, _finishCommand, _finishLine;
        private readonly CommandParser _parser;
        private Stage _command;
        private int _stage;
        private Next _next;

        // What must come before the reply's next item; 0 for the first of a line.
        private byte _separator;

        protected ScpiInterpreter()
        {
            Line = new InputLine(Errors);
            _parser = new CommandParser(Line, Commands);
            Arguments = _parser.Arguments;
            Step = _transfer = Transfer;
            _startLine = StartLine;
            _parse = Parse;
            _startCommand = StartCommand;
            _runStage = RunStage;
            _afterStage = AfterStage;
            _finishCommand = FinishCommand;
            _finishLine = FinishLine;
        }

        /// <summary>An earlier query of this line has answered.</summary>
        public bool LineHasReply => _separator != 0;

        /// <summary>Call it in each pause. It runs the stage that asked for the pause, if one did.</summary>
        /// <remarks>If the stage throws, its command is over, and the caller should queue an error.</remarks>
        [NotInlined]
        public void RunPaused()
        {
            PauseWanted = false;
            if (!NeedsPause)
            {
                return;
            }

            Abandon();
            RunStage();
        }

        /// <summary>Forgets the line and its reply, wherever they stand.</summary>
        public void Restart()
        {
            NeedsPause = false;
            Reply.Clear();
            Line.Filled = Line.Scanned;
            _separator = 0;
            Step = _finishLine;
        }

        /// <summary>Ends the running command where it stands.</summary>
        public void Abandon()
        {
            NeedsPause = false;
            Step = _finishCommand;
        }

        /// <summary>Starts a query's reply, or its next item. A query that fails before this leaves no trace in the reply.</summary>
        public Reply Item()
        {
            if (_separator != 0)
            {
                Reply.Bytes[Reply.Count++] = _separator;
            }

            _separator = (byte)',';
            return Reply;
        }

        /// <summary>Answers with <paramref name="number"/> over <paramref name="unit"/>, a power of ten, and ends the command.</summary>
        public Next Answer(int number, int unit = 1)
        {
            // As Item does. A call here would make the longest steps longer still.
            Reply reply = Reply;
            if (_separator != 0)
            {
                reply.Bytes[reply.Count++] = _separator;
            }

            _separator = (byte)',';
            reply.Number = number;
            reply.Unit = unit;
            return Next.Done;
        }

        /// <summary>One step towards taking bytes off the front of <see cref="Reply"/>.</summary>
        protected abstract void Send();

        /// <summary>One step towards adding bytes to <see cref="Line"/>.</summary>
        protected abstract void Receive();

        private bool Transfer()
        {
            if (Reply.Count != 0)
            {
                Send();
            }
            else if (Line.Scanned >= Line.Filled)
            {
                Receive();
            }
            else if (Line.Scan())
            {
                Step = _startLine;
            }

            return PauseWanted;
        }

        private bool StartLine()
        {
            _parser.StartLine();
            Step = _parse;
            return false;
        }

        private bool Parse()
        {
            if (_parser.Step())
            {
                Step = _startCommand;
            }

            return false;
        }

        private bool StartCommand()
        {
            Command command = _parser.Command;
            if (Arguments.Error == null && command != null && Arguments.Count < command.FewestArguments)
            {
                Arguments.Error = ScpiError.MissingParameter;
            }

            _command = command?.Run;
            _stage = 0;
            Step = Arguments.Error == null && command != null ? _runStage : _finishCommand;
            return false;
        }

        [NotInlined]
        private bool RunStage()
        {
            _next = _command(_stage++);
            Step = _afterStage;
            return false;
        }

        private bool AfterStage()
        {
            if (Reply.Count >= Reply.Full)
            {
                // A long reply gives way to the button. At any other point its change could be undone by a command that is half done.
                Send();
                return PauseWanted;
            }

            if (Reply.Unit != 0)
            {
                Reply.WriteDigits();
                return false;
            }

            if (Reply.Text != null)
            {
                Reply.WriteText();
            }

            if (_next == Next.Done || Arguments.Error != null)
            {
                Step = _finishCommand;
                return false;
            }

            Step = _runStage;
            return NeedsPause = _next == Next.Pause;
        }

        private bool FinishCommand()
        {
            _separator = (byte)(_separator == 0 ? 0 : ';');
            if (Arguments.Error != null)
            {
                Errors.Add(Arguments.Error);
                Arguments.Error = null;
            }
            else if (Line.Bytes[Line.At++] == InputLine.End)
            {
                Step = _finishLine;
            }
            else
            {
                _parser.StartCommand();
                Step = _parse;
            }

            return false;
        }

        private bool FinishLine()
        {
            if (_separator != 0)
            {
                Reply.Character('\n');
            }

            _separator = 0;
            Line.Drop();
            Step = _transfer;
            return false;
        }
    }
}
