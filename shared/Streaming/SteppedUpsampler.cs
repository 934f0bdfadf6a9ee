namespace NanoUpsampler
{
    /// <summary>An upsampler that can make its outputs one at a time, so that a paced loop may spread the work over its beats.</summary>
    internal abstract class SteppedUpsampler : Upsampler
    {
        private protected SteppedUpsampler(KernelTable table, Scaling scaling, int gainPpm)
            : base(table, scaling, gainPpm)
        {
        }

        /// <summary>Writes only the first output. <see cref="Output"/> must then be called for each of the others.</summary>
        internal sealed override void Begin(int code, ushort[] output)
        {
            Take(code);
            output[0] = Output(0);
        }

        internal sealed override void PushUnchecked(int code, ushort[] output)
        {
            Take(code);
            int factor = Factor;
            for (int phase = 0; phase < factor; phase++)
            {
                output[phase] = Output(phase);
            }
        }

        /// <summary>An output of the last input. Ask for every phase once, in order.</summary>
        internal abstract ushort Output(int phase);

        /// <summary>Passes over the outputs after <paramref name="lastPhase"/>, so that the next input can begin.</summary>
        internal void Finish(int lastPhase)
        {
            for (int phase = lastPhase + 1; phase < Factor; phase++)
            {
                Output(phase);
            }
        }

        /// <summary>Moves on to an input whose code is in range.</summary>
        private protected abstract void Take(int code);

        private protected sealed override void ProcessBlock(ushort[] input, int count, ushort[] output)
        {
            Blocks.CheckCodes(input, count, Scaling.InTop);
            int factor = Factor;
            int next = 0;
            for (int index = 0; index < count; index++)
            {
                Take(input[index]);
                for (int phase = 0; phase < factor; phase++)
                {
                    output[next++] = Output(phase);
                }
            }
        }
    }
}
