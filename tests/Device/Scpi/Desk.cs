using NanoUpsampler.Firmware;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>The firmware's interpreter with a few commands of the tests' own, fed as the serial console feeds it.</summary>
    internal sealed class Desk
    {
        private const int MostStepsForEachByte = 100;

        private readonly Interpreter _scpi = new();
        private readonly int _bytesPerRead;
        private int _factor = 1;
        private long _gainMillionths;
        private int _word;

        public Desk(int bytesPerRead = int.MaxValue)
        {
            _bytesPerRead = bytesPerRead;
            CommandSet commands = _scpi.Commands;
            int minNorm = commands.Vocabulary.Learn("min-norm");
            commands.Add("*OPC?", _ => _scpi.Answer(1));
            commands.Add("SYSTem:ERRor?", stage => _scpi.Errors.Report(stage == 0 ? _scpi.Item() : _scpi.Reply, stage));
            commands.Add("SYSTem:ERRor:COUNt?", _ => _scpi.Answer(_scpi.Errors.Count));
            commands.Add("STATus:LATE?", _ => _scpi.Answer(2));
            commands.Add("STATus:CLIPped?", _ => _scpi.Answer(3));
            commands.Add("FACTor", SetFactor, 1, 1);
            commands.Add("FACTor?", _ => _scpi.Answer(_factor));
            commands.Add("GAIN", SetGain, 1, 1);
            commands.Add("GAIN?", AnswerGain);
            commands.Add("KERNel", SetWord, 1, 1);
            commands.Add("KERNel?", _ => _scpi.Answer(_word == minNorm ? 1 : 0));
            commands.Add("ECHO?", Echo, 1, Arguments.Capacity);
            commands.Add("REFuse", stage => stage == 0 ? Next.Pause : throw new RefusedException("It cannot be done."));
        }

        /// <summary>Sends a line, and returns its reply without the line end.</summary>
        public string Ask(string line) => Send(Ascii.Of(line + "\n")).TrimEnd('\n');

        /// <summary>Empties the queue, and returns its errors' numbers.</summary>
        public string Errors()
        {
            string numbers = "";
            for (string error = Ask("SYST:ERR?"); error[0] != '0'; error = Ask("SYST:ERR?"))
            {
                numbers += " " + error.Split(',')[0];
            }

            return numbers.Trim();
        }

        /// <returns>All that was sent back.</returns>
        public string Send(byte[] bytes)
        {
            InputLine line = _scpi.Line;
            string heard = "";
            int sent = 0;
            for (int steps = 0; steps < MostStepsForEachByte * bytes.Length; steps++)
            {
                if (_scpi.Reply.Count >= Reply.Full || (!_scpi.IsInLine && _scpi.Reply.Count > 0))
                {
                    heard += TakeReply();
                }
                else if (_scpi.NeedsPause)
                {
                    _scpi.RunPaused();
                }
                else if (_scpi.IsInLine || line.Scanned < line.Filled)
                {
                    _scpi.Step();
                }
                else if (sent < bytes.Length)
                {
                    int count = Least(Least(line.MakeRoom(), _bytesPerRead), bytes.Length - sent);
                    System.Array.Copy(bytes, sent, line.Bytes, line.Filled, count);
                    line.Filled += count;
                    sent += count;
                }
                else
                {
                    return heard;
                }
            }

            throw new System.InvalidOperationException("The interpreter does not come to rest.");
        }

        private static int Least(int left, int right) => left < right ? left : right;

        private string TakeReply()
        {
            char[] text = new char[_scpi.Reply.Count];
            for (int index = 0; index < text.Length; index++)
            {
                text[index] = (char)_scpi.Reply.Bytes[index];
            }

            _scpi.Reply.Remove(text.Length);
            return new string(text);
        }

        private Next SetFactor(int stage)
        {
            int factor = _scpi.Arguments.Whole(0, 1, 64);
            _factor = _scpi.Arguments.Error == null ? factor : _factor;
            return Next.Done;
        }

        private Next SetGain(int stage)
        {
            _gainMillionths = _scpi.Arguments.Millionths(0, -int.MaxValue, int.MaxValue);
            return Next.Done;
        }

        private Next AnswerGain(int stage)
        {
            _scpi.Item().Number((int)_gainMillionths, NumberReader.Million);
            return Next.Done;
        }

        private Next SetWord(int stage)
        {
            _word = _scpi.Arguments.Words[0];
            return Next.Done;
        }

        private Next Echo(int stage)
        {
            int number = _scpi.Arguments.Whole(stage, -int.MaxValue, int.MaxValue);
            if (_scpi.Arguments.Error == null)
            {
                _scpi.Answer(number);
            }

            return stage + 1 < _scpi.Arguments.Count ? Next.More : Next.Done;
        }
    }
}
