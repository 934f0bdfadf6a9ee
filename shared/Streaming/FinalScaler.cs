namespace NanoUpsampler
{
    /// <summary>The last step of the forms that use no table: the gain, one exact division with ties to even, and saturation.</summary>
    internal sealed class FinalScaler
    {
        public long Clipped;

        private readonly long _gainPpm;
        private readonly long _divisor;
        private readonly int _middle;
        private readonly int _inMiddle;
        private readonly int _inShift;

        /// <param name="scaling">The widths. These forms pass DC, so the bias makes no difference.</param>
        /// <param name="gainPpm">The gain in millionths.</param>
        /// <param name="rawGain">What the form multiplies a constant input by: at most 2^24, so that products stay below 2^62.</param>
        public FinalScaler(Scaling scaling, int gainPpm, long rawGain)
        {
            _gainPpm = gainPpm;
            _divisor = (rawGain * Scaling.UnitGain) << (Scaling.MaxBits - scaling.OutBits);
            _middle = scaling.OutMiddle;
            _inMiddle = scaling.InMiddle;
            _inShift = Scaling.MaxBits - scaling.InBits;
        }

        /// <summary>An input code as a signed 16-bit sample, which is what the forms work on.</summary>
        public int ToSample(int code) => (code - _inMiddle) << _inShift;

        public ushort ToCode(long raw)
        {
            long scaled = raw * _gainPpm;
            long rounded = scaled / _divisor;
            long sign = scaled < 0 ? -1 : 1;
            long twiceRest = 2 * sign * (scaled % _divisor);
            if (twiceRest + (rounded & 1) > _divisor)
            {
                rounded += sign;
            }

            if (rounded < -_middle || rounded >= _middle)
            {
                rounded = rounded < 0 ? -_middle : _middle - 1;
                Clipped++;
            }

            return (ushort)(rounded + _middle);
        }
    }
}
