using System;

namespace NanoUpsampler
{
    /// <summary>
    /// What the unrolled paths share. The interpreter charges by the instruction, not by its width, so two taps are done
    /// in one 64-bit multiplication: (wNew·2^32 + wOld) × (xOld·2^32 + xNew) has wNew·xNew + wOld·xOld in its high lane.
    /// </summary>
    /// <remarks>
    /// What wraps off the top is harmless. The low lane gets wOld·xNew; each offset holds 2^31 there, so that it never borrows.
    /// <see cref="ScaledWeights.FitsLanes"/> bounds both lanes. State is in fields, since a property costs a call.
    /// </remarks>
    internal abstract class LaneUpsampler : Upsampler
    {
        /// <summary>The phases that one pass over a block covers, with its weights in locals.</summary>
        public const int PassWidth = 16;

        /// <summary>The phases in one row of weights, which is as many frames as are unrolled.</summary>
        public const int RowWidth = 32;

        private protected const int TopCode = (1 << ScaledWeights.LaneInBits) - 1;

        // Rows of paired weights: the newer two taps of each phase, and after them the older two.
        private protected readonly long[][] _rows;
        private protected readonly long[] _firstRow;

        // The offset in the high lane, by band of the newest code; 0 for a band outside the safe range.
        private protected readonly long[] _offsets = new long[SafeRange.Bands];
        private protected readonly long _evenOffset;
        private protected readonly long _oddOffset;
        private protected readonly int _tieBit;
        private protected readonly int _factor;
        private protected readonly int _lastPhase;
        private protected readonly int _taps;

        private protected readonly bool _tracksBias;
        private protected readonly long _offsetPerBias;
        private protected readonly int _lowestSafeBias;
        private protected readonly int _safeBiasSpan;

        // Pairs of neighbouring codes, less the bias: as of this input, and of the one before.
        private protected long _pair;
        private protected long _previousPair;

        private protected int _bias;
        private protected int _firstSum;
        private protected int _secondSum;

        // Inputs still to come whose outputs may clip.
        private protected int _guardedInputs;

        private protected bool _started;

        // There is a history, and the factor is no more than is unrolled for one input's codes.
        private protected bool _canBegin;

        /// <param name="scaled">Weights that fit lanes.</param>
        /// <param name="bias">The fixed bias. For a table that passes DC, any that keeps the low lane in bounds.</param>
        private protected LaneUpsampler(ScaledWeights scaled, int bias)
            : base(scaled.Table, scaled.Scaling, scaled.GainPpm)
        {
            _factor = Factor;
            _lastPhase = Factor - 1;
            _taps = Table.Taps;
            _rows = PairWeights(scaled);
            _firstRow = _rows[0];
            _bias = bias;
            _tracksBias = scaled.TracksBias;
            _offsetPerBias = scaled.Unit << 32;
            _tieBit = scaled.TieBit;
            _evenOffset = (scaled.Offset(_tracksBias ? 0 : bias, 0) << 32) + (1L << 31);
            _oddOffset = _evenOffset - (1L << 32);

            var safe = new SafeRange(scaled);
            _lowestSafeBias = safe.LowestBias;
            _safeBiasSpan = safe.HighestBias - safe.LowestBias;
            for (int band = safe.RiskyBands; band < SafeRange.Bands - safe.RiskyBands; band++)
            {
                _offsets[band] = ((band << ScaledWeights.BandBits) & _tieBit) == 0 ? _evenOffset : _oddOffset;
            }
        }

        internal sealed override long BiasSums => ((long)_firstSum << 32) + _secondSum;

        private protected sealed override void Forget() => _started = _canBegin = false;

        private protected sealed override void ProcessBlock(ushort[] input, int count, ushort[] output)
        {
            if (!_started)
            {
                FillHistory(input[0]);
            }

            try
            {
                for (int firstPhase = 0; firstPhase < _factor; firstPhase += PassWidth)
                {
                    Pass(input, count, output, firstPhase);
                }
            }
            catch (IndexOutOfRangeException)
            {
                // The look-up of the offset is the range check, so that good codes pay for none.
                Blocks.CheckCodes(input, count, TopCode);
                throw;
            }

            MarkStarted();
        }

        /// <summary>
        /// Takes the place of a first <see cref="Pass"/> when inputs come one at a time. That method's many locals need a large free
        /// block, which a paced loop cannot count on.
        /// </summary>
        private protected void Start(int code)
        {
            FillHistory(code);
            MarkStarted();
        }

        /// <summary>Writes up to <see cref="PassWidth"/> phases of every input. Only the last pass stores its state.</summary>
        private protected abstract void Pass(ushort[] input, int count, ushort[] output, int firstPhase);

        private static long[][] PairWeights(ScaledWeights scaled)
        {
            int factor = scaled.Table.Factor;
            long[][] rows = new long[(factor + RowWidth - 1) / RowWidth][];
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] = new long[2 * RowWidth];
            }

            for (int phase = 0; phase < factor; phase++)
            {
                long[] paired = scaled.PairedPhase(phase, 2);
                rows[phase / RowWidth][phase % RowWidth] = paired[0];
                rows[phase / RowWidth][RowWidth + (phase % RowWidth)] = paired[1];
            }

            return rows;
        }

        private void MarkStarted()
        {
            _started = true;
            _canBegin = _factor <= PassWidth;
        }

        private void FillHistory(int code)
        {
            Blocks.CheckCode(code, TopCode);
            _bias = _tracksBias ? code : _bias;
            _firstSum = _secondSum = code << BiasTracker.Shift;
            _pair = _previousPair = (code - _bias) * ((1L << 32) + 1);
            _guardedInputs = 0;
        }
    }
}
