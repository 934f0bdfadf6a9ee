namespace NanoUpsampler
{
    /// <summary>
    /// Straightens a 12-bit ADC. A knot is the corrected code for a raw code of 0, 16, 32 and so on to 4096, and straight
    /// lines join them. Knots never fall, so neither does the corrected code as the raw code rises.
    /// </summary>
    public sealed class AdcCorrection
    {
        /// <summary>The highest code, raw or corrected.</summary>
        public const int TopCode = 4095;

        /// <summary>Raw codes from one knot to the next.</summary>
        public const int KnotSpacing = 1 << SpacingBits;

        /// <summary>One more than the spans between them.</summary>
        public const int KnotCount = ((TopCode + 1) / KnotSpacing) + 1;

        private const int SpacingBits = 4;

        private readonly short[] _knots = new short[KnotCount];

        /// <summary>Takes a copy of the knots.</summary>
        /// <exception cref="RefusedException">They are too few or too many, out of range, falling or all the same.</exception>
        public AdcCorrection(int[] knots)
        {
            if (knots.Length != KnotCount)
            {
                throw new RefusedException($"A calibration has {KnotCount} knots, not {knots.Length}.");
            }

            for (int index = 0, lowest = 0; index < KnotCount; lowest = knots[index++])
            {
                if (knots[index] < lowest || knots[index] > TopCode)
                {
                    throw new RefusedException($"Knot {index} must be from {lowest} to {TopCode}, not {knots[index]}.");
                }

                _knots[index] = (short)knots[index];
            }

            if (knots[0] == knots[KnotCount - 1])
            {
                throw new RefusedException("A calibration's knots must rise, and these are all the same.");
            }
        }

        /// <summary>The knot for a raw code of <paramref name="index"/> times <see cref="KnotSpacing"/>.</summary>
        public int this[int index] => _knots[index];

        /// <summary>A copy of all the knots.</summary>
        public int[] Knots()
        {
            int[] knots = new int[KnotCount];
            for (int index = 0; index < KnotCount; index++)
            {
                knots[index] = _knots[index];
            }

            return knots;
        }

        /// <summary>Corrects a code from 0 to <see cref="TopCode"/>. Halves round up, and the result lies between its two knots.</summary>
        public int Apply(int rawCode)
        {
            int below = _knots[rawCode >> SpacingBits];
            int rise = _knots[(rawCode >> SpacingBits) + 1] - below;
            return below + (((rise * (rawCode & (KnotSpacing - 1))) + (KnotSpacing / 2)) >> SpacingBits);
        }
    }
}
