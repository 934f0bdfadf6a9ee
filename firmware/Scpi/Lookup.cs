namespace NanoUpsampler.Firmware
{
    /// <summary>A fixed hash table from positive keys to small positive numbers. Unlike Hashtable, it boxes nothing.</summary>
    internal sealed class Lookup
    {
        private readonly long[] _keys;
        private readonly byte[] _values;

        /// <param name="slots">A prime, about twice the number of keys.</param>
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
            int slot = (int)(key % keys.Length);
            while (keys[slot] != key && keys[slot] != 0)
            {
                slot = (slot + 1) % keys.Length;
            }

            return slot;
        }
    }
}
