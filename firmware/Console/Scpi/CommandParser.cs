namespace NanoUpsampler.Firmware
{
    /// <summary>Parses the commands of a whole line, one short step at a time. A faulty command is skipped up to its semicolon.</summary>
    internal sealed class CommandParser
    {
        public readonly Arguments Arguments = new();

        /// <summary>The command that was parsed; null for an empty one. It counts only if <see cref="Arguments"/> has no error.</summary>
        public Command Command;

        public bool IsQuery;

        private readonly InputLine _line;
        private readonly Vocabulary _words;
        private readonly HeaderPath _path;
        private readonly NumberReader _number = new();
        private State _state;
        private int _quote;

        public CommandParser(InputLine line, CommandSet commands)
        {
            _line = line;
            _words = commands.Vocabulary;
            _path = new HeaderPath(commands);
        }

        private enum State
        {
            BeforeHeader,
            InMnemonic,
            AfterMnemonic,
            AfterHeader,
            BeforeArgument,
            InWord,
            AfterWord,
            InNumber,
            AfterNumber,
            AfterArgument,
            Skipping,
        }

        public void StartLine()
        {
            _path.GoToRoot();
            StartCommand();
        }

        public void StartCommand()
        {
            _state = State.BeforeHeader;
            _quote = 0;
            Command = null;
            Arguments.Clear();
        }

        /// <returns>True when the line stands at the command's semicolon or at its own end.</returns>
        public bool Step()
        {
            int next = _line.Bytes[_line.At];
            switch (_state)
            {
                case State.BeforeHeader: return StartHeader(next);
                case State.InMnemonic: _state = _words.Read(_line) ? State.AfterMnemonic : _state; break;
                case State.AfterMnemonic: TakeMnemonic(next); break;
                case State.AfterHeader: TakeHeader(next); break;
                case State.BeforeArgument: return StartArgument(next);
                case State.InWord: _state = _words.Read(_line) ? State.AfterWord : _state; break;
                case State.AfterWord: TakeWord(next); break;
                case State.InNumber: _state = _number.Read(_line) ? State.AfterNumber : _state; break;
                case State.AfterNumber: TakeNumber(); break;
                case State.AfterArgument: return Separate(next);
                default: return Skip(next);
            }

            return false;
        }

        private static bool EndsCommand(int next) => next is ';' or InputLine.End;

        private static bool IsLetter(int next) => (next | ('a' - 'A')) is >= 'a' and <= 'z';

        private bool StartHeader(int next)
        {
            if (next == ':')
            {
                _path.GoToRoot();
            }

            _line.At += next is ' ' or ':' ? 1 : 0;
            if (next != ' ')
            {
                _path.Start(isCommon: next == '*');
                _state = State.InMnemonic;
            }

            return EndsCommand(next);
        }

        private void TakeMnemonic(int next)
        {
            _path.Add(_words.Take());
            IsQuery = next == '?';
            _line.At += IsQuery || next == ':' ? 1 : 0;
            _state = next == ':' ? State.InMnemonic : State.AfterHeader;
        }

        private void TakeHeader(int next)
        {
            if (next is not (' ' or ';' or InputLine.End))
            {
                Fail(ScpiError.Syntax);
            }
            else if ((Command = _path.Find(IsQuery)) != null)
            {
                _state = State.BeforeArgument;
            }
            else if (!_path.TryFromRoot())
            {
                Fail(ScpiError.UndefinedHeader);
            }
        }

        private bool StartArgument(int next)
        {
            if (next == ' ')
            {
                _line.At++;
            }
            else if (EndsCommand(next))
            {
                return Arguments.Count == 0 || Fail(ScpiError.MissingParameter);
            }
            else if (Arguments.Count == Command.MostArguments)
            {
                Fail(Arguments.Count == Arguments.Capacity ? ScpiError.TooMuchData : ScpiError.ParameterNotAllowed);
            }
            else if (next is (>= '0' and <= '9') or '+' or '-' or '.')
            {
                _number.Start(_line);
                _state = State.InNumber;
            }
            else if (next is '"' or '\'')
            {
                _quote = next;
                _line.At++;
                _state = State.InWord;
            }
            else if (IsLetter(next))
            {
                _state = State.InWord;
            }
            else
            {
                Fail(ScpiError.Syntax);
            }

            return false;
        }

        private void TakeWord(int next)
        {
            Arguments.AddWord(_words.Take());
            _state = State.AfterArgument;
            if (next == _quote)
            {
                _line.At++;
                _quote = 0;
            }
            else if (_quote != 0)
            {
                Fail(ScpiError.IllegalValue);
            }
        }

        private void TakeNumber()
        {
            Arguments.AddNumber(_number.Take());
            _state = State.AfterArgument;
            if (!_number.IsWellFormed)
            {
                Fail(ScpiError.NumericData);
            }
        }

        private bool Separate(int next)
        {
            if (next is ' ' or ',')
            {
                _line.At++;
                _state = next == ',' ? State.BeforeArgument : _state;
                return false;
            }

            return EndsCommand(next) || Fail(IsLetter(next) && Arguments.Words[Arguments.Count - 1] == 0 ? ScpiError.SuffixNotAllowed : ScpiError.Syntax);
        }

        // A semicolon between quotes is text, and must not start a command.
        private bool Skip(int next)
        {
            if (next == InputLine.End || (next == ';' && _quote == 0))
            {
                return true;
            }

            _quote = next == _quote ? 0 : _quote == 0 && next is '"' or '\'' ? next : _quote;
            _line.At++;
            return false;
        }

        /// <returns>False, since the command's end is still to be found.</returns>
        private bool Fail(ScpiError error)
        {
            Arguments.Error = error;
            _state = State.Skipping;
            return false;
        }
    }
}
