namespace NanoUpsampler
{
    /// <summary>Finds the largest gain at which no input can clip.</summary>
    internal static class GainFit
    {
        /// <summary>The gain in millionths: the one asked for, or the one that fits.</summary>
        public static int Resolve(KernelTable table, Scaling scaling)
        {
            if (scaling.GainPpm != Scaling.FitGain)
            {
                return scaling.GainPpm;
            }

            long gainPpm = Scaling.MaxGain;
            bool tracked = scaling.Bias == Scaling.AutoBias;
            for (int phase = 0; phase < table.Factor; phase++)
            {
                long positive = 0;
                long negative = 0;
                for (int age = 0; age < table.Taps; age++)
                {
                    int weight = table.Weight(phase, age);
                    positive += weight > 0 ? weight : 0;
                    negative += weight < 0 ? weight : 0;
                }

                // A tracked bias can be anywhere, and the output is linear in it, so its two ends are the worst.
                for (int end = 0; end <= 1; end++)
                {
                    int bias = tracked ? end * scaling.InTop : scaling.Bias;
                    long fromBias = (bias * (KernelTable.One - positive - negative)) - ((long)scaling.InMiddle * KernelTable.One);
                    gainPpm = Limit(gainPpm, fromBias + (positive * scaling.InTop), scaling.OutMiddle - 1, scaling);
                    gainPpm = Limit(gainPpm, -fromBias - (negative * scaling.InTop), scaling.OutMiddle, scaling);
                }
            }

            return (int)gainPpm;
        }

        // The swing is in input codes and Q24, the room in output codes. The dividend stays below 2^60.
        private static long Limit(long gainPpm, long swing, long room, Scaling scaling)
        {
            long scaledRoom = room << (KernelTable.OneBits + scaling.InBits - scaling.OutBits);
            long allowed = swing > 0 ? scaledRoom * Scaling.UnitGain / swing : gainPpm;
            return allowed < gainPpm ? allowed : gainPpm;
        }
    }
}
