using System;

namespace NanoUpsampler
{
    /// <summary>
    /// Five to twelve taps with a fixed bias, two in each multiplication as <see cref="LaneUpsampler"/> explains.
    /// Lanes are too coarse for this many taps at 16 bits, so the output has 8.
    /// </summary>
    internal sealed class ManyTapUpsampler : Upsampler
    {
        private const int Pairs = ScaledWeights.LaneTaps8 / 2;
        private const int Shift = 32 + ScaledWeights.LaneFractionBits8;
        private const int TopCode = (1 << ScaledWeights.LaneInBits) - 1;

        // For each pair of taps, its weights by phase.
        private readonly long[][] _weights = new long[Pairs][];

        // The newest two codes, less the bias, as of each of the last inputs.
        private readonly long[] _pairs = new long[(2 * Pairs) - 1];
        private readonly long _evenOffset;
        private readonly int _tieBit;
        private readonly int _bias;
        private readonly int _factor;
        private readonly bool _isLong;
        private bool _started;

        public ManyTapUpsampler(ScaledWeights scaled)
            : base(scaled.Table, scaled.Scaling, scaled.GainPpm)
        {
            _bias = scaled.FixedBias;
            _tieBit = scaled.TieBit;
            _evenOffset = (scaled.Offset(_bias, 0) << 32) + (1L << 31);
            _factor = Factor;
            _isLong = Table.Taps > 8;
            for (int pair = 0; pair < Pairs; pair++)
            {
                _weights[pair] = new long[_factor];
            }

            for (int phase = 0; phase < _factor; phase++)
            {
                long[] weights = scaled.Phase(phase);
                for (int age = 0; age < weights.Length; age++)
                {
                    _weights[age / 2][phase] += age % 2 == 0 ? weights[age] << 32 : weights[age];
                }
            }
        }

        public override void Push(int code, ushort[] output)
        {
            if ((uint)code > TopCode || output.Length < _factor)
            {
                base.Push(code, output);
            }
            else
            {
                Write(code, output, 0);
            }
        }

        private protected override void Forget() => _started = false;

        private protected override void ProcessBlock(ushort[] input, int count, ushort[] output)
        {
            Blocks.CheckCodes(input, count, TopCode);
            for (int index = 0; index < count; index++)
            {
                Write(input[index], output, index * _factor);
            }
        }

        private void Write(int code, ushort[] output, int first)
        {
            long[] pairs = _pairs;
            if (!_started)
            {
                _started = true;
                for (int age = 0; age < pairs.Length; age++)
                {
                    pairs[age] = (code - _bias) * ((1L << 32) + 1);
                }
            }

            Array.Copy(pairs, 0, pairs, 1, pairs.Length - 1);

            // Locals, not fields: the interpreter pays for every load.
            long x0 = pairs[0] = (pairs[0] << 32) + (code - _bias), x1 = pairs[2], x2 = pairs[4], x3 = pairs[6], x4 = pairs[8], x5 = pairs[10];
            long[][] weights = _weights;
            long[] w0 = weights[0], w1 = weights[1], w2 = weights[2], w3 = weights[3], w4 = weights[4], w5 = weights[5];
            long offset = (code & _tieBit) == 0 ? _evenOffset : _evenOffset - (1L << 32);
            bool isLong = _isLong;
            int clipped = 0;
            for (int phase = _factor - 1; phase >= 0; phase--)
            {
                long oldest = isLong ? offset + (w4[phase] * x4) + (w5[phase] * x5) : offset;
                int level = (int)((oldest + (w0[phase] * x0) + (w1[phase] * x1) + (w2[phase] * x2) + (w3[phase] * x3)) >> Shift);
                if ((uint)level > byte.MaxValue)
                {
                    // 0 below the range, and all ones above it.
                    level = ~level >> 31;
                    clipped++;
                }

                output[first + phase] = (byte)level;
            }

            if (clipped != 0)
            {
                Clipped += clipped;
            }
        }
    }
}
