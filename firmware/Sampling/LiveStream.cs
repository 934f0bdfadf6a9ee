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
        public readonly byte[] Digits = Ascii.Of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

        /// <summary>The block that is being gathered.</summary>
        public StreamBlock Block = new();

        private readonly Upsampler _upsampler;
        private readonly int _leadBytes;
        private StreamBlock _spare = new();
        private int _dropped;

        public LiveStream(Upsampler upsampler)
        {
            _upsampler = upsampler;
            _leadBytes = 2 * upsampler.Table.Taps;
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
