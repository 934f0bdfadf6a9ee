namespace NanoUpsampler
{
    /// <summary>The Farrow resampler at a whole factor, in step with the Lagrange table of the same order.</summary>
    internal sealed class FarrowUpsampler : SteppedUpsampler
    {
        private readonly FarrowResampler _resampler;

        public FarrowUpsampler(KernelTable table, Scaling scaling)
            : base(table, scaling, GainFit.Resolve(table, scaling))
        {
            var resolved = new Scaling(scaling.InBits, scaling.OutBits, scaling.Bias, GainPpm);
            _resampler = new FarrowResampler(table.Order, 1, Factor, resolved, table.DelayHalves, 2 * Factor);
        }

        internal override ushort Output(int phase)
        {
            ushort code = _resampler.Next();
            _clipped = _resampler.Clipped;
            return code;
        }

        private protected override void Forget() => _resampler.Reset();

        private protected override void Take(int code) => _resampler.Take(code);
    }
}
