namespace NanoUpsampler
{
    /// <summary>The input codes, and the tracked biases, from which no output can clip. Inside it, saturation is skipped.</summary>
    internal sealed class SafeRange
    {
        public const int Bands = 1 << (ScaledWeights.LaneInBits - ScaledWeights.BandBits);

        private readonly ScaledWeights _scaled;

        public SafeRange(ScaledWeights scaled)
        {
            _scaled = scaled;
            int middle = scaled.Scaling.InMiddle;
            LowestBias = scaled.TracksBias ? 0 : scaled.FixedBias;
            HighestBias = scaled.TracksBias ? scaled.Scaling.InTop : scaled.FixedBias;
            RiskyBands = Narrow();
            if (RiskyBands > 0 && scaled.TracksBias)
            {
                // Allowing for any bias would cost many safe codes, and a generator's offset is near the middle.
                LowestBias = middle - (middle / 3);
                HighestBias = middle + (middle / 3);
                RiskyBands = Narrow();
            }
        }

        /// <summary>How many bands of 16 codes, at each end, lie outside.</summary>
        public int RiskyBands { get; }

        public int LowestBias { get; }

        public int HighestBias { get; }

        private int Narrow()
        {
            int risky = 0;
            for (int phase = 0; phase < _scaled.Table.Factor; phase++)
            {
                long positive = 0;
                long negative = 0;
                foreach (long weight in _scaled.Phase(phase))
                {
                    positive += weight > 0 ? weight : 0;
                    negative += weight < 0 ? weight : 0;
                }

                // The sum is linear in the bias, so the two ends of its range are the worst.
                while (risky < Bands / 2
                    && (CanClip(positive, negative, risky, LowestBias) || CanClip(positive, negative, risky, HighestBias)))
                {
                    risky++;
                }
            }

            return risky;
        }

        private bool CanClip(long positive, long negative, int riskyBands, int bias)
        {
            int low = (riskyBands << ScaledWeights.BandBits) - bias;
            int high = _scaled.Scaling.InTop - (riskyBands << ScaledWeights.BandBits) - bias;
            long offset = _scaled.Offset(bias, 0);
            return offset - 1 + (positive * low) + (negative * high) < 0
                || (offset + (positive * high) + (negative * low)) >> _scaled.FractionBits > _scaled.Scaling.OutTop;
        }
    }
}
