using System;

namespace NanoUpsampler
{
    /// <summary>The hold, from 12 bits to 8: one look-up and one native copy for each input, from a table of ready-made runs.</summary>
    internal sealed class HoldUpsampler : Upsampler
    {
        /// <summary>At this factor the runs take 8 KB, as their starts always do.</summary>
        public const int MaxFactor = 16;

        private readonly ushort[] _runs;

        // Where each input code's run starts; the complement of that for a code that clips.
        private readonly short[] _starts;

        public HoldUpsampler(ScaledWeights scaled)
            : base(scaled.Table, scaled.Scaling, scaled.GainPpm)
        {
            int factor = Factor;
            _runs = new ushort[256 * factor];
            for (int index = 0; index < _runs.Length; index++)
            {
                _runs[index] = (ushort)(index / factor);
            }

            _starts = new short[1 << ScaledWeights.LaneInBits];
            long unit = scaled.Unit;
            long sum = 0;
            for (int code = 0; code < _starts.Length; code++)
            {
                sum = code % (1 << ScaledWeights.BandBits) == 0 ? scaled.Offset(code, code) : sum + unit;
                int level = (int)(sum >> ScaledWeights.LaneFractionBits8);
                _starts[code] = (short)(level < 0 ? ~0 : level > 255 ? ~(255 * factor) : level * factor);
            }
        }

        private protected override void Forget()
        {
            // A hold has no history.
        }

        private protected override void ProcessBlock(ushort[] input, int count, ushort[] output)
        {
            try
            {
                Copy(input, count, output);
            }
            catch (IndexOutOfRangeException)
            {
                // The look-up is the range check, so that good codes pay for none.
                Blocks.CheckCodes(input, count, Scaling.InTop);
                throw;
            }
        }

        private void Copy(ushort[] input, int count, ushort[] output)
        {
            ushort[] runs = _runs;
            short[] starts = _starts;
            int factor = Factor;
            int end = count * factor;
            int clippedInputs = 0;
            int at = 0;
            do
            {
                int start = starts[input[at / factor]];
                if (start < 0)
                {
                    start = ~start;
                    clippedInputs++;
                }

                Array.Copy(runs, start, output, at, factor);
            }
            while ((at += factor) < end);

            _clipped += clippedInputs * factor;
        }
    }
}
