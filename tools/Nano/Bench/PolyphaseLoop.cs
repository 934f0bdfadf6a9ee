namespace NanoUpsampler.Bench
{
    /// <summary>The plain shape for any table: loops over phases and taps, a shifted history, and an if for saturation.</summary>
    internal sealed class PolyphaseLoop
    {
        public const int WeightBits = 14;
        public const int Middle = 2048;

        private readonly int[] _weights;
        private readonly int[] _history;
        private readonly int _factor;
        private readonly int _outBits;

        public PolyphaseLoop(KernelTable table, int outBits)
        {
            _factor = table.Factor;
            _outBits = outBits;
            _history = new int[table.Taps];
            _weights = new int[table.Taps * _factor];
            for (int index = 0; index < _weights.Length; index++)
            {
                _weights[index] = Weight(table, index / table.Taps, index % table.Taps);
            }
        }

        public static int Weight(KernelTable table, int phase, int age) =>
            (int)FixedPoint.DivideRounded(table.Weight(phase, age), KernelTable.One >> WeightBits);

        public void Process(ushort[] input, int count, ushort[] output)
        {
            int[] weights = _weights;
            int[] history = _history;
            int factor = _factor;
            int taps = history.Length;
            int shift = WeightBits + 12 - _outBits;
            int top = (1 << _outBits) - 1;
            int offset = (Middle << WeightBits) + (1 << (shift - 1));
            int next = 0;
            for (int index = 0; index < count; index++)
            {
                for (int age = taps - 1; age > 0; age--)
                {
                    history[age] = history[age - 1];
                }

                history[0] = input[index] - Middle;
                for (int phase = 0; phase < factor; phase++)
                {
                    int row = phase * taps;
                    int sum = 0;
                    for (int age = 0; age < taps; age++)
                    {
                        sum += weights[row + age] * history[age];
                    }

                    int level = (sum + offset) >> shift;
                    if (level < 0)
                    {
                        level = 0;
                    }
                    else if (level > top)
                    {
                        level = top;
                    }

                    output[next++] = (ushort)level;
                }
            }
        }
    }
}
