using System;

namespace NanoUpsampler
{
    /// <summary>The path that defines the behaviour, for any table. Sums are 64 bits wide; see <see cref="ScaledWeights"/> for their bound.</summary>
    internal sealed class PlainUpsampler : Upsampler
    {
        private readonly ScaledWeights _scaled;
        private readonly long[][] _phases;
        private readonly int[] _newestFirst;
        private readonly BiasTracker _tracker = new();
        private bool _started;

        public PlainUpsampler(ScaledWeights scaled)
            : base(scaled.Table, scaled.Scaling, scaled.GainPpm)
        {
            _scaled = scaled;
            _newestFirst = new int[Table.Taps];
            _phases = new long[Factor][];
            for (int phase = 0; phase < Factor; phase++)
            {
                _phases[phase] = scaled.Phase(phase);
            }
        }

        private protected override void Forget() => _started = false;

        private protected override void ProcessBlock(ushort[] input, int count, ushort[] output)
        {
            Blocks.CheckCodes(input, count, Scaling.InTop);
            int top = Scaling.OutTop;
            int fractionBits = _scaled.FractionBits;
            int[] history = _newestFirst;
            int next = 0;
            for (int index = 0; index < count; index++)
            {
                int code = input[index];
                Remember(code);
                int bias = _scaled.TracksBias ? _tracker.Follow(code) : _scaled.FixedBias;
                long offset = _scaled.Offset(bias, code);
                foreach (long[] weights in _phases)
                {
                    long sum = offset;
                    for (int age = 0; age < weights.Length; age++)
                    {
                        sum += weights[age] * (history[age] - bias);
                    }

                    int rounded = (int)(sum >> fractionBits);
                    if (rounded < 0 || rounded > top)
                    {
                        rounded = rounded < 0 ? 0 : top;
                        Clipped++;
                    }

                    output[next++] = (ushort)rounded;
                }
            }
        }

        private void Remember(int code)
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
        }
    }
}
