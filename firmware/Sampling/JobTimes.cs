namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// The microseconds of each <see cref="JobKind"/>. Near clipping a kernel moves work from one job to another, so the longest
    /// times of the two never fall in one input.
    /// </summary>
    internal sealed class JobTimes
    {
        /// <summary>For an input that is far from clipping.</summary>
        public readonly int[] Calm = new int[Job.Kinds];

        /// <summary>For the inputs that clip most.</summary>
        public readonly int[] Clipping = new int[Job.Kinds];

        /// <summary>The greater of the two. Setting it sets both.</summary>
        public int this[JobKind kind]
        {
            get => Profiler.Max(Calm[(int)kind], Clipping[(int)kind]);
            set => Calm[(int)kind] = Clipping[(int)kind] = value;
        }
    }
}
