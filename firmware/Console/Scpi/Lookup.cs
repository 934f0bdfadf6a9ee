namespace NanoUpsampler.Firmware
{
    /// <summary>A fixed hash table from keys other than 0 to small positive numbers. Unlike Hashtable, it boxes nothing.</summary>
    internal sealed class Lookup
    {
        // Keys come in runs, which would make long searches. The top byte of this product spreads them.
        private const long Scatter = 0x61C8_8646_80B5_83EB;

        private readonly long[] _keys;
        private readonly byte[] _values;

        /// <param name="slots">A power of two up to 256, and at least twice the number of keys.</param>
        public Lookup(int slots)
        {
            _keys = new long[slots];
            _values = new byte[slots];
        }

        public void Add(long key, int value)
        {
            int slot = SlotOf(key);
            _keys[slot] = key;
            _values[slot] = (byte)value;
        }

        /// <returns>0 if the key is not there.</returns>
        public int Find(long key) => _values[SlotOf(key)];

        private int SlotOf(long key)
        {
            long[] keys = _keys;
            int last = keys.Length - 1;
            int slot = (int)((key * Scatter) >> 56) & last;
            long found;
            while ((found = keys[slot]) != key && found != 0)
            {
                slot = (slot + 1) & last;
            }

            return slot;
        }
    }
}
