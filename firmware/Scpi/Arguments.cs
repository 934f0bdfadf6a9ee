namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// A command's parameters. Asking for one in a form that it does not have sets <see cref="Error"/>, since throwing is slow.
    /// </summary>
    internal sealed class Arguments
    {
        public const int Capacity = 64;

        /// <summary>Each parameter's word, or 0 for a number.</summary>
        public readonly byte[] Words = new byte[Capacity];

        /// <summary>The parameters that are whole numbers, for copying many at once.</summary>
        public readonly int[] Integers = new int[Capacity];

        public int Count;

        /// <summary>The index of the last parameter that is not in <see cref="Integers"/>, or -1.</summary>
        public int LastNotInteger;

        /// <summary>Why the command cannot be obeyed, or null.</summary>
        public ScpiError Error;

        private readonly long[] _millionths = new long[Capacity];
        private readonly bool[] _isInteger = new bool[Capacity];

        public void Clear()
        {
            Count = 0;
            LastNotInteger = -1;
            Error = null;
        }

        public void AddWord(int word)
        {
            _isInteger[LastNotInteger = Count] = false;
            Words[Count++] = (byte)word;
        }

        public void AddNumber(long millionths)
        {
            int index = Count++;
            int integer = (int)(millionths / NumberReader.Million);
            Words[index] = 0;
            Integers[index] = integer;
            _millionths[index] = millionths;
            LastNotInteger = (_isInteger[index] = (long)integer * NumberReader.Million == millionths) ? LastNotInteger : index;
        }

        /// <summary>A fraction is refused, not rounded.</summary>
        public int Whole(int index, int lowest, int highest)
        {
            int value = Integers[index];
            if (_isInteger[index] && value >= lowest && value <= highest)
            {
                return value;
            }

            const long Million = NumberReader.Million;
            long millionths = _millionths[index];
            Error = Words[index] != 0 ? ScpiError.DataType
                : millionths < lowest * Million || millionths > highest * Million ? ScpiError.OutOfRange
                : ScpiError.IllegalValue;
            return lowest;
        }

        /// <summary>A fraction is rounded, as IEEE 488.2 has it for a register.</summary>
        /// <returns>From 0 to <paramref name="highest"/>, or -1 if it is refused.</returns>
        public int Rounded(int index, int highest)
        {
            const int Half = NumberReader.Million / 2;
            long millionths = Millionths(index, -Half, ((long)highest * NumberReader.Million) + Half - 1);
            return Error == null ? (int)((millionths + Half) / NumberReader.Million) : -1;
        }

        public long Millionths(int index, long lowest, long highest)
        {
            long value = _millionths[index];
            if (Words[index] == 0 && value >= lowest && value <= highest)
            {
                return value;
            }

            Error = Words[index] == 0 ? ScpiError.OutOfRange : ScpiError.DataType;
            return lowest;
        }

        /// <summary>For a word that is none of those that the command takes.</summary>
        public void RefuseWord(int index) => Error = Words[index] == 0 ? ScpiError.DataType : ScpiError.IllegalValue;
    }
}
