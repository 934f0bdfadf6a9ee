namespace NanoUpsampler
{
    /// <summary>
    /// Turns each unsigned input code into <see cref="Factor"/> output codes, causally. The history starts full of the
    /// first sample, the output does not depend on how the input is cut into blocks, and streaming allocates nothing.
    /// </summary>
    public abstract class Upsampler
    {
        /// <summary>The most outputs that one call of <see cref="WriteRest"/> makes.</summary>
        internal const int RestWidth = 4;

        /// <summary><see cref="Begin"/> has left the outputs after the first to <see cref="WriteRest"/>.</summary>
        internal bool HasRest;

        // A field, since a property costs a call.
        private protected long _clipped;

        private readonly ushort[] _oneCode = new ushort[1];

        private protected Upsampler(KernelTable table, Scaling scaling, int gainPpm)
        {
            Table = table;
            Scaling = scaling;
            Factor = table.Factor;
            GainPpm = gainPpm;
        }

        /// <summary>The kernel.</summary>
        public KernelTable Table { get; }

        /// <summary>The widths, bias and gain, as they were asked for.</summary>
        public Scaling Scaling { get; }

        /// <summary>Outputs for each input.</summary>
        public int Factor { get; }

        /// <summary>The gain in use, in millionths; for a gain that fits, the one that was found.</summary>
        public int GainPpm { get; }

        /// <summary>How many outputs have been saturated since the start or the last <see cref="Reset"/>.</summary>
        public long Clipped => _clipped;

        /// <summary>The bias tracker's state, as <see cref="BiasTracker.Sums"/> has it. It means nothing if no bias is tracked.</summary>
        internal virtual long BiasSums => 0;

        /// <summary>Makes the fastest upsampler for this table and scaling.</summary>
        public static Upsampler Create(KernelTable table, Scaling scaling) => CreateFor(table, scaling, Feeding.Blocks);

        /// <summary>
        /// Upsamples the first <paramref name="count"/> codes of <paramref name="input"/> to the start of
        /// <paramref name="output"/>.
        /// </summary>
        /// <returns>The number of outputs: <paramref name="count"/> × <see cref="Factor"/>.</returns>
        /// <exception cref="RefusedException">A code is too large or the output too short. The upsampler is as it was.</exception>
        public int Process(ushort[] input, int count, ushort[] output)
        {
            Blocks.Check(input, count, output, (long)count * Factor);
            if (count > 0)
            {
                ProcessBlock(input, count, output);
            }

            return count * Factor;
        }

        /// <summary>Upsamples one code to the start of <paramref name="output"/>.</summary>
        /// <exception cref="RefusedException">The code is out of range or the output too short. The upsampler is as it was.</exception>
        public void Push(int code, ushort[] output)
        {
            Blocks.CheckCode(code, Scaling.InTop);
            if (output.Length < Factor)
            {
                Blocks.Check(_oneCode, 1, output, Factor);
            }

            PushUnchecked(code, output);
        }

        /// <summary>Forgets the history, the tracked bias and the count of clipped outputs.</summary>
        public void Reset()
        {
            _clipped = 0;
            HasRest = false;
            Forget();
        }

        internal static Upsampler CreateFor(KernelTable table, Scaling scaling, Feeding feeding)
        {
            Upsampler upsampler = table.Form switch
            {
                KernelForm.CombsAndIntegrators => new CicUpsampler(table, scaling),
                KernelForm.Farrow when table.Factor > 1 => new FarrowUpsampler(table, scaling),
                _ => TunedPaths.Choose(new ScaledWeights(table, scaling), feeding),
            };

            // For its first calls.
            Heap.MakeRoom();
            return upsampler;
        }

        /// <summary><see cref="Push"/> for a caller that has checked the code and the room.</summary>
        internal virtual void PushUnchecked(int code, ushort[] output)
        {
            _oneCode[0] = (ushort)code;
            ProcessBlock(_oneCode, 1, output);
        }

        /// <summary>
        /// <see cref="PushUnchecked"/> in short pieces, for a paced loop. It writes the first output at least. The others may be
        /// left to <see cref="WriteRest"/> or, by a <see cref="SteppedUpsampler"/>, to its own calls.
        /// </summary>
        internal virtual void Begin(int code, ushort[] output) => PushUnchecked(code, output);

        /// <summary>Makes the next few outputs. Call it while <see cref="HasRest"/> is true, before the next input.</summary>
        internal virtual void WriteRest(ushort[] output) => HasRest = false;

        /// <summary>
        /// Upsamples one code, which is in range, to I2S frames of four bytes: the left channel in 16-bit two's complement, low byte first.
        /// The right channel's bytes must be zero, and stay so. <paramref name="scratch"/> holds <see cref="Factor"/> codes.
        /// </summary>
        internal virtual void PushFrames(int code, byte[] frames, ushort[] scratch)
        {
            PushUnchecked(code, scratch);
            for (int phase = Factor - 1; phase >= 0; phase--)
            {
                int sample = scratch[phase] - 32768;
                frames[4 * phase] = (byte)sample;
                frames[(4 * phase) + 1] = (byte)(sample >> 8);
            }
        }

        /// <summary>The block has at least one code, and the output has room.</summary>
        private protected abstract void ProcessBlock(ushort[] input, int count, ushort[] output);

        private protected abstract void Forget();
    }
}
