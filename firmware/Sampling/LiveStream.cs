namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Gathers the readings since a client last asked, with a running checksum of their outputs. When nobody asks, the block
    /// fills, and further readings are only counted.
    /// </summary>
    internal sealed class LiveStream
    {
        /// <summary>Each checksum is a polynomial in this, and wraps. It is odd, so that no error is ever multiplied away.</summary>
        public const int Multiplier = 1021;

        /// <summary>A reading is two bytes on the wire. This leaves half of the baud rate for a block's numbers, and for waits.</summary>
        public const int MostRateHz = 3000;

        /// <summary>Base64's digits.</summary>
        public readonly byte[] Digits = new byte[64];

        /// <summary>The block that is being gathered.</summary>
        public StreamBlock Block;

        private readonly Upsampler _upsampler;
        private readonly int _leadBytes;
        private StreamBlock _spare;
        private int _dropped;

        /// <param name="upsampler">The one that plays.</param>
        /// <param name="blockBytes">Fewer only for timing, with a block that is emptied before it fills.</param>
        public LiveStream(Upsampler upsampler, int blockBytes = StreamBlock.MostBytes)
        {
            Block = new StreamBlock(blockBytes);
            _spare = new StreamBlock(blockBytes);
            _upsampler = upsampler;
            _leadBytes = 2 * upsampler.Table.Taps;
            for (int digit = 0; digit < Digits.Length; digit++)
            {
                Digits[digit] = (byte)"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[digit];
            }
        }

        /// <summary>Call it once the kernel has made this reading's outputs, and before it gets the next reading.</summary>
        /// <param name="adcCode">As the ADC gave it.</param>
        /// <param name="checksum">Of every output so far.</param>
        public void Add(int adcCode, int checksum)
        {
            StreamBlock block = Block;
            int length = block.Length;
            if (length == StreamBlock.MostBytes)
            {
                _dropped++;
                return;
            }

            block.Bytes[length] = Digits[adcCode >> 6];
            block.Bytes[length + 1] = Digits[adcCode & 63];
            block.Length = length + 2;
            block.LineCheck = (block.LineCheck * Multiplier) + adcCode;
            block.Checksum = checksum;
            if (length < _leadBytes)
            {
                block.LeadChecksum = checksum;
                block.LeadBiasSums = _upsampler.BiasSums;
            }
        }

        /// <summary>Starts the next block.</summary>
        /// <returns>The one that was being gathered. It is good until the next call.</returns>
        public StreamBlock Take()
        {
            StreamBlock taken = Block;
            StreamBlock next = _spare;
            next.FirstInput = taken.FirstInput + (taken.Length >> 1) + _dropped;
            next.Length = next.LineCheck = _dropped = 0;
            Block = next;
            return _spare = taken;
        }
    }
}
