using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>A fixed hash table from keys other than 0 to small positive numbers. Unlike Hashtable, it boxes nothing.</summary>
    internal sealed class Lookup
    {
        public const int Undecided = -1;

        // Keys come in runs, which would make long searches. The top of this product spreads them.
        private const long Scatter = 0x61C8_8646_80B5_83EB;

        private readonly long[] _keys;
        private readonly byte[] _values;
        private int _count;
        private int _slot;
        private int _slotsPassed;

        /// <param name="slots">A power of two above the number of keys. The fuller it is, the more steps a search takes.</param>
        public Lookup(int slots)
        {
            _keys = new long[slots];
            _values = new byte[slots];
        }

        /// <exception cref="ArgumentException">The key is there already, or a search would find no free slot to end at.</exception>
        public void Add(long key, int value)
        {
            if (Find(key) != 0 || ++_count == _keys.Length)
            {
                throw new ArgumentException("A word or a header is there twice, or its table is full.");
            }

            _keys[_slot] = key;
            _values[_slot] = (byte)value;
        }

        /// <returns>0 if the key is not there.</returns>
        public int Find(long key)
        {
            int value;
            do
            {
                value = Probe(key);
            }
            while (value == Undecided);

            return value;
        }

        /// <summary>One step of <see cref="Find"/>. Call it with the same key for as long as it gives <see cref="Undecided"/>.</summary>
        public int Probe(long key)
        {
            int slot = _slot = ((int)((key * Scatter) >> 48) + _slotsPassed) & (_keys.Length - 1);
            long found = _keys[slot];
            if (found != key && found != 0)
            {
                _slotsPassed++;
                return Undecided;
            }

            _slotsPassed = 0;
            return _values[slot];
        }
    }
}
