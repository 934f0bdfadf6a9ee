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
        private readonly CommandSet _commands;
        private readonly Vocabulary _words;
        private readonly HeaderPath _path = new();
        private readonly NumberReader _number = new();
        private State _state;
        private int _quote;
        private long _key;
        private int _commandNumber;
        private long _millionths;

        public CommandParser(InputLine line, CommandSet commands)
        {
            _line = line;
            _words = commands.Vocabulary;
            _commands = commands;
        }

        private enum State
        {
            BeforeHeader,
            InMnemonic,
            FindingMnemonic,
            AfterMnemonic,
            AfterHeader,
            FindingHeader,
            FoundHeader,
            BeforeArgument,
            InWord,
            FindingWord,
            AfterWord,
            BeforeNumber,
            InNumber,
            BeforeRadix,
            InRadix,
            InNonDecimal,
            ScalingNumber,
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
            switch (_state)
            {
                case State.BeforeHeader: return StartHeader(_line.Bytes[_line.At]);
                case State.InMnemonic when _words.Read(_line): _state = State.FindingMnemonic; break;
                case State.FindingMnemonic when _words.Search(): _state = State.AfterMnemonic; break;
                case State.AfterMnemonic: TakeMnemonic(_line.Bytes[_line.At]); break;
                case State.AfterHeader: EndHeader(_line.Bytes[_line.At]); break;
                case State.FindingHeader: FindHeader(); break;
                case State.FoundHeader: TakeHeader(); break;
                case State.BeforeArgument: return StartArgument(_line.Bytes[_line.At]);
                case State.InWord when _words.Read(_line): _state = State.FindingWord; break;
                case State.FindingWord when _words.Search(): _state = State.AfterWord; break;
                case State.AfterWord: TakeWord(_line.Bytes[_line.At]); break;
                case State.BeforeNumber: _number.Start(_line); _state = State.InNumber; break;
                case State.InNumber when _number.Read(_line): _state = State.ScalingNumber; break;
                case State.BeforeRadix: _number.Start(_line); _state = State.InRadix; break;
                case State.InRadix when _number.ReadRadix(_line): _state = State.InNonDecimal; break;
                case State.InRadix: return Fail(ScpiError.Syntax);
                case State.InNonDecimal when _number.ReadNonDecimal(_line): _state = State.ScalingNumber; break;
                case State.ScalingNumber: _millionths = _number.Take(); _state = State.AfterNumber; break;
                case State.AfterNumber: TakeNumber(); break;
                case State.AfterArgument: return Separate(_line.Bytes[_line.At]);
                case State.Skipping: return Skip(_line.Bytes[_line.At]);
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
            _path.Add(_words.Word);
            IsQuery = next == '?';
            _line.At += IsQuery || next == ':' ? 1 : 0;
            _state = next == ':' ? State.InMnemonic : State.AfterHeader;
        }

        private void EndHeader(int next)
        {
            _key = _path.Key(IsQuery);
            _state = State.FindingHeader;
            if (next is not (' ' or ';' or InputLine.End))
            {
                Fail(ScpiError.Syntax);
            }
        }

        private void FindHeader()
        {
            _commandNumber = _commands.Headers.Probe(_key);
            _state = _commandNumber == Lookup.Undecided ? State.FindingHeader : State.FoundHeader;
        }

        private void TakeHeader()
        {
            Command = _commands.Numbered(_commandNumber);
            if (Command != null)
            {
                _path.Accept();
                _state = State.BeforeArgument;
            }
            else if (_path.TryFromRoot())
            {
                _state = State.AfterHeader;
            }
            else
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
            else if (next is ';' or InputLine.End)
            {
                return Arguments.Count == 0 || Fail(ScpiError.MissingParameter);
            }
            else if (Arguments.Count == Command.MostArguments)
            {
                Fail(Arguments.Count == Arguments.Capacity ? ScpiError.TooMuchData : ScpiError.ParameterNotAllowed);
            }
            else if (next is (>= '0' and <= '9') or '+' or '-' or '.')
            {
                _state = State.BeforeNumber;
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
            else if (next == '#')
            {
                _state = State.BeforeRadix;
            }
            else
            {
                Fail(ScpiError.Syntax);
            }

            return false;
        }

        private void TakeWord(int next)
        {
            Arguments.AddWord(_words.Word);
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
            Arguments.AddNumber(_millionths);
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

            if (EndsCommand(next))
            {
                return true;
            }

            bool followsNumber = Arguments.Words[Arguments.Count - 1] == 0;
            return Fail(followsNumber && IsLetter(next) ? ScpiError.SuffixNotAllowed : ScpiError.Syntax);
        }

        // A semicolon between quotes is text, and must not start a command.
        private bool Skip(int next)
        {
            if (next == InputLine.End || (next == ';' && _quote == 0))
            {
                Arguments.Error = _quote != 0 && Arguments.Error == ScpiError.IllegalValue ? ScpiError.InvalidString : Arguments.Error;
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
