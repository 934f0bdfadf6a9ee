using NanoUpsampler.Firmware;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>The firmware's interpreter with a few commands of the tests' own, fed as the serial console feeds it.</summary>
    internal sealed class Desk : ScpiInterpreter
    {
        private const int MostStepsForEachByte = 100;

        private readonly int _bytesPerRead;
        private byte[] _sending = new byte[0];
        private int _sent;
        private string _heard = "";
        private bool _isAtRest;
        private int _factor = 1;
        private long _gainMillionths;
        private int _word;

        public Desk(int bytesPerRead = int.MaxValue)
        {
            _bytesPerRead = bytesPerRead;
            CommandSet commands = Commands;
            int minNorm = commands.Vocabulary.Learn("min-norm");
            commands.Add("*OPC?", _ => Answer(1));
            commands.Add("SYSTem:ERRor?", stage => Errors.Report(stage == 0 ? Item() : Reply, stage));
            commands.Add("SYSTem:ERRor:COUNt?", _ => Answer(Errors.Count));
            commands.Add("STATus:LATE?", _ => Answer(2));
            commands.Add("STATus:CLIPped?", _ => Answer(3));
            commands.Add("FACTor", SetFactor, 1, 1);
            commands.Add("FACTor?", _ => Answer(_factor));
            commands.Add("GAIN", SetGain, 1, 1);
            commands.Add("GAIN?", AnswerGain);
            commands.Add("KERNel", SetWord, 1, 1);
            commands.Add("KERNel?", _ => Answer(_word == minNorm ? 1 : 0));
            commands.Add("ECHO?", Echo, 1, Arguments.Capacity);
            commands.Add("REFuse", stage => stage == 0 ? Next.Pause : throw new System.NotSupportedException("It cannot be done."));
        }

        /// <summary>Sends a line, and returns its reply without the line end.</summary>
        public string Ask(string line) => Send(Ascii.Of(line + "\n")).TrimEnd('\n');

        /// <summary>Empties the queue, and returns its errors' numbers.</summary>
        public string TakeErrors()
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
            _sending = bytes;
            _sent = 0;
            _heard = "";
            _isAtRest = false;
            for (int steps = 0; steps < MostStepsForEachByte * bytes.Length; steps++)
            {
                if (Step())
                {
                    Pause();
                }

                if (_isAtRest)
                {
                    return _heard;
                }
            }

            throw new System.InvalidOperationException("The interpreter does not come to rest.");
        }

        protected override void Send()
        {
            char[] text = new char[Reply.Count];
            for (int index = 0; index < text.Length; index++)
            {
                text[index] = (char)Reply.Bytes[index];
            }

            Reply.Remove(text.Length);
            _heard += new string(text);
        }

        protected override void Receive()
        {
            _isAtRest = _sent == _sending.Length;
            if (!_isAtRest)
            {
                int count = Least(Least(Line.MakeRoom(), _bytesPerRead), _sending.Length - _sent);
                System.Array.Copy(_sending, _sent, Line.Bytes, Line.Filled, count);
                Line.Filled += count;
                _sent += count;
            }
        }

        private static int Least(int left, int right) => left < right ? left : right;

        private void Pause()
        {
            try
            {
                RunPaused();
            }
            catch (System.NotSupportedException refusal)
            {
                Errors.Add(ScpiError.SettingsConflict, ErrorQueue.Detail(refusal.Message));
            }
        }

        private Next SetFactor(int stage)
        {
            int factor = Arguments.Whole(0, 1, 64);
            _factor = Arguments.Error == null ? factor : _factor;
            return Next.Done;
        }

        private Next SetGain(int stage)
        {
            _gainMillionths = Arguments.Millionths(0, -int.MaxValue, int.MaxValue);
            return Next.Done;
        }

        private Next AnswerGain(int stage)
        {
            Answer((int)_gainMillionths, NumberReader.Million);
            return Next.Done;
        }

        private Next SetWord(int stage)
        {
            _word = Arguments.Words[0];
            return Next.Done;
        }

        private Next Echo(int stage)
        {
            int number = Arguments.Whole(stage, int.MinValue, int.MaxValue);
            if (Arguments.Error == null)
            {
                Answer(number);
            }

            return stage + 1 < Arguments.Count ? Next.More : Next.Done;
        }
    }
}
