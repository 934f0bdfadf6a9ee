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

        internal sealed override void PushFrames(int code, byte[] frames, ushort[] scratch)
        {
            Take(code);
            int end = 4 * Factor;
            for (int at = 0; at < end; at += 4)
            {
                int sample = Output(at >> 2) - 32768;
                frames[at] = (byte)sample;
                frames[at + 1] = (byte)(sample >> 8);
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
