namespace NanoUpsampler
{
    /// <summary>
    /// A table with the gain and the change of width folded in. Every table-driven path computes, from these numbers,
    /// (Offset(bias, newest code) + Σ weight × (code - bias)) >> FractionBits, so all of them give the same bits.
    /// </summary>
    /// <remarks>
    /// A phase's magnitudes sum to at most 16 and the gain is at most 4, so with 28 fraction bits no sum passes 2^51.
    /// Short tables on the board's own widths get fewer fraction bits, where the sum then fits a 32-bit lane.
    /// </remarks>
    internal sealed class ScaledWeights
    {
        public const int LaneInBits = 12;
        public const int LaneTaps8 = 12;
        public const int LaneTaps16 = 4;
        public const int LaneFractionBits8 = 20;
        public const int LaneFractionBits16 = 14;

        /// <summary>With lanes, ties go the same way for 2^4 neighbouring codes, so that a short table can hold the offsets.</summary>
        public const int BandBits = 4;

        private const int WideFractionBits = 28;

        // What rounding the weights may cost, in hundredths of an output code. Rounding the sum costs 50 more.
        private const int LaneErrorPercent8 = 9;
        private const int LaneErrorPercent16 = 44;

        private readonly long _middleOffset;

        public ScaledWeights(KernelTable table, Scaling scaling)
        {
            Table = table;
            Scaling = scaling;
            GainPpm = GainFit.Resolve(table, scaling);
            TracksBias = scaling.Bias == Scaling.AutoBias && !table.PassesDc;
            FixedBias = table.PassesDc || TracksBias ? scaling.InMiddle : scaling.Bias;

            FractionBits = scaling.OutBits == 8 ? LaneFractionBits8 : LaneFractionBits16;
            int laneTaps = scaling.OutBits switch { 8 => LaneTaps8, 16 => LaneTaps16, _ => 0 };
            FitsLanes = scaling.InBits == LaneInBits && table.Taps <= laneTaps && LanesHold();
            FractionBits = FitsLanes ? FractionBits : WideFractionBits;

            Unit = Scale(KernelTable.One);
            _middleOffset = ((2L * scaling.OutMiddle) + 1) << (FractionBits - 1);
            TieBit = FitsLanes ? 1 << BandBits : 1;
            while (TieBit <= scaling.InTop && TieBit * Unit % (1L << FractionBits) != 0)
            {
                TieBit *= 2;
            }
        }

        public KernelTable Table { get; }

        public Scaling Scaling { get; }

        public int GainPpm { get; }

        /// <summary>False for an automatic bias too, where the table passes DC: any bias then gives the same sum.</summary>
        public bool TracksBias { get; }

        public int FixedBias { get; }

        public bool FitsLanes { get; }

        public int FractionBits { get; }

        /// <summary>The weight that stands for 1.0.</summary>
        public long Unit { get; }

        /// <summary>
        /// A tie rounds down when the newest code has this bit, and up otherwise, so ties lean neither way.
        /// It is the lowest bit that is worth whole output codes, and so has no say in whether there is a tie.
        /// </summary>
        public int TieBit { get; }

        /// <summary>All of the sum but its products: the output's middle, the bias put back, and the rounding.</summary>
        public long Offset(int bias, int newestCode) =>
            _middleOffset + (Unit * (bias - Scaling.InMiddle)) - ((newestCode & TieBit) == 0 ? 0 : 1);

        /// <summary>
        /// One phase's weights, the newest input's first. If the table passes DC, they sum to exactly <see cref="Unit"/>.
        /// </summary>
        public long[] Phase(int phase)
        {
            long[] weights = new long[Table.Taps];
            long sum = 0;
            for (int age = 0; age < weights.Length; age++)
            {
                // Differences of a rounded running sum keep its total.
                int weight = Table.Weight(phase, age);
                weights[age] = Table.PassesDc ? Scale(sum + weight) - Scale(sum) : Scale(weight);
                sum += weight;
            }

            return weights;
        }

        /// <summary>
        /// One phase's weights for lanes: in each pair, the newer tap's is in the high half. Pairs past the table's are zero.
        /// </summary>
        public long[] PairedPhase(int phase, int pairs)
        {
            long[] weights = Phase(phase);
            long[] paired = new long[pairs];
            for (int age = 0; age < weights.Length; age++)
            {
                paired[age / 2] += age % 2 == 0 ? weights[age] << 32 : weights[age];
            }

            return paired;
        }

        // At most 2^28 × 2^22 × 2^12 before the division.
        private long Scale(long weight)
        {
            int shift = FractionBits - KernelTable.OneBits + Scaling.OutBits - Scaling.InBits;
            return shift >= 0
                ? FixedPoint.DivideRounded((weight * GainPpm) << shift, Scaling.UnitGain)
                : FixedPoint.DivideRounded(weight * GainPpm, (long)Scaling.UnitGain << -shift);
        }

        // Whether, at the present fraction bits, the weights are fine enough and no sum can leave 32 bits.
        private bool LanesHold()
        {
            int middle = Scaling.InMiddle;
            long biasReach = TracksBias ? middle : FixedPoint.Abs(FixedBias - middle);
            long codeReach = middle + biasReach;
            long errorHalves = ((Table.PassesDc ? 2 * (Table.Taps - 1) : Table.Taps) * codeReach) + middle;
            if (errorHalves * 50 > (long)(Scaling.OutBits == 8 ? LaneErrorPercent8 : LaneErrorPercent16) << FractionBits)
            {
                return false;
            }

            long unit = Scale(KernelTable.One);
            for (int phase = 0; phase < Table.Factor; phase++)
            {
                long sum = 0;
                long magnitude = 0;
                foreach (long weight in Phase(phase))
                {
                    sum += weight;
                    magnitude += FixedPoint.Abs(weight);
                }

                long swing = (magnitude * middle) + (FixedPoint.Abs(unit - sum) * biasReach);
                if (swing + ((long)(Scaling.OutMiddle + 1) << FractionBits) > int.MaxValue || magnitude * codeReach > int.MaxValue)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
