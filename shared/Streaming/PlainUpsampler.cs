using System;

namespace NanoUpsampler
{
    /// <summary>
    /// The path that defines the behaviour, for any table. Sums are 64 bits wide; see <see cref="ScaledWeights"/> for their
    /// bound.
    /// </summary>
    internal sealed class PlainUpsampler : SteppedUpsampler
    {
        private readonly ScaledWeights _scaled;

        // One phase after another. On the board, an array for each would take 36 bytes more.
        private readonly long[] _weights;
        private readonly long[] _newestFirst;
        private readonly BiasTracker _tracker = new();
        private readonly int _fractionBits;
        private readonly int _top;
        private bool _started;
        private int _bias;
        private long _offset;

        public PlainUpsampler(ScaledWeights scaled)
            : base(scaled.Table, scaled.Scaling, scaled.GainPpm)
        {
            _scaled = scaled;
            _fractionBits = scaled.FractionBits;
            _top = Scaling.OutTop;
            _newestFirst = new long[Table.Taps];
            _weights = new long[Factor * Table.Taps];
            for (int phase = 0; phase < Factor; phase++)
            {
                scaled.Phase(phase).CopyTo(_weights, phase * Table.Taps);
            }
        }

        internal override long BiasSums => _tracker.Sums;

        /// <summary>Takes over another upsampler's tracked bias. Call it after the first input.</summary>
        public void SetBiasSums(long sums) => _tracker.Sums = sums;

        internal override ushort Output(int phase)
        {
            long[] weights = _weights;
            long[] history = _newestFirst;
            int first = phase * history.Length;
            long bias = _bias;
            long sum = _offset;
            for (int age = history.Length - 1; age >= 0; age--)
            {
                sum += weights[first + age] * (history[age] - bias);
            }

            int rounded = (int)(sum >> _fractionBits);
            if (rounded < 0 || rounded > _top)
            {
                rounded = rounded < 0 ? 0 : _top;
                _clipped++;
            }

            return (ushort)rounded;
        }

        private protected override void Forget() => _started = false;

        private protected override void Take(int code)
        {
            if (!_started)
            {
                _started = true;
                _tracker.Start(code);
                for (int age = 0; age < _newestFirst.Length; age++)
                {
                    _newestFirst[age] = code;
                }
            }

            Array.Copy(_newestFirst, 0, _newestFirst, 1, _newestFirst.Length - 1);
            _newestFirst[0] = code;
            _bias = _scaled.TracksBias ? _tracker.Follow(code) : _scaled.FixedBias;
            _offset = _scaled.Offset(_bias, code);
        }
    }
}
