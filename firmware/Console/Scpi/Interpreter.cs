using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Takes SCPI from bytes received to bytes of reply, in steps that are short and allocate nothing. It touches no driver.
    /// The console's classes share state through fields, since on the board a property costs a call.
    /// </summary>
    internal sealed class Interpreter
    {
        public readonly CommandSet Commands = new();
        public readonly ErrorQueue Errors = new();
        public readonly Reply Reply = new();
        public readonly InputLine Line;
        public readonly Arguments Arguments;

        /// <summary>A line is being obeyed, so its reply may not be whole yet.</summary>
        public bool IsInLine;

        /// <summary>No step may follow until <see cref="RunPaused"/> has been called.</summary>
        public bool NeedsPause;

        private readonly CommandParser _parser;
        private State _state;
        private int _stage;
        private bool _lineHasReply;
        private bool _commandHasReply;

        public Interpreter()
        {
            Line = new InputLine(Errors);
            _parser = new CommandParser(Line, Commands);
            Arguments = _parser.Arguments;
        }

        private enum State
        {
            Scanning,
            Starting,
            Parsing,
            Running,
            Finishing,
        }

        /// <summary>Does one step. Call it while a line is being obeyed or has bytes to scan, and the reply is not full.</summary>
        public void Step()
        {
            if (Reply.Place != 0)
            {
                Reply.WriteDigits();
                return;
            }

            switch (_state)
            {
                case State.Scanning: _state = (IsInLine = Line.Scan()) ? State.Starting : _state; break;
                case State.Starting: StartLine(); break;
                case State.Parsing: Parse(); break;
                case State.Running: RunStage(); break;
                default: FinishCommand(); break;
            }
        }

        /// <summary>Runs the stage that asked for a pause.</summary>
        public void RunPaused()
        {
            try
            {
                RunStage();
            }
            catch (RefusedException refusal)
            {
                Abandon();
                Errors.Add(ScpiError.SettingsConflict, ErrorQueue.Detail(refusal.Message));
            }
            catch (OutOfMemoryException)
            {
                Abandon();
                Errors.Add(ScpiError.OutOfMemory);
            }
        }

        /// <summary>Ends the running command where it stands.</summary>
        public void Abandon()
        {
            NeedsPause = false;
            _state = State.Finishing;
        }

        /// <summary>Starts a query's reply, or its next item. A query that fails before this leaves no trace in the reply.</summary>
        public Reply Item()
        {
            if (_lineHasReply)
            {
                Reply.Character(_commandHasReply ? ',' : ';');
            }

            _lineHasReply = _commandHasReply = true;
            return Reply;
        }

        /// <summary>Answers with one number, and ends the command.</summary>
        public Next Answer(int number)
        {
            Item().Number(number);
            return Next.Done;
        }

        private void StartLine()
        {
            _parser.StartLine();
            _state = State.Parsing;
        }

        private void Parse()
        {
            if (!_parser.Step())
            {
                return;
            }

            Command command = _parser.Command;
            if (Arguments.Error == null && command != null && Arguments.Count < command.FewestArguments)
            {
                Arguments.Error = ScpiError.MissingParameter;
            }

            _stage = 0;
            _state = Arguments.Error == null && command != null ? State.Running : State.Finishing;
        }

        private void RunStage()
        {
            Next next = _parser.Command.Run(_stage++);
            if (next == Next.Done || Arguments.Error != null)
            {
                next = Next.Done;
                _state = State.Finishing;
            }

            NeedsPause = next == Next.Pause;
        }

        private void FinishCommand()
        {
            _commandHasReply = false;
            if (Arguments.Error != null)
            {
                Errors.Add(Arguments.Error);
                Arguments.Error = null;
            }
            else if (Line.Bytes[Line.At++] == InputLine.End)
            {
                FinishLine();
            }
            else
            {
                _parser.StartCommand();
                _state = State.Parsing;
            }
        }

        private void FinishLine()
        {
            if (_lineHasReply)
            {
                Reply.Character('\n');
            }

            IsInLine = _lineHasReply = false;
            Line.Drop();
            _state = State.Scanning;
        }
    }
}
