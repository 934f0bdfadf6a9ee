using System;

namespace NanoUpsampler
{
    /// <summary>
    /// A CIC in its own form: combs at the input rate, a hold, and integrators at the output rate. The hold stands for the
    /// innermost comb and integrator. Nothing is multiplied before the final scaling, and nothing wraps: values stay below 2^41.
    /// </summary>
    internal sealed class CicUpsampler : SteppedUpsampler
    {
        private readonly int[] _combs;
        private readonly long[] _integrators;
        private readonly long _rawGain;
        private readonly FinalScaler _scaler;
        private bool _started;
        private int _held;

        public CicUpsampler(KernelTable table, Scaling scaling)
            : base(table, scaling, GainFit.Resolve(table, scaling))
        {
            _combs = new int[table.Order - 1];
            _integrators = new long[table.Order - 1];
            _rawGain = CicKernel.RawGain(table.Order, Factor);
            _scaler = new FinalScaler(scaling, GainPpm, _rawGain);
        }

        internal override ushort Output(int phase)
        {
            long[] integrators = _integrators;
            long sum = _held;
            for (int stage = 0; stage < integrators.Length; stage++)
            {
                sum += integrators[stage];
                integrators[stage] = sum;
            }

            ushort code = _scaler.ToCode(sum);
            _clipped = _scaler.Clipped;
            return code;
        }

        private protected override void Forget()
        {
            _started = false;
            _scaler.Clipped = 0;
        }

        private protected override void Take(int code)
        {
            int difference = _scaler.ToSample(code);
            if (!_started)
            {
                Settle(difference);
            }

            int[] combs = _combs;
            for (int stage = 0; stage < combs.Length; stage++)
            {
                int previous = combs[stage];
                combs[stage] = difference;
                difference -= previous;
            }

            _held = difference;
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
