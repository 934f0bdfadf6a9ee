using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Whole numbers that come over several lines: BEGin makes room, DATA fills it, and END takes them.</summary>
    internal sealed class NumberList
    {
        /// <summary>Null unless it has begun.</summary>
        public int[] Numbers;

        /// <summary>How many of those have come.</summary>
        public int Received;

        private readonly byte[] _notBegun;
        private readonly ScpiInterpreter _scpi;
        private readonly Arguments _arguments;

        /// <summary>Adds the DATA command under this branch, such as "TABLe".</summary>
        public NumberList(ScpiInterpreter scpi, string branch)
        {
            _notBegun = ErrorQueue.Detail(branch + ":BEGin must come first");
            _scpi = scpi;
            _arguments = scpi.Arguments;
            scpi.Commands.Add(branch + ":DATA", Append, 1, Arguments.Capacity);
        }

        /// <summary>Call it in a pause.</summary>
        public void Begin(int count)
        {
            Numbers = new int[count];
            Received = 0;
        }

        /// <summary>Queues an error if it has not.</summary>
        public bool HasBegun()
        {
            if (Numbers == null)
            {
                _scpi.Errors.Add(ScpiError.SettingsConflict, _notBegun);
            }

            return Numbers != null;
        }

        /// <summary>Replies with one number at each stage. Those that have not come are 0.</summary>
        public Next List(int stage)
        {
            if (!HasBegun())
            {
                return Next.Done;
            }

            _scpi.Answer(Numbers[stage]);
            return stage + 1 < Numbers.Length ? Next.More : Next.Done;
        }

        /// <summary>Call it in a pause. The list must then be begun anew.</summary>
        public int[] Take(string owner, string items)
        {
            int[] numbers = Numbers;
            Numbers = null;
            return Received == numbers.Length
                ? numbers
                : throw new RefusedException($"Only {Received} of the {owner}'s {numbers.Length} {items} came.");
        }

        private Next Append(int stage)
        {
            if (!HasBegun())
            {
                return Next.Done;
            }

            if (_arguments.LastNotInteger >= 0)
            {
                _arguments.Whole(_arguments.LastNotInteger, int.MinValue, int.MaxValue);
            }
            else if (Received + _arguments.Count > Numbers.Length)
            {
                _arguments.Error = ScpiError.TooMuchData;
            }
            else
            {
                Array.Copy(_arguments.Integers, 0, Numbers, Received, _arguments.Count);
                Received += _arguments.Count;
            }

            return Next.Done;
        }
    }
}
