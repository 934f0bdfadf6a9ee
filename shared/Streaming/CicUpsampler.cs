using System;

namespace NanoUpsampler
{
    /// <summary>
    /// A CIC in its own form: combs at the input rate, a hold, and integrators at the output rate. The hold stands for the
    /// innermost comb and integrator. Nothing is multiplied before the final scaling, and nothing wraps: values stay below 2^41.
    /// </summary>
    internal sealed class CicUpsampler : Upsampler
    {
        private readonly int[] _combs;
        private readonly long[] _integrators;
        private readonly long _rawGain;
        private readonly FinalScaler _scaler;
        private bool _started;

        public CicUpsampler(KernelTable table, Scaling scaling)
            : base(table, scaling, GainFit.Resolve(table, scaling))
        {
            _combs = new int[table.Order - 1];
            _integrators = new long[table.Order - 1];
            _rawGain = CicKernel.RawGain(table.Order, Factor);
            _scaler = new FinalScaler(scaling, GainPpm, _rawGain);
        }

        private protected override void Forget()
        {
            _started = false;
            _scaler.Clipped = 0;
        }

        private protected override void ProcessBlock(ushort[] input, int count, ushort[] output)
        {
            Blocks.CheckCodes(input, count, Scaling.InTop);
            if (!_started)
            {
                Settle(_scaler.ToSample(input[0]));
            }

            int next = 0;
            for (int index = 0; index < count; index++)
            {
                int held = _scaler.ToSample(input[index]);
                for (int stage = 0; stage < _combs.Length; stage++)
                {
                    int previous = _combs[stage];
                    _combs[stage] = held;
                    held -= previous;
                }

                for (int phase = 0; phase < Factor; phase++)
                {
                    long sum = held;
                    for (int stage = 0; stage < _integrators.Length; stage++)
                    {
                        sum += _integrators[stage];
                        _integrators[stage] = sum;
                    }

                    output[next++] = _scaler.ToCode(sum);
                }
            }

            Clipped = _scaler.Clipped;
        }

        // The state after an endless run of this sample: no differences, and the level in the last integrator.
        private void Settle(int sample)
        {
            _started = true;
            Array.Clear(_combs, 0, _combs.Length);
            Array.Clear(_integrators, 0, _integrators.Length);
            _combs[0] = sample;
            _integrators[_integrators.Length - 1] = sample * _rawGain;
        }
    }
}
