using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>A stretch of ADC codes with their outputs, which are kept as the loop has them: DAC codes, or I2S frames.</summary>
    internal sealed class Recording
    {
        public const int FrameBytes = 4;

        public readonly ushort[] AdcCodes;
        public readonly int Factor;

        /// <summary>The inputs recorded so far.</summary>
        public int Count;

        private const int MemoryBytes = 4096;

        private readonly ushort[] _codes;
        private readonly byte[] _frames;
        private readonly Array _outputs;
        private readonly int _stride;

        public Recording(int inputs, int factor, bool inFrames)
        {
            Factor = factor;
            AdcCodes = new ushort[inputs];
            _stride = inFrames ? FrameBytes * factor : factor;
            _outputs = inFrames ? _frames = new byte[inputs * _stride] : _codes = new ushort[inputs * _stride];
        }

        /// <summary>The most inputs that fit its memory.</summary>
        public static int Capacity(int factor, bool inFrames) =>
            MemoryBytes / (sizeof(ushort) + (factor * (inFrames ? FrameBytes : sizeof(ushort))));

        /// <returns>False if it was full already.</returns>
        public bool Add(int adcCode, Array outputs)
        {
            if (Count == AdcCodes.Length)
            {
                return false;
            }

            Array.Copy(outputs, 0, _outputs, Count * _stride, _stride);
            AdcCodes[Count++] = (ushort)adcCode;
            return true;
        }

        /// <summary>An output as an unsigned code.</summary>
        public int OutputCode(int index) =>
            _frames == null ? _codes[index] : (_frames[FrameBytes * index] | (_frames[(FrameBytes * index) + 1] << 8)) ^ 0x8000;
    }
}
