namespace NanoUpsampler
{
    /// <summary>Picks a path from the table's shape. Each gives the same bits as <see cref="PlainUpsampler"/>.</summary>
    internal static class TunedPaths
    {
        public static Upsampler Choose(ScaledWeights scaled, Feeding feeding)
        {
            // The unrolled classes keep their weights in fields, which makes them large objects.
            Heap.MakeRoom();
            KernelTable table = scaled.Table;
            bool eightBits = scaled.Scaling.OutBits == 8;
            if (!scaled.FitsLanes)
            {
                return new PlainUpsampler(scaled);
            }

            if (feeding == Feeding.Outputs || table.Taps > (scaled.TracksBias ? 2 : 4))
            {
                return new PairedUpsampler(scaled);
            }

            if (table.Taps > 2)
            {
                return eightBits ? new FourTapUpsampler8(scaled) : new FourTapUpsampler16(scaled);
            }

            if (!eightBits)
            {
                return new TwoTapUpsampler16(scaled);
            }

            if (feeding != Feeding.Blocks || !IsBlend(table))
            {
                return new TwoTapUpsampler8(scaled, scaled.FixedBias);
            }

            return table.Taps == 1 && table.Factor <= HoldUpsampler.MaxFactor ? new HoldUpsampler(scaled) : new BlendUpsampler8(scaled);
        }

        // Whether every output lies between its two inputs.
        private static bool IsBlend(KernelTable table)
        {
            for (int index = 0; index < table.Length; index++)
            {
                if (table[index] < 0)
                {
                    return false;
                }
            }

            return table.PassesDc;
        }
    }
}
