namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// An unbroken run of a <see cref="LiveStream"/>'s readings. Its lead-in is as many as the kernel has taps. After a gap a client
    /// fills its history from those, takes over the board's state at their end, and can check the rest.
    /// </summary>
    internal sealed class StreamBlock
    {
        public const int MostBytes = 2048;

        /// <summary>Two digits for each reading, ready to send.</summary>
        public readonly byte[] Bytes;

        public int Length;

        /// <summary>How many readings came before the block. It wraps.</summary>
        public int FirstInput;

        /// <summary>The outputs' checksum at the end of the lead-in, and at the end of the block.</summary>
        public int LeadChecksum, Checksum;

        public long LeadBiasSums;

        /// <summary>A checksum of what is sent, by which a client tells a garbled byte from a wrong output.</summary>
        public int LineCheck;

        public StreamBlock(int bytes) => Bytes = new byte[bytes];
    }
}
