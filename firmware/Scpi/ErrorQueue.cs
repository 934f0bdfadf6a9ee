namespace NanoUpsampler.Firmware
{
    /// <summary>Errors, oldest first. As the standard has it, when the queue is full its last entry becomes an overflow.</summary>
    internal sealed class ErrorQueue
    {
        public const int Capacity = 16;
        public const int NoNumber = -1;

        /// <summary>IEEE 488.2's standard event register, in which each error sets the bit of its class.</summary>
        public readonly StatusRegister StandardEvents = new();

        public int Count;

        // The capacity is a power of two, so this wraps a place with no division.
        private const int Last = Capacity - 1;

        private readonly ScpiError[] _errors = new ScpiError[Capacity];
        private readonly byte[][] _details = new byte[Capacity][];
        private readonly int[] _numbers = new int[Capacity];
        private int _oldest;
        private int _reported;

        /// <summary>Makes a detail from a reason, cut to what one piece of a reply can hold.</summary>
        public static byte[] Detail(string reason) =>
            Ascii.Of(";" + (reason.Length < Reply.LongestPiece ? reason : reason.Substring(0, Reply.LongestPiece - 1)));

        /// <summary>Queues an error. The detail, from <see cref="Detail"/>, may end in a number.</summary>
        public void Add(ScpiError error, byte[] detail = null, int number = NoNumber)
        {
            if (Count == Capacity)
            {
                StandardEvents.Events |= error.EventBit | ScpiError.QueueOverflow.EventBit;
                int last = (_oldest + Last) & Last;
                _errors[last] = ScpiError.QueueOverflow;
                _details[last] = null;
                return;
            }

            StandardEvents.Events |= error.EventBit;
            int slot = (_oldest + Count++) & Last;
            _errors[slot] = error;
            _details[slot] = detail;
            _numbers[slot] = number;
        }

        /// <summary>Takes out the oldest error and writes it, a piece at each stage.</summary>
        public Next Report(Reply reply, int stage)
        {
            if (stage == 0 && Count == 0)
            {
                reply.Text = ScpiError.None.Opening;
                _reported = -1;
            }
            else if (stage == 0)
            {
                reply.Text = _errors[_reported = _oldest].Opening;
                _oldest = (_oldest + 1) & Last;
                Count--;
            }
            else if (stage == 1 && _reported >= 0 && _details[_reported] != null)
            {
                reply.Text = _details[_reported];
            }
            else if (stage == 2 && _numbers[_reported] != NoNumber)
            {
                reply.Number = _numbers[_reported];
                reply.Unit = 1;
            }
            else
            {
                reply.Character('"');
                return Next.Done;
            }

            return Next.More;
        }
    }
}
