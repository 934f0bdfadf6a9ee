namespace NanoUpsampler
{
    /// <summary>Rounds a Q30 impulse response to a table's weights, and keeps what plain rounding loses.</summary>
    internal static class TableRounding
    {
        private const long Step = FixedPoint.One / KernelTable.One;

        /// <summary>If every phase sums to one, so do the rounded phases; a symmetric response stays symmetric.</summary>
        public static int[] Round(long[] impulse, int factor)
        {
            int[] weights = new int[impulse.Length];
            for (int index = 0; index < impulse.Length; index++)
            {
                weights[index] = (int)FixedPoint.DivideRounded(impulse[index], Step);
            }

            if (PassesDc(impulse, factor))
            {
                bool symmetric = IsSymmetric(impulse);
                for (int phase = 0; phase < factor; phase++)
                {
                    MendSum(impulse, weights, phase, factor, symmetric);
                }
            }

            return weights;
        }

        public static bool IsSymmetric(long[] impulse)
        {
            for (int early = 0, late = impulse.Length - 1; early < late; early++, late--)
            {
                if (impulse[early] != impulse[late])
                {
                    return false;
                }
            }

            return true;
        }

        // To within one step of the table, which covers the builders' own rounding.
        private static bool PassesDc(long[] impulse, int factor)
        {
            for (int phase = 0; phase < factor; phase++)
            {
                long sum = 0;
                for (int index = phase; index < impulse.Length; index += factor)
                {
                    sum += impulse[index];
                }

                if (FixedPoint.Abs(sum - FixedPoint.One) > Step)
                {
                    return false;
                }
            }

            return true;
        }

        // Moves the weights that rounding cost most, each together with its mirror image.
        private static void MendSum(long[] impulse, int[] weights, int phase, int factor, bool symmetric)
        {
            int last = weights.Length - 1;
            bool ownMirror = symmetric && (last - phase) % factor == phase;
            for (int missing = Missing(weights, phase, factor); missing != 0; missing = Missing(weights, phase, factor))
            {
                int direction = missing > 0 ? 1 : -1;
                int chosen = last / 2;

                // A phase that is its own mirror image moves in pairs, so an odd step falls to the centre weight.
                if (!ownMirror || missing % 2 == 0)
                {
                    long largestLoss = long.MinValue;
                    for (int index = phase; index <= last; index += factor)
                    {
                        long loss = (impulse[index] - (weights[index] * Step)) * direction;
                        if (loss > largestLoss)
                        {
                            largestLoss = loss;
                            chosen = index;
                        }
                    }
                }

                weights[chosen] += direction;
                if (symmetric)
                {
                    weights[last - chosen] = weights[chosen];
                }
            }
        }

        private static int Missing(int[] weights, int phase, int factor)
        {
            int missing = KernelTable.One;
            for (int index = phase; index < weights.Length; index += factor)
            {
                missing -= weights[index];
            }

            return missing;
        }
    }
}
