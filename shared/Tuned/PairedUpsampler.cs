using System;

namespace NanoUpsampler
{
    /// <summary>
    /// Any table that fits lanes, one output at a time, with two taps in each multiplication as <see cref="LaneUpsampler"/>
    /// explains.
    /// </summary>
    internal sealed class PairedUpsampler : SteppedUpsampler
    {
        private const long BothLanes = (1L << 32) + 1;

        // Each phase's paired weights: 1, 4 or 6 of them.
        private readonly long[][] _phases;

        // The newest two codes, as of each of the last inputs.
        private readonly long[] _history = new long[ScaledWeights.LaneTaps8 - 1];
        private readonly BiasTracker _tracker;
        private readonly long _evenOffset;
        private readonly long _offsetPerBias;
        private readonly int _fixedBias;
        private readonly int _tieBit;
        private readonly int _shift;
        private readonly int _top;
        private readonly bool _hasFourPairs;
        private readonly bool _hasSixPairs;
        private bool _started;
        private long _offset;

        // Pairs of codes less the bias, the newest first. A field is cheaper to load than an element.
        private long _x0, _x1, _x2, _x3, _x4, _x5;

        public PairedUpsampler(ScaledWeights scaled)
            : base(scaled.Table, scaled.Scaling, scaled.GainPpm)
        {
            _tracker = scaled.TracksBias ? new BiasTracker() : null;
            _fixedBias = scaled.FixedBias;
            _tieBit = scaled.TieBit;
            _evenOffset = (scaled.Offset(0, 0) << 32) + (1L << 31);
            _offsetPerBias = scaled.Unit << 32;
            _shift = 32 + scaled.FractionBits;
            _top = Scaling.OutTop;
            int pairs = Table.Taps <= 2 ? 1 : Table.Taps <= 8 ? 4 : 6;
            _hasFourPairs = pairs >= 4;
            _hasSixPairs = pairs >= 6;
            _phases = new long[Factor][];
            for (int phase = 0; phase < Factor; phase++)
            {
                _phases[phase] = scaled.PairedPhase(phase, pairs);
            }
        }

        internal override long BiasSums => _tracker == null ? 0 : _tracker.Sums;

        internal override ushort Output(int phase)
        {
            long[] weights = _phases[phase];
            long sum = _offset + (weights[0] * _x0);
            if (_hasFourPairs)
            {
                sum += (weights[1] * _x1) + (weights[2] * _x2) + (weights[3] * _x3);
                if (_hasSixPairs)
                {
                    sum += (weights[4] * _x4) + (weights[5] * _x5);
                }
            }

            int level = (int)(sum >> _shift);
            if ((uint)level > (uint)_top)
            {
                _clipped++;
                return (ushort)(level < 0 ? 0 : _top);
            }

            return (ushort)level;
        }

        private protected override void Forget() => _started = false;

        private protected override void Take(int code)
        {
            long[] history = _history;
            if (!_started)
            {
                Start(code);
            }

            int bias = _tracker == null ? _fixedBias : _tracker.Follow(code);
            long biasPair = BothLanes * bias;
            _offset = _evenOffset + (_offsetPerBias * bias) - ((code & _tieBit) == 0 ? 0 : 1L << 32);
            if (_hasFourPairs)
            {
                Array.Copy(history, 0, history, 1, history.Length - 1);
                _x1 = history[2] - biasPair;
                _x2 = history[4] - biasPair;
                _x3 = history[6] - biasPair;
                _x4 = history[8] - biasPair;
                _x5 = history[10] - biasPair;
            }

            _x0 = (history[0] = (history[0] << 32) + code) - biasPair;
        }

        private void Start(int code)
        {
            _started = true;
            _tracker?.Start(code);
            for (int age = 0; age < _history.Length; age++)
            {
                _history[age] = BothLanes * code;
            }
        }
    }
}
