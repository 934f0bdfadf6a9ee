namespace NanoUpsampler
{
    /// <summary>
    /// Follows the input's mean through two leaky sums, each over 128 inputs. A tone at f = 0.01 reaches the bias 36 dB down,
    /// and after any step the bias is exactly the new level within 2,000 inputs.
    /// </summary>
    internal sealed class BiasTracker
    {
        public const int Shift = 7;

        private int _first;
        private int _second;

        /// <summary>The whole state, with the first sum in the high half. Neither is ever negative.</summary>
        public long Sums
        {
            get => ((long)_first << 32) + _second;
            set
            {
                _first = (int)(value >> 32);
                _second = (int)value;
            }
        }

        public void Start(int code) => _first = _second = code << Shift;

        /// <returns>The bias, now that <paramref name="code"/> has come.</returns>
        public int Follow(int code)
        {
            _first += code - (_first >> Shift);
            _second += (_first >> Shift) - (_second >> Shift);
            return _second >> Shift;
        }
    }
}
