namespace NanoUpsampler.Bench
{
    /// <summary>What someone would write by hand for one kernel of two taps: a loop over the phases, and a fixed bias.</summary>
    internal sealed class TwoTapLoop
    {
        private readonly int[] _newerWeights;
        private readonly int[] _olderWeights;
        private readonly int _outBits;
        private int _older;

        public TwoTapLoop(KernelTable table, int outBits)
        {
            _outBits = outBits;
            _newerWeights = new int[table.Factor];
            _olderWeights = new int[table.Factor];
            for (int phase = 0; phase < table.Factor; phase++)
            {
                _newerWeights[phase] = PolyphaseLoop.Weight(table, phase, 0);
                _olderWeights[phase] = PolyphaseLoop.Weight(table, phase, 1);
            }
        }

        public void Process(ushort[] input, int count, ushort[] output)
        {
            int[] newerWeights = _newerWeights;
            int[] olderWeights = _olderWeights;
            int factor = newerWeights.Length;
            int shift = PolyphaseLoop.WeightBits + 12 - _outBits;
            int top = (1 << _outBits) - 1;
            int offset = (PolyphaseLoop.Middle << PolyphaseLoop.WeightBits) + (1 << (shift - 1));
            int older = _older;
            int next = 0;
            for (int index = 0; index < count; index++)
            {
                int newer = input[index] - PolyphaseLoop.Middle;
                for (int phase = 0; phase < factor; phase++)
                {
                    int level = ((newerWeights[phase] * newer) + (olderWeights[phase] * older) + offset) >> shift;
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

                older = newer;
            }

            _older = older;
        }
    }
}
